"""What holds for every method."""

import threading
from dataclasses import replace

import pytest

from benchmarks.plants import plant
from flexshop_gui.shop.checker import checked_plan
from flexshop_gui.shop.editing.pins import pinned
from flexshop_gui.shop.faults import InputError, NoPlanError
from flexshop_gui.shop.problem import Operation, Pin
from flexshop_gui.shop.replanning.progress import ran_to_plan
from flexshop_gui.shop.resolved import Shop
from flexshop_gui.shop.run import GaSettings, Settings
from flexshop_gui.solvers.methods import METHODS
from flexshop_gui.solvers.solve import solve
from tests.random_problems import random_problem
from tests.rule_cases import CASES, DAY_SHIFT, job, shop

HEURISTICS = [name for name in METHODS if name != "milp"]


def counted(method, **details):
    return Settings(method, None, **{"threads": 2, "iterations": 3, "ga": GaSettings(30, 10), **details})


def assert_keeps_the_rules(problem, run):
    again = checked_plan(Shop(problem), run.plan.placements, soft_max_leads=run.settings.method == "ga")
    assert again.figures == run.plan.figures
    assert (run.status == "leads_exceeded") == (not again.is_sound)
    assert not again.is_sound or run.lower_bound <= again.figures.objective + 1e-6


@pytest.mark.parametrize("method", HEURISTICS)
def test_rule_cases_get_a_sound_plan_or_a_refusal_with_names(method):
    for case in CASES.values():
        if case.optimum is None:
            with pytest.raises((InputError, NoPlanError)) as refusal:
                solve(case.problem, counted(method))
            assert all(name in str(refusal.value) for name in case.refusal_names)
            continue
        run = solve(case.problem, counted(method))
        assert_keeps_the_rules(case.problem, run)
        if run.plan.is_sound:
            assert run.plan.figures.objective >= case.optimum - 1e-4
            assert run.status != "optimal" or run.plan.figures.objective == pytest.approx(case.optimum)


@pytest.mark.parametrize("method", HEURISTICS)
def test_mixed_rules_are_kept(method):
    for seed in range(12):
        problem = random_problem(seed, jobs=10, steps=3, machines=4, pins=False, max_leads=False)
        assert_keeps_the_rules(problem, solve(problem, counted(method)))
    problem = plant(150, 3, shifts=True)
    assert_keeps_the_rules(problem, solve(problem, counted(method)))


@pytest.mark.parametrize("method", HEURISTICS)
def test_pins_and_what_has_happened_stay(method):
    plan = solve(plant(80, 4, shifts=True), counted("atcs")).plan
    problem = ran_to_plan(pinned(plan, range(0, 80, 9)), plan, 300)
    run = solve(problem, counted(method))
    assert_keeps_the_rules(problem, run)
    assert any(step.fact for step in run.plan.shop.steps)
    for index in range(0, 80, 9):
        assert run.plan.placements[index][:2] == pytest.approx(plan.placements[index][:2])


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_finished_shop_needs_no_search(method):
    plan = solve(plant(12, 1, shifts=False), counted("edd")).plan
    problem = ran_to_plan(plan.problem, plan, plan.figures.makespan + 1)
    assert solve(problem, counted(method)).plan.figures.objective == pytest.approx(plan.figures.objective)


@pytest.mark.parametrize("method", HEURISTICS)
@pytest.mark.parametrize("operations", [30, 120])
def test_the_same_seed_gives_the_same_plan(method, operations):
    problem = plant(operations, 2, shifts=True)
    first, second = (solve(problem, counted(method, seed=5)).plan for _ in range(2))
    assert first.placements == second.placements


@pytest.mark.parametrize("method", ["hybrid", "ga"])
def test_stop_keeps_the_best_plan_so_far(method):
    stop, seen = threading.Event(), []

    def watch(progress):
        if progress.plan:
            seen.append(progress.plan.figures.objective)
            stop.set()

    endless = counted(method, iterations=10**6, ga=GaSettings(generations=10**5))
    run = solve(plant(100, 1, shifts=False), endless, stop=stop, on_progress=watch)
    assert run.plan.figures.objective <= seen[0]


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_plan_may_run_for_years(method):
    problem = shop({"Mill": {"A": 4000}}, job("J1", "A"), job("J2", "A"), shifts=(DAY_SHIFT,))
    assert solve(problem, counted(method)).plan.figures.makespan == 199 * 168 + 4 * 24 + 16


@pytest.mark.parametrize("method", ["hybrid", "edd"])
def test_none_found_is_not_called_impossible(method):
    """Each job fits before its pin, but not both."""
    jobs = [job(f"J{n}", "A", Operation("B", pin=Pin(f"M{n}", 5))) for n in (1, 2)]
    problem = shop({"Saw": {"A": 4}, "M1": {"B": 1}, "M2": {"B": 1}}, *jobs)
    with pytest.raises(NoPlanError, match=r"No plan was found.*J\d step 2 is pinned to 5 h") as failure:
        solve(problem, counted(method))
    assert not failure.value.proved


@pytest.mark.parametrize(
    ("method", "order"),
    [("fifo", "ABC"), ("spt", "BCA"), ("edd", "CAB"), ("slack", "ACB")],
)
def test_each_rule_takes_waiting_jobs_in_its_own_order(method, order):
    jobs = [
        job("First", "X", quantity=10),
        job("A", "X", quantity=9, release=1, due=22),
        job("B", "X", quantity=2, release=2, due=40),
        job("C", "X", quantity=3, release=3, due=20),
    ]
    plan = solve(shop({"M": {"X": 1}}, *jobs), counted(method)).plan
    assert "".join(jobs[step].name for step in plan.queues[0][1:]) == order


def test_the_setup_aware_rule_sets_up_less():
    problem = plant(200, 1, shifts=False)
    atcs, edd = (solve(problem, counted(method)).plan.figures for method in ("atcs", "edd"))
    assert atcs.setup_time < 0.8 * edd.setup_time


def test_an_unknown_method_lists_the_known():
    with pytest.raises(InputError, match="hybrid, ga, milp"):
        solve(plant(6, 1, shifts=False), replace(Settings(), method="magic"))
