"""A lower bound on the objective, for a problem of any size: job chains, and the load of each group of machines."""

import math

import numpy as np

from flexshop_gui.shop.checker import TOLERANCE
from flexshop_gui.shop.resolved import Shop
from flexshop_gui.shop.timing.alone import earliest_alone, unavoidable_excess
from flexshop_gui.solvers.grain import Grain, rounded_up
from flexshop_gui.solvers.relaxation.demand import Demand
from flexshop_gui.solvers.relaxation.makespan import LeastSetups, last_end
from flexshop_gui.solvers.relaxation.pool import Pool
from flexshop_gui.solvers.relaxation.tardiness import Visits, across_pools, in_one_pool
from flexshop_gui.solvers.relaxation.worth import balancing_worth


def lower_bound(shop: Shop) -> float:
    """No plan has a lower objective. Infinite where some step has no place at all."""
    weights, grain = shop.problem.weights, Grain.of(shop)
    makespan, pools = _makespan_and_pools(shop)
    if makespan == math.inf:
        return math.inf
    bound = weights.makespan * rounded_up(makespan, grain.time) + weights.lead_excess * unavoidable_excess(shop)
    if weights.tardiness:
        bound += weights.tardiness * rounded_up(_tardiness(shop, pools), grain.tardiness)
    return round(rounded_up(bound, grain.objective), 6)


def least_makespan(shop: Shop) -> float:
    return rounded_up(_makespan_and_pools(shop)[0], Grain.of(shop).time)


def _makespan_and_pools(shop: Shop) -> tuple[float, list[Pool]]:
    chain = max((times.end for job in range(len(shop.job_steps)) for times in earliest_alone(shop, job)), default=0.0)
    if chain == math.inf or all(step.fact for step in shop.steps):
        return chain, []
    demand = Demand(shop)
    cells, setups, equal = demand.cells(), LeastSetups(demand), np.ones(len(shop.working))
    pools = [Pool(demand, group, equal, demand.shortest) for group in (*cells, *demand.busiest_parts(cells))]
    ends = [last_end(pool, setups) for pool in pools]
    if any(len(cell.machines) > 1 for cell in cells):
        worth = balancing_worth(demand, cells, ends[: len(cells)])
        work = demand.work(worth)
        for number, cell in enumerate(cells):
            if len(cell.machines) > 1:
                priced = Pool(demand, cell, worth, work)
                if (end := last_end(priced, setups)) > ends[number]:
                    pools[number], ends[number] = priced, end
    return max(chain, *ends), pools


def _tardiness(shop: Shop, pools: list[Pool]) -> float:
    priority, due = np.array([job.priority for job in shop.problem.jobs], dtype=float), np.array(shop.due, dtype=float)
    late = np.array([earliest_alone(shop, job)[-1].end for job in range(len(due))]) - due
    # The checker counts a job as on time within its tolerance.
    alone = np.where(late > TOLERANCE, late, 0)
    visits = (Visits(pool, due + np.maximum(late, 0), priority) for pool in pools)
    contested = [each for each in visits if len(each.jobs) > 1]
    competing = max(map(in_one_pool, contested), default=0.0)
    if competing:
        competing = max(competing, across_pools(contested, priority))
    return float(priority @ alone) + competing
