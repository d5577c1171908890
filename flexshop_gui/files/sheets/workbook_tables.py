"""A problem as the tables of Flexshop's own workbook."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from flexshop_gui.files.sheets.building.cells import NOBODY
from flexshop_gui.files.sheets.building.settings import SETTINGS, WEIGHTS, WORKBOOK_VERSION
from flexshop_gui.files.sheets.layout.roles import ORDER_FIELDS, PROGRESS_FIELDS
from flexshop_gui.shop.editing.products import routing_of
from flexshop_gui.shop.faults import Place
from flexshop_gui.shop.problem import WEEKDAYS, Moment, Operation, Period, Problem
from flexshop_gui.shop.validation import find_faults

_STEP_FIELDS = (
    "step", "type", "machine", "time", "setup_before", "setup_after", "min_lead", "max_lead", "per_product",
    "step_quantity", "only_on",
)  # fmt: skip


class WorkbookTable(NamedTuple):
    name: str
    purpose: str
    fields: tuple[str, ...]
    rows: list[Sequence[Any]]


def workbook_tables(problem: Problem) -> list[WorkbookTable]:
    routings = {product.name: product.operations for product in problem.products}
    own = [job for job in problem.jobs if routing_of(job.operations) != routings.get(job.product or "")]
    calendars, machines = problem.calendars, problem.machines
    return [
        WorkbookTable(
            "Orders",
            "A row for each order. A due date without a time means the end of that day. Higher priorities count more.",
            ("job", *ORDER_FIELDS),
            [(j.name, j.product, j.quantity, _deadline(j.due), j.release, j.priority) for j in problem.jobs],
        ),
        WorkbookTable(
            "Routings",
            "The steps of each product. Leave Machine and Time per unit empty to use the Speeds for the step's type,"
            " or give a row for each machine that can do the step.",
            ("product", *_STEP_FIELDS),
            [row for product in problem.products for row in _step_rows(product.name, product.operations)],
        ),
        WorkbookTable(
            "Order steps",
            "Only for orders that have no product, or that depart from its routing: all of their steps.",
            ("job", *_STEP_FIELDS),
            [row for job in own for row in _step_rows(job.name, job.operations)],
        ),
        WorkbookTable(
            "Machines",
            "A row for each machine. One without a calendar works round the clock.",
            ("machine", "calendar"),
            [(machine.name, machine.calendar) for machine in machines],
        ),
        WorkbookTable(
            "Speeds",
            "A row for each operation type that a machine can do.",
            ("machine", "type", "time"),
            [(machine.name, *speed) for machine in machines for speed in machine.time_per_unit.items()],
        ),
        WorkbookTable(
            "Types",
            "A type that is not pausable must fit into one unbroken working period.",
            ("type", "pausable"),
            [(kind.name, "yes" if kind.pausable else "no") for kind in problem.types],
        ),
        WorkbookTable(
            "Changeovers",
            "Extra set-up time from one type to another, on one machine or, without one, on all.",
            ("from_type", "to_type", "changeover", "machine"),
            [(row.from_type, row.to_type, row.time, row.machine) for row in problem.changeovers],
        ),
        WorkbookTable(
            "Shifts",
            "The weekly shifts of each calendar. A shift may cross midnight.",
            ("calendar", "days", "shift_begin", "shift_end"),
            list(_shift_rows(problem)),
        ),
        _periods("Closed", "Holidays.", "calendar", ((c.name, c.closed) for c in calendars)),
        _periods("Overtime", "Extra working time.", "calendar", ((c.name, c.overtime) for c in calendars)),
        _periods("Downtime", "Maintenance and breakdowns.", "machine", ((m.name, m.down) for m in machines)),
        WorkbookTable(
            "Pins and progress",
            "Steps that are fixed to a machine or a time, and those that have started or are done.",
            ("job", "step", *PROGRESS_FIELDS),
            list(_progress_rows(problem)),
        ),
        WorkbookTable("Settings", "When the plan starts, and what counts.", ("setting", "value"), _settings(problem)),
    ]


def _step_rows(owner: str, operations: Sequence[Operation]) -> Iterator[Sequence[Any]]:
    if not operations:
        yield (owner,)
    for number, step in enumerate(operations, 1):
        first, *others = step.time_per_unit.items() or [(None, None)]
        times = (step.setup_before or None, step.setup_after or None, step.min_lead or None, step.max_lead)
        per_product = None if step.per_product == 1 else step.per_product
        yield (owner, number, step.type, *first, *times, per_product, step.quantity, _names(step.machines))
        yield from ((owner, number, step.type, *other) for other in others)


def _names(names: Sequence[str] | None) -> str | None:
    if not names:
        return None if names is None else NOBODY
    quoted = []
    for name in names:
        line = io.StringIO()
        csv.writer(line, delimiter=";", quoting=csv.QUOTE_ALL if name == NOBODY else csv.QUOTE_MINIMAL).writerow([name])
        quoted.append(line.getvalue().removesuffix("\r\n"))
    return "; ".join(quoted)


def _shift_rows(problem: Problem) -> Iterator[Sequence[Any]]:
    for calendar in problem.calendars:
        if not calendar.shifts:
            yield (calendar.name,)
        for shift in calendar.shifts:
            days = [WEEKDAYS[day] for day in shift.days]
            is_run = len(days) > 2 and shift.days == tuple(range(shift.days[0], shift.days[-1] + 1))
            text = f"{days[0]}-{days[-1]}" if is_run else ", ".join(days)
            yield (calendar.name, text, timedelta(minutes=shift.begin), timedelta(minutes=shift.end))


def _periods(name: str, purpose: str, owner: str, owners: Iterable[tuple[str, Sequence[Period]]]) -> WorkbookTable:
    rows: list[Sequence[Any]] = [(who, at.begin, _deadline(at.end)) for who, periods in owners for at in periods]
    return WorkbookTable(name, f"{purpose} A last day without a time is included.", (owner, "begin", "end"), rows)


def _deadline(moment: Moment | None) -> Moment | date | None:
    """Midnight is written as the day that it ends."""
    if isinstance(moment, datetime) and moment.time() == time() and moment > datetime.min:
        return moment.date() - timedelta(days=1)
    return moment


def _progress_rows(problem: Problem) -> Iterator[Sequence[Any]]:
    for job in problem.jobs:
        for number, step in enumerate(job.operations, 1):
            if step.pin or step.actual or step.setting_up_on:
                pin = (step.pin.machine, step.pin.start) if step.pin else (None, None)
                actual = (step.actual.machine, step.actual.start, step.actual.end) if step.actual else (None,) * 3
                yield (job.name, number, *pin, *actual, step.setting_up_on)


def _settings(problem: Problem) -> list[Sequence[Any]]:
    values = {name: getattr(problem, name) for name in ("name", "time_unit", "start", "now")}
    values |= {name: getattr(problem.weights, name) for name in WEIGHTS} | {"version": WORKBOOK_VERSION}
    # An empty list is no reason to stop checking what the planner will type into it.
    if any(fault.place not in (Place("jobs"), Place("machines")) for fault in find_faults(problem)):
        values["unfinished"] = "yes"
    return [(SETTINGS[name], value) for name, value in values.items()]
