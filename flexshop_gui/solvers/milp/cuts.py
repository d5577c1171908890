"""Inequalities that lose no best plan and shorten the proof."""

from collections import defaultdict
from itertools import pairwise

import pulp

from flexshop_gui.shop.working_time import EPSILON
from flexshop_gui.solvers.milp.gaps import Gaps
from flexshop_gui.solvers.milp.model import Model, Term


def add_machine_loads(model: Model, gaps: dict[int, Gaps]) -> None:
    """The plan cannot end before a machine has got through its steps and set-ups."""
    steps = model.shop.steps
    tails: dict[int, float] = {}
    for index in reversed(model.windows):
        step = steps[index]
        tails[index] = (
            0 if step.is_last else step.min_lead + min(steps[index + 1].durations.values()) + tails[index + 1]
        )
    for machine, candidates in model.candidates.items():
        work = pulp.lpSum(steps[index].durations[machine] * model.on[index, machine] for index in candidates)
        setups = model.setups.get(machine) or _setups_by_type(model, machine, gaps[machine])
        idle = min(model.windows[i].earliest[machine][0] for i in candidates) + min(tails[i] for i in candidates)
        # The machine may stay unused, so its idle time counts only as far as any plan lasts that long.
        idle = min(idle, max(model.windows[i].earliest_end + tails[i] for i in candidates))
        model.require(model.makespan >= idle + work + pulp.lpSum(setups))


def _setups_by_type(model: Model, machine: int, gaps: Gaps) -> list[Term]:
    """Each type that the machine runs needs a set-up, except the first."""
    by_type = defaultdict(list)
    for index in model.candidates[machine]:
        by_type[model.shop.steps[index].type].append(index)
    terms, longest = [], 0.0
    for kind, members in by_type.items():
        others = [index for index in model.candidates[machine] if model.shop.steps[index].type != kind]
        if least := min((gaps.setup[other][index] for other in others for index in members), default=0.0):
            runs = model.number(f"type_of_{model.name(members[0])}_m{machine + 1}", 0, 1)
            for index in members:
                model.require(runs >= model.on[index, machine])
            terms.append(least * runs)
            longest = max(longest, least)
    if terms:
        total = model.number(f"setups_m{machine + 1}")
        model.require(total >= pulp.lpSum(terms) - longest)
        return [total]
    return []


def order_identical_jobs(model: Model) -> None:
    """Jobs that differ only in name may as well start in the order of the list."""
    shop = model.shop
    if any(min(shop.steps[index].durations.values()) < EPSILON for index in model.windows):
        return  # The order of the list decides between steps at one instant, so no two jobs are alike.
    alike = defaultdict(list)
    for job, steps in zip(shop.problem.jobs, shop.job_steps, strict=True):
        if steps[0] in model.windows:
            alike[repr((job.quantity, job.due, job.release, job.priority, job.operations))].append(steps[0])
    for firsts in alike.values():
        for earlier, later in pairwise(firsts):
            model.require(model.start[earlier] <= model.start[later])
            if (later, earlier) in model.before:
                model.require(model.before[later, earlier] <= 0)


def order_identical_machines(model: Model) -> None:
    """Of machines that differ only in name, each may as well get its first step later in the list than the last."""
    shop = model.shop
    special = {machine for _, _, machine in shop.changeovers} | shop.last_fact.keys()
    alike = defaultdict(list)
    for machine, candidates in sorted(model.candidates.items()):
        if machine not in special:
            durations = tuple((index, shop.steps[index].durations[machine]) for index in candidates)
            alike[shop.working[machine], durations].append(machine)
    for machines in alike.values():
        for earlier, later in pairwise(machines):
            candidates = model.candidates[later]
            for position, index in enumerate(candidates):
                taken = pulp.lpSum(model.on[other, earlier] for other in candidates[:position])
                model.require(model.on[index, later] <= taken)
