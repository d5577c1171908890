"""How early each step can run when its job has the shop to itself. No plan can do better."""

import math
from typing import NamedTuple
from weakref import WeakKeyDictionary

from flexshop_gui.shop.resolved import Shop, Step
from flexshop_gui.shop.working_time import EPSILON, Span


class Earliest(NamedTuple):
    ready: float
    """When the job is ready for the step."""
    spans: dict[int, Span]
    """The earliest start and end on each machine that can take it."""
    start: float
    end: float


_known: WeakKeyDictionary[Shop, dict[int, list[Earliest]]] = WeakKeyDictionary()


def earliest_alone(shop: Shop, job: int) -> list[Earliest]:
    """By step of the job, leaving out set-ups and maximum leads. Times are infinite from a step that has no place."""
    by_job = _known.setdefault(shop, {})
    if job not in by_job:
        by_job[job] = _forward(shop, job)
    return by_job[job]


def _forward(shop: Shop, job: int) -> list[Earliest]:
    times: list[Earliest] = []
    ready = 0.0
    for step in (shop.steps[index] for index in shop.job_steps[job]):
        if step.fact:
            times.append(Earliest(step.fact.start, {}, step.fact.start, step.fact.end))
            continue
        times.append(earliest_from(shop, step, max(ready, step.earliest)))
        ready = times[-1].end + step.min_lead
    return times


def earliest_from(shop: Shop, step: Step, ready: float, least_end: float = 0.0) -> Earliest:
    spans = {}
    first_start = first_end = math.inf
    pin = step.pinned_start
    begin = ready if pin is None else max(ready, pin)
    for machine, duration in step.durations.items():
        free = max(begin, free_from(shop, machine)) if shop.last_fact else begin
        start, end = shop.working[machine].place(free, duration, step.pausable, least_end)
        if end < math.inf and (pin is None or start <= pin + EPSILON):
            spans[machine] = start, end
            first_start, first_end = min(first_start, start), min(first_end, end)
    return Earliest(ready, spans, first_start, first_end)


def free_from(shop: Shop, machine: int) -> float:
    """When a machine has finished what it is already doing."""
    last = shop.last_fact.get(machine)
    return max(shop.now, last.fact.end) if last and last.fact else shop.now


def unavoidable_excess(shop: Shop) -> float:
    """By how much every plan exceeds the maximum leads after steps that have happened."""
    return sum(
        max(0.0, earliest_alone(shop, step.job)[step.number].start - step.fact.end - step.max_lead)
        for step in shop.steps
        if step.fact and step.max_lead < math.inf
    )
