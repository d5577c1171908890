"""Flexshop's own workbook."""

import random
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from flexshop_gui.files.sheets.importing import import_problem
from flexshop_gui.files.sheets.workbook import write_workbook
from flexshop_gui.shop.editing.products import routing_of
from flexshop_gui.shop.faults import InputError
from flexshop_gui.shop.problem import Actual, Calendar, Job, Machine, Operation, Period, Problem, Product, Shift
from flexshop_gui.shop.validation import find_faults
from tests.files.sheets.samples import START
from tests.files.sheets.template import TEMPLATE, made_up_shop
from tests.random_problems import random_problem

NAMES = [
    "=1+1",
    "0071",
    "71",
    "Total",
    "a;b",
    'say "hi"',
    "车床",
    "<r>R&D</r>",
    "(none)",
    "two  spaces",
    "_x0041_",
    "a\nb",
    "#N/A",
]


def round_trip(problem, folder):
    notes = []
    write_workbook(problem, folder / "book.xlsx")
    again = import_problem([folder / "book.xlsx"], on_note=notes.append)
    assert notes == []
    return again


@pytest.mark.parametrize("seed", range(12))
def test_a_problem_comes_back_unchanged(tmp_path, seed):
    rng, problem = random.Random(seed), random_problem(seed, jobs=4, steps=3, machines=3)
    first, second, third, fourth = problem.jobs
    times = [
        rng.random() * 100,
        46469,
        *([datetime(2027, 2, 9), datetime(2027, 2, 9, 0, 0, 1, 5)] * bool(problem.start)),
    ]
    started = replace(
        third.operations[0],
        time_per_unit={"M2": rng.random(), "M1": 0},
        per_product=1 / 3,
        actual=Actual("M1", 0, rng.choice([None, 1.25])),
        setting_up_on=rng.choice([None, "M2"]),
    )
    problem = replace(
        problem,
        now=rng.choice(times),
        products=(Product("Followed", routing_of(first.operations)), Product("Left", (Operation("Cut"),))),
        jobs=(
            replace(first, product="Followed", due=rng.choice(times)),
            replace(second, product="Left", release=rng.choice(times)),
            replace(third, operations=(started, *third.operations[1:]), due=rng.choice(times)),
            fourth,
        ),
    )
    assert round_trip(problem, tmp_path) == problem


def test_names_stay_as_they_are(tmp_path):
    problem = Problem(
        name="=A1",
        machines=tuple(Machine(name, {name: 1, "cut": 2, "Cut": 3}) for name in NAMES),
        jobs=tuple(Job(name, 1, (Operation(name, machines=(name,)), Operation("cut", tuple(NAMES)))) for name in NAMES),
    )
    assert round_trip(problem, tmp_path) == problem
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "book.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}


@pytest.mark.parametrize(
    "problem",
    [
        Problem(),
        Problem(calendars=(Calendar("Week", (Shift((0,), 0, 1440),)),), machines=(Machine("Saw", {}, "Week"),)),
        Problem(products=(Product("Odd", (Operation("Nobody does this"),)), Product("Empty"))),
        Problem(
            calendars=(Calendar("Empty"), Calendar("Dayless", (Shift((), 0, 1440),), (Period(5, 1),))),
            machines=(Machine("Saw", {"Cut": -1}, "Lost"),),
            products=(Product("P", (Operation("Cut"),)),),
            jobs=(
                Job("No steps", None, product="P", due=START),
                Job("Odd", 1, (Operation(""), Operation("Cut", ()), Operation("Cut", ("Gone",), {"Gone": 1}))),
            ),
        ),
    ],
)
def test_half_finished_data_comes_back_too(tmp_path, problem):
    assert round_trip(problem, tmp_path) == problem


def test_names_that_could_not_be_told_apart_are_refused(tmp_path):
    with pytest.raises(InputError, match="Two jobs are called “A”"):
        write_workbook(Problem(jobs=(Job("A"), Job("A"))), tmp_path / "book.xlsx")


def test_the_template_is_current_and_sound(tmp_path):
    """If this fails, run `python -m tests.files.sheets.template`."""
    assert import_problem([TEMPLATE]) == made_up_shop()
    assert find_faults(made_up_shop()) == []
    write_workbook(made_up_shop(), tmp_path / "book.xlsx")
    shipped, fresh = (
        {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}
        for path in (TEMPLATE, tmp_path / "book.xlsx")
    )
    assert shipped == fresh


def test_edits_to_the_template_are_read_and_checked(tmp_path):
    book = openpyxl.load_workbook(TEMPLATE)
    book["Orders"].append(["2001", "Flange", 10, 46472])
    book.save(tmp_path / "mine.xlsx")
    job = import_problem([tmp_path / "mine.xlsx"]).jobs[-1]
    assert (job.due, job.operations) == (datetime(2027, 3, 27), made_up_shop().products[1].operations)
    book["Machines"]["B2"], book["Routings"]["C2"], book["Settings"]["A4"] = "One shfit", "Sawn", "Strat"
    book.save(tmp_path / "mine.xlsx")
    with pytest.raises(InputError) as raised:
        import_problem([tmp_path / "mine.xlsx"], start=START)
    for place in ("Routings, row 2, column C", "Machines, row 2, column B", "Settings, row 4, column A"):
        assert place in str(raised.value)
