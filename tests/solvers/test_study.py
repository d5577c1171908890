import statistics
import threading
from dataclasses import replace

import pytest

from flexshop_gui.shop.faults import InputError, NoPlanError
from flexshop_gui.shop.problem import PAPER_WEIGHTINGS, Job, Machine, Operation, Pin, Problem
from flexshop_gui.shop.run import GaSettings, Settings
from flexshop_gui.solvers import study as study_module
from flexshop_gui.solvers.milp.size import MOST_OPERATIONS
from flexshop_gui.solvers.solve import solve
from flexshop_gui.solvers.study import Design, Study, run_study
from flexshop_gui.solvers.study_summary import seconds_left, summarise
from flexshop_gui.solvers.study_tables import HEADINGS, refusals, summary_rows, text_rows, trial_rows
from tests.enumeration import optimum
from tests.random_problems import random_problem

SHORT_GA = GaSettings(population=6, generations=3)
PROBLEM = random_problem(3, jobs=7, steps=3, calendars=False, pins=False)
DESIGN = Design(("ga", "edd"), trials=8, first_seed=5, ga=SHORT_GA, threads=2)


@pytest.fixture(scope="module")
def study():
    return run_study(PROBLEM, DESIGN)


def test_searches_run_once_a_seed_and_rules_once_a_weighting(study):
    seeds = {(sample.method, sample.weighting): sorted(t.seed for t in sample.trials) for sample in summarise(study)}
    assert seeds == {
        (method, weighting): list(range(5, 13)) if method == "ga" else [5]
        for method in DESIGN.methods
        for weighting in PAPER_WEIGHTINGS
    }
    assert study.done == DESIGN.size == 27


def test_each_trial_is_the_run_that_its_seed_and_weights_give(study):
    for trial in study.trials:
        problem = replace(PROBLEM, weights=PAPER_WEIGHTINGS[trial.weighting])
        run = solve(problem, Settings(trial.method, None, trial.seed, ga=SHORT_GA))
        assert (trial.figures, trial.status) == (run.plan.figures, run.status)
        assert study.as_run(trial).plan.placements == run.plan.placements


def test_results_do_not_depend_on_the_number_of_threads():
    design = replace(DESIGN, methods=("hybrid", "ga"), trials=2, hybrid_iterations=1)
    one, three = (run_study(PROBLEM, replace(design, threads=threads)) for threads in (1, 3))
    assert [(t.title, t.packed_plan) for t in one.trials] == [(t.title, t.packed_plan) for t in three.trials]


def test_the_table_agrees_with_the_list_of_trials(study):
    (headings, *rows), (columns, *lines) = summary_rows(study), trial_rows(study)
    trials = [dict(zip(columns, line, strict=True)) for line in lines]
    searches = [cells for row in rows if (cells := dict(zip(headings, row, strict=True)))["Trials"] > 1]
    assert len(searches) == 3
    for row in searches:
        own = [t for t in trials if (t["Method"], t["Weighting"]) == (row["Method"], row["Weighting"])]
        values = [trial["Objective"] for trial in own]
        assert row["Minimum: objective"] == min(values) < max(values) == row["Maximum: objective"]
        assert row["Mean"] == pytest.approx(statistics.mean(values))
        assert row["Standard deviation"] == pytest.approx(statistics.stdev(values))
        assert row["Leads exceeded"] == sum(trial["Status"] == "leads_exceeded" for trial in own)
        parts = ("Makespan", "Tardiness", "Lead excess")
        weighted = sum(row[f"{part} weight"] * row[f"Minimum: {part.lower()} (h)"] for part in parts)
        assert weighted == pytest.approx(min(values))


def test_a_plan_that_exceeds_a_lead_is_never_the_record(study):
    sound = next(trial for trial in study.trials if trial.is_sound)
    cheat = replace(sound, figures=replace(sound.figures, objective=0.0), status="leads_exceeded")
    (sample,) = summarise(replace(study, trials=(sound, cheat)))
    assert (sample.record, sample.at_record, sample.unsound) == (sound.figures.objective, 1, 1)


def test_an_opened_plan_claims_no_proof_that_was_made_under_other_weights(study):
    trial = next(trial for trial in study.trials if (trial.method, trial.weighting) == ("edd", "Finish early"))
    proved = replace(trial, status="optimal", lower_bound=1e9)
    balanced = replace(study, problem=replace(PROBLEM, weights=PAPER_WEIGHTINGS["Balanced"]), trials=(proved,))
    run = balanced.as_run(proved)
    assert run.plan.problem == balanced.problem
    assert run.status == "feasible"
    assert run.lower_bound <= run.plan.figures.objective


def test_the_milp_gives_the_optimum_and_is_called_optimal_only_when_proved():
    problem = random_problem(1, calendars=False, pins=False)
    done = run_study(problem, Design(("milp",), {"Own": problem.weights}))
    (trial,) = done.trials
    assert trial.figures.objective == pytest.approx(optimum(problem))
    assert text_rows(done)[0][-1] == "optimal"
    unproved = replace(done, trials=(replace(trial, status="feasible", lower_bound=1.5),))
    assert text_rows(unproved)[0][-1] == "best found, bound 1.50"


def test_stop_keeps_finished_trials_and_drops_the_one_cut_short(monkeypatch):
    asked, calls = threading.Event(), []

    def stopped_during_the_fifth(problem, settings, stop):
        calls.append(settings)
        if len(calls) == 5:
            asked.set()
            assert stop.wait(10)
        return solve(problem, settings, stop=stop)

    monkeypatch.setattr(study_module, "solve", stopped_during_the_fifth)
    done = run_study(PROBLEM, replace(DESIGN, methods=("ga",), threads=1), stop=asked)
    assert [trial.seed for trial in done.trials] == [5, 5, 5, 6]
    assert not done.misses


def test_an_unexpected_error_ends_the_study(monkeypatch):
    monkeypatch.setattr(study_module, "solve", lambda *args, **more: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        run_study(PROBLEM, DESIGN)


def test_a_problem_too_large_for_the_milp_is_still_studied():
    jobs = tuple(Job(f"J{index}", 1, (Operation("Cut"),)) for index in range(MOST_OPERATIONS + 1))
    done = run_study(Problem(machines=(Machine("Saw", {"Cut": 1}),), jobs=jobs), Design(("edd", "milp")))
    assert {trial.method for trial in done.trials} == {"edd"}
    (reason,) = refusals(done)
    assert "too large" in reason
    assert dict(zip(HEADINGS, text_rows(done)[1], strict=True))["Remark"] == "no plan"
    assert len({len(row) for row in summary_rows(done)}) == 1


def test_faulty_and_impossible_problems_are_refused_before_any_trial():
    with pytest.raises(InputError, match="Cut"):
        run_study(Problem(machines=(Machine("Saw", {"Weld": 1}),), jobs=(Job("A", 1, (Operation("Cut"),)),)), DESIGN)
    clash = tuple(Job(name, 1, (Operation("Cut", pin=Pin("Saw", 0)),)) for name in "AB")
    with pytest.raises(NoPlanError):
        run_study(Problem(machines=(Machine("Saw", {"Cut": 1}),), jobs=clash), DESIGN)


def test_the_estimate_counts_limits_until_trials_have_been_timed(study):
    design = Design(("hybrid",), trials=100, hybrid_seconds=2, threads=4)
    assert seconds_left(Study(PROBLEM, design)) == pytest.approx(150, rel=0.01)
    quick = tuple(replace(study.trials[0], method="hybrid", seconds=0.5) for _ in range(100))
    assert seconds_left(Study(PROBLEM, design, quick)) == pytest.approx(25, rel=0.01)
    assert seconds_left(study) == 0
