"""Finds the steps that a plan starts later than it must, so that re-timing does not undo a deliberate wait."""

import math
from itertools import pairwise

from flexshop_gui.shop.checker import TOLERANCE
from flexshop_gui.shop.plan import Plan
from flexshop_gui.shop.timeline import tied_chains


def held_starts(plan: Plan) -> dict[int, float]:
    shop, placements = plan.shop, plan.placements
    free = _machines_free(plan)
    held = {}
    for chain in tied_chains(shop, range(len(placements))):
        # Whether the next step has a reason of its own for its start, which a maximum lead passes back.
        pulled = False
        for index in reversed(chain):
            step, (machine, start, _) = shop.steps[index], placements[index]
            working, duration = shop.working[machine], step.durations[machine]
            ready = max(step.earliest, free[index], step.pinned_start or 0.0)
            arrives = placements[index - 1].end + shop.steps[index - 1].min_lead if step.number > 1 else 0.0
            least_end = placements[index + 1].start - step.max_lead if pulled else 0.0
            carried = index > chain.start and arrives >= start - TOLERANCE and arrives > ready + TOLERANCE
            if max(ready, arrives) < start - TOLERANCE:
                earliest, _ = working.place(max(ready, arrives), duration, step.pausable, least_end)
                if working.between(earliest, start) > TOLERANCE:
                    held[index] = start
            pulled = not carried or (pulled and least_end >= placements[index].end - TOLERANCE)
    return held


def _machines_free(plan: Plan) -> list[float]:
    """By step, when its machine is set up for it."""
    shop, free = plan.shop, [-math.inf] * len(plan.placements)
    for machine, queue in enumerate(plan.queues):
        planned = [index for index in queue if not shop.steps[index].fact]
        if planned:
            free[planned[0]] = shop.opening(machine, shop.steps[planned[0]])
        for before, after in pairwise(planned):
            free[after] = shop.working[machine].after(plan.placements[before].end, plan.setups[after])
    return free
