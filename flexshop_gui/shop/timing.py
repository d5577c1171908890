"""The earliest times for given machine orders, in plain Python."""

import math
from collections.abc import Mapping, Sequence
from heapq import heappop, heappush
from itertools import pairwise

from flexshop_gui.shop.resolved import Placement, Shop, Step
from flexshop_gui.shop.working_time import EPSILON

_INSTANT = 5 * EPSILON
_MOST_DELAYS = 200


class UntimeableError(Exception):
    """The orders cannot be run. `rule` is "order", "calendar", "pin" or "max_lead" (the one after `step`)."""

    def __init__(self, rule: str, step: int, amount: float = 0.0) -> None:
        super().__init__(rule)
        self.rule, self.step, self.amount = rule, step, amount


def earliest_times(
    shop: Shop,
    queues: Sequence[Sequence[int]],
    not_before: Mapping[int, float] | None = None,
    *,
    fixed: Mapping[int, float] | None = None,
    patience: int = _MOST_DELAYS,
) -> list[Placement]:
    """Times every step as early as the rules and `not_before` allow. Facts in the queues are passed over.

    A maximum lead delays the step before it, so this goes back and forth until nothing moves, or one step has
    been delayed more than `patience` times. The starts in `fixed` count as pinned.
    """
    steps, floor = shop.steps, not_before or {}
    pins = {step.index: step.pinned_start for step in steps if step.pinned_start is not None} | dict(fixed or {})
    machine_of, before_on, after_on = [-1] * len(steps), [-1] * len(steps), [-1] * len(steps)
    for machine, queue in enumerate(queues):
        planned = [index for index in queue if not steps[index].fact]
        for index in planned:
            machine_of[index] = machine
        for first, second in pairwise(planned):
            after_on[first], before_on[second] = second, first
    order = _running_order(shop, before_on, after_on)
    rank = {index: position for position, index in enumerate(order)}
    placed = [step.fact or Placement(machine_of[step.index], -1.0, -1.0) for step in steps]
    least_end, delays = [0.0] * len(steps), [0] * len(steps)
    first_excess: dict[int, float] = {}
    waiting, is_waiting = list(range(len(order))), [True] * len(steps)

    def revisit(index: int) -> None:
        if not is_waiting[index]:
            is_waiting[index] = True
            heappush(waiting, rank[index])

    while waiting:
        index = order[heappop(waiting)]
        is_waiting[index] = False
        step, machine = steps[index], machine_of[index]
        ready = max(step.earliest, floor.get(index, 0.0), pins.get(index, 0.0))
        ready = max(ready, machine_ready(shop, machine, step, before_on[index], placed[before_on[index]]))
        previous = steps[index - 1] if step.number > 1 and not steps[index - 1].fact else None
        if previous:
            ready = max(ready, placed[index - 1].end + previous.min_lead)
        start, end = shop.working[machine].place(ready, step.durations[machine], step.pausable, least_end[index])
        if end == math.inf:
            raise UntimeableError("calendar", index)
        if index in pins and start > pins[index] + EPSILON:
            raise UntimeableError("pin", index, start - pins[index])
        if end > placed[index].end:
            if after_on[index] >= 0:
                revisit(after_on[index])
            if not step.is_last:
                revisit(index + 1)
        placed[index] = Placement(machine, start, end)
        if previous and (excess := start - placed[index - 1].end - previous.max_lead) > EPSILON:
            first_excess.setdefault(index - 1, excess)
            delays[index - 1] += 1
            if delays[index - 1] > patience:
                raise UntimeableError("max_lead", index - 1, first_excess[index - 1])
            least_end[index - 1] = start - previous.max_lead
            revisit(index - 1)
    return placed


def without_empty_starts(shop: Shop, placements: Sequence[Placement]) -> list[Placement]:
    """Moves a start from the very end of a shift to where its work begins, unless a pin or a lead needs it there."""
    tidy = list(placements)
    for step, (machine, start, end) in zip(shop.steps, placements, strict=True):
        working = shop.working[machine]
        if working.always or step.fact or step.pinned_start is not None or step.durations[machine] < _INSTANT:
            continue
        later = working.next_open(start, 2 * EPSILON)
        latest = placements[step.index - 1].end + shop.steps[step.index - 1].max_lead if step.number > 1 else math.inf
        if start < later <= min(end, latest + EPSILON):
            tidy[step.index] = Placement(machine, later, end)
    return tidy


def machine_ready(shop: Shop, machine: int, step: Step, before: int, before_at: Placement | None) -> float:
    """When a machine is set up for a step. `before` is the planned step ahead of it, or -1."""
    if before < 0 or before_at is None:
        return shop.opening(machine, step)
    ready = shop.working[machine].after(before_at.end, shop.setup(machine, shop.steps[before], step))
    if before > step.index and ready == before_at.start and step.durations[machine] == 0 and shop.has_setups:
        # At one instant the two would count in the order of the jobs, with other set-ups.
        return ready + _INSTANT
    return ready


def _running_order(shop: Shop, before_on: list[int], after_on: list[int]) -> list[int]:
    steps = shop.steps
    planned = [step.index for step in steps if not step.fact]
    unmet = {i: (before_on[i] >= 0) + (steps[i].number > 1 and not steps[i - 1].fact) for i in planned}
    order = [index for index in planned if not unmet[index]]
    for index in order:
        for following in (after_on[index], -1 if steps[index].is_last else index + 1):
            if following >= 0:
                unmet[following] -= 1
                if not unmet[following]:
                    order.append(following)
    if len(order) < len(planned):
        raise UntimeableError("order", next(index for index in planned if unmet[index]))
    return order
