"""Finds the steps of an earlier plan in data that may have been edited since, by job name and step number."""

from collections.abc import Iterator

from flexshop_gui.shop.checker import BrokenRulesError, checked_plan
from flexshop_gui.shop.clock import Clock
from flexshop_gui.shop.plan import Plan
from flexshop_gui.shop.resolved import Placement, Shop


def converted(time: float, old: Clock, new: Clock) -> float:
    """The same moment under another start or time unit."""
    if old == new:
        return time
    offset = (old.start - new.start).total_seconds() if old.start and new.start else 0.0
    return (time * old.unit_seconds + offset) / new.unit_seconds


def matching_steps(old: Shop, new: Shop) -> Iterator[tuple[int, int]]:
    for name, job in new.job_index.items():
        if name in old.job_index:
            yield from zip(old.job_steps[old.job_index[name]], new.job_steps[job], strict=False)


def carried_over(plan: Plan, shop: Shop) -> dict[int, Placement]:
    """By step of `shop`, where the plan had it, if it still may use that machine. Facts are left out."""
    machines = [shop.machine_index.get(machine.name, -1) for machine in plan.problem.machines]
    clocks = plan.shop.clock, shop.clock
    places = {}
    for old, new in matching_steps(plan.shop, shop):
        machine, start, end = plan.placements[old]
        if not shop.steps[new].fact and machines[machine] in shop.steps[new].durations:
            places[new] = Placement(machines[machine], converted(start, *clocks), converted(end, *clocks))
    return places


def rechecked(plan: Plan, shop: Shop) -> Plan | None:
    """The same plan for other data, with the facts as they are now. None if it no longer holds."""
    places = carried_over(plan, shop)
    placements = [at for step in shop.steps if (at := step.fact or places.get(step.index))]
    try:
        return checked_plan(shop, placements, soft_max_leads=not plan.is_sound)
    except BrokenRulesError:
        return None
