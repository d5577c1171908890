"""The optimum of a tiny problem, by trying every choice of machines and every order on them."""

from itertools import combinations, permutations, product

from flexshop_gui.shop.checker import checked_plan
from flexshop_gui.shop.resolved import Shop
from flexshop_gui.shop.timing import UntimeableError, earliest_times


def optimum(problem):
    """None where there is no plan. About seven operations are the most that it does quickly."""
    plan = best_plan(problem)
    return None if plan is None else plan.figures.objective


def best_plan(problem):
    """Maximum leads after steps that have happened are exceeded as little as can be; the objective comes second."""
    return min(
        all_plans(Shop(problem)),
        key=lambda plan: (round(plan.figures.lead_excess, 3), plan.figures.objective),
        default=None,
    )


def all_plans(shop):
    """No figure gains from a later start, so the earliest times stand for all plans with the same orders."""
    planned = [step for step in shop.steps if not step.fact]
    for machines in product(*(step.durations for step in planned)):
        loads = [[] for _ in shop.problem.machines]
        for step, machine in zip(planned, machines, strict=True):
            loads[machine].append(step.index)
        for queues in product(*(_orders(shop, load) for load in loads)):
            try:
                placements = earliest_times(shop, queues)
            except UntimeableError:
                continue
            yield checked_plan(shop, placements)


def _orders(shop, load):
    return [
        order
        for order in permutations(load)
        if all(a < b or shop.steps[a].job != shop.steps[b].job for a, b in combinations(order, 2))
    ]
