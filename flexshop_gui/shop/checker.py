"""The one check that every schedule passes before it is shown or written, and the source of all its figures."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from flexshop_gui.shop.plan import Figures, Plan
from flexshop_gui.shop.resolved import Placement, Shop, Step

TOLERANCE = 1e-3


class BrokenRulesError(ValueError):
    def __init__(self, broken: list[str]) -> None:
        more = f"\n… and {len(broken) - 10} more" if len(broken) > 10 else ""
        super().__init__("\n".join(broken[:10]) + more)
        self.broken = broken


def checked_plan(shop: Shop, placements: Sequence[Placement], *, soft_max_leads: bool = False) -> Plan:
    """Raises BrokenRulesError. Only the paper's GA may have `soft_max_leads`."""
    if len(placements) != len(shop.steps):
        raise BrokenRulesError(["The plan does not hold every operation exactly once."])
    if broken := [fault for step in shop.steps if (fault := _misplaced(shop, step, placements[step.index]))]:
        raise BrokenRulesError(broken)
    queues = machine_queues(shop, placements)
    setups = [0.0] * len(placements)
    for machine, queue in enumerate(queues):
        for before, after in pairwise(queue):
            setups[after] = shop.setup(machine, shop.steps[before], shop.steps[after])
    exceeded = _exceeded_leads(shop, placements)
    broken = [*_job_order_faults(shop, placements), *_machine_faults(shop, placements, queues, setups)]
    if not soft_max_leads:
        broken += [_overlong_wait(shop, step, by) for step, by in exceeded.items() if not shop.steps[step].fact]
    if broken:
        raise BrokenRulesError(broken)
    ends = (placements[steps[-1]].end for steps in shop.job_steps)
    lateness = [end - due if end - due > TOLERANCE else 0.0 for end, due in zip(ends, shop.due, strict=True)]
    figures = _figures(shop, placements, setups, lateness, exceeded)
    return Plan(shop, tuple(placements), figures, queues, setups, lateness, exceeded)


def machine_queues(shop: Shop, placements: Sequence[Placement]) -> list[list[int]]:
    """Facts come first. Steps of no length at one instant count in the order of the jobs."""
    facts: list[list[int]] = [[] for _ in shop.problem.machines]
    planned: list[list[int]] = [[] for _ in shop.problem.machines]
    for step, at in zip(shop.steps, placements, strict=True):
        (facts if step.fact else planned)[at.machine].append(step.index)
    times = placements.__getitem__
    return [sorted(done, key=times) + sorted(rest, key=times) for done, rest in zip(facts, planned, strict=True)]


def _misplaced(shop: Shop, step: Step, at: Placement) -> str | None:
    machine, start, end = at
    if step.fact:
        moved = machine != step.fact.machine or abs(start - step.fact.start) + abs(end - step.fact.end) > TOLERANCE
        return f"{shop.label(step.index)} has already started and cannot move." if moved else None
    duration = step.durations.get(machine)
    if duration is None:
        return f"{shop.label(step.index)} may not run on that machine."
    working = shop.working[machine]
    is_open = working.always or working.is_open(start, end)
    worked = end - start if is_open or not math.isfinite(start + end) else working.between(start, end)
    if not (start <= end and abs(worked - duration) <= TOLERANCE):
        fault = f"does not get its {shop.clock.span_text(duration)} of working time"
    elif start < step.earliest - TOLERANCE:
        fault = f"cannot start before {shop.clock.time_text(step.earliest)}"
    elif not is_open and any(working.next_open(t - TOLERANCE) > t + TOLERANCE for t in (start, end)):
        fault = "starts or ends outside working time"
    elif not step.pausable and end - start > duration + TOLERANCE:
        fault = f"is paused, and {step.type} may not be"
    elif step.pinned_start is not None and abs(start - step.pinned_start) > TOLERANCE:
        fault = f"is pinned to {shop.clock.time_text(step.pinned_start)}"
    else:
        return None
    return f"{shop.label(step.index)} {fault}."


def _job_order_faults(shop: Shop, placements: Sequence[Placement]) -> Iterator[str]:
    for before, after in pairwise(shop.steps):
        if before.is_last or after.fact:
            continue
        if placements[after.index].start - placements[before.index].end < before.min_lead - TOLERANCE:
            lead = f" and {shop.clock.span_text(before.min_lead)} have passed" if before.min_lead else ""
            yield f"{shop.label(after.index)} starts before step {before.number} has ended{lead}."


def _exceeded_leads(shop: Shop, placements: Sequence[Placement]) -> dict[int, float]:
    limited = (step for step in shop.steps if step.max_lead < math.inf)
    excess = ((s.index, placements[s.index + 1].start - placements[s.index].end - s.max_lead) for s in limited)
    return {index: amount for index, amount in excess if amount > TOLERANCE}


def _overlong_wait(shop: Shop, step: int, excess: float) -> str:
    limit, text = shop.steps[step].max_lead, shop.clock.span_text
    return f"After {shop.label(step)} the job would wait {text(limit + excess)}; at most {text(limit)} are allowed."


def _machine_faults(
    shop: Shop, placements: Sequence[Placement], queues: list[list[int]], setups: list[float]
) -> Iterator[str]:
    for machine, queue in enumerate(queues):
        name, working = shop.problem.machines[machine].name, shop.working[machine]
        planned = [step for step in queue if not shop.steps[step].fact]
        if planned and placements[planned[0]].start < shop.opening(machine, shop.steps[planned[0]]) - TOLERANCE:
            yield f"{name} is not yet ready for {shop.label(planned[0])}."
        for before, after in pairwise(planned):
            free, needed = placements[before].end, placements[after].start
            if needed < free - TOLERANCE:
                yield f"{shop.label(before)} and {shop.label(after)} overlap on {name}."
            elif setups[after] and working.between(free, needed) < setups[after] - TOLERANCE:
                yield f"{name} has no room for the set-up between {shop.label(before)} and {shop.label(after)}."


def _figures(
    shop: Shop, placements: Sequence[Placement], setups: list[float], lateness: list[float], exceeded: dict[int, float]
) -> Figures:
    makespan = max((at.end for at in placements), default=0.0)
    tardiness = sum(job.priority * late for job, late in zip(shop.problem.jobs, lateness, strict=True))
    excess, weights = sum(exceeded.values()), shop.problem.weights
    objective = weights.makespan * makespan + weights.tardiness * tardiness + weights.lead_excess * excess
    processing = sum(
        shop.working[at.machine].between(at.start, at.end) if step.fact else step.durations[at.machine]
        for step, at in zip(shop.steps, placements, strict=True)
    )
    return Figures(
        objective=round(objective, 6),
        makespan=round(makespan, 6),
        tardiness=round(tardiness, 6),
        lead_excess=round(excess, 6),
        late_jobs=sum(late > 0 for late in lateness),
        processing_time=processing,
        setup_time=sum(setups),
        available_time=sum(working.worked(makespan) for working in shop.working),
    )
