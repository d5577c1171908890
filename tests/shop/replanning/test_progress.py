from dataclasses import replace

import pytest

from flexshop_gui.shop.faults import InputError
from flexshop_gui.shop.problem import Actual, Changeover, Machine
from flexshop_gui.shop.replanning.progress import ran_to_plan, with_actual, with_breakdown
from flexshop_gui.shop.resolved import Shop
from tests.small_plans import job, op, plan_of, shop_of, three_orders


def actuals(problem):
    return [operation.actual for each in problem.jobs for operation in each.operations]


def test_what_lies_before_now_becomes_done_or_running():
    plan = three_orders()
    problem = ran_to_plan(plan.problem, plan, 15)
    assert problem.now == 15
    assert actuals(problem) == [Actual("Saw", 0, 10), Actual("Press", 10), Actual("Saw", 10), None, None, None]
    assert actuals(ran_to_plan(problem, plan, 30))[1:4] == [Actual("Press", 10, 30), Actual("Saw", 10, 30), None]


def test_a_set_up_under_way_is_not_begun_again():
    machines = (Machine("Saw", {"Sawing": 1, "Filing": 1}),)
    jobs = job("A", op("Sawing", 10)), job("B", op("Filing", 5))
    plan = plan_of(shop_of(*jobs, machines=machines, changeovers=(Changeover("Sawing", "Filing", 20),)), [0, 1])
    shop = Shop(ran_to_plan(plan.problem, plan, 25))
    assert shop.opening(0, shop.steps[1]) == 30


def test_nothing_counts_as_run_to_plan_behind_a_step_that_overran():
    plan = three_orders()
    problem = ran_to_plan(with_actual(plan.shop, plan, 0, Actual("Saw", 0, 18)), plan, 18)
    assert actuals(problem) == [Actual("Saw", 0, 18), None, None, None, None, None]


def test_a_step_that_is_said_to_be_still_running_is_not_taken_as_done():
    plan = three_orders()
    problem = replace(with_actual(plan.shop, plan, 0, Actual("Saw", 0)), now=25)
    assert actuals(ran_to_plan(problem, plan, 25))[0] == Actual("Saw", 0)


def test_nothing_counts_as_run_to_plan_on_a_broken_machine():
    plan = three_orders()
    problem = ran_to_plan(with_breakdown(plan.problem, "Saw", 5, 25), plan, 30)
    assert actuals(problem) == [Actual("Saw", 0, 30), None, None, None, None, None]


def test_marking_a_step_marks_those_before_and_unmarking_clears_those_after():
    plan = three_orders()
    problem = with_actual(plan.shop, plan, 3, Actual("Spare", 25, 33))
    assert actuals(problem)[2:4] == [Actual("Saw", 5, 25), Actual("Spare", 25, 33)]
    assert with_actual(Shop(problem), plan, 2, None) == plan.problem


def test_an_unknown_machine_is_named():
    with pytest.raises(InputError, match="Lathe"):
        with_breakdown(three_orders().problem, "Lathe", 0, 1)
