"""The optimum of a tiny problem, by trying every choice of machines and every order on them."""

from dataclasses import replace
from functools import cache
from itertools import combinations, permutations, product

from flexshop_gui.shop.checker import checked_plan
from flexshop_gui.shop.resolved import Shop
from flexshop_gui.shop.timing.earliest import UntimeableError, earliest_times


def optimum(problem):
    """None where there is no plan. About seven operations are the most that it does quickly."""
    plan = best_plan(problem)
    return None if plan is None else plan.figures.objective


def best_plan(problem):
    """Maximum leads after steps that have happened are exceeded as little as can be; the objective comes second.

    No figure gains from a later start, so the earliest times stand for all plans with the same orders. Maximum leads
    only delay steps and are slow to time, so orders are first timed without them, and the hopeless are passed over.
    """
    shop, loose = Shop(problem), Shop(_without_hard_max_leads(problem))
    hopes = [(_rank(plan), queues) for queues in _all_queues(shop) if (plan := _plan(loose, queues))]
    best = None
    for hope, queues in sorted(hopes):
        if best and hope >= _rank(best):
            break
        if (plan := _plan(shop, queues)) and (best is None or _rank(plan) < _rank(best)):
            best = plan
    return best


def any_plan(problem):
    shop = Shop(problem)
    return next(filter(None, (_plan(shop, queues) for queues in _all_queues(shop))), None)


def _rank(plan):
    return round(plan.figures.lead_excess, 3), plan.figures.objective


def _plan(shop, queues):
    try:
        return checked_plan(shop, earliest_times(shop, queues))
    except UntimeableError:
        return None


def _all_queues(shop):
    @cache
    def orders(load):
        return [
            order
            for order in permutations(load)
            if all(a < b or shop.steps[a].job != shop.steps[b].job for a, b in combinations(order, 2))
        ]

    planned = [step for step in shop.steps if not step.fact]
    for machines in product(*(step.durations for step in planned)):
        loads = [[] for _ in shop.problem.machines]
        for step, machine in zip(planned, machines, strict=True):
            loads[machine].append(step.index)
        yield from product(*(orders(tuple(load)) for load in loads))


def _without_hard_max_leads(problem):
    def loosened(job):
        return replace(job, operations=tuple(op if op.actual else replace(op, max_lead=None) for op in job.operations))

    return replace(problem, jobs=tuple(map(loosened, problem.jobs)))
