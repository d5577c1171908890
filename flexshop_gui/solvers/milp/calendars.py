"""Working time in the MILP: a binary for each period in which a step may start, and for each in which it may end.

A time less the idle time before its period is a working time, in which durations and set-ups are plain sums.
"""

from collections import defaultdict
from dataclasses import dataclass, field

import pulp

from flexshop_gui.shop.working_time import EPSILON, Span, WorkingTime
from flexshop_gui.solvers.milp.model import Model, Term


@dataclass(slots=True)
class _Position:
    """Terms that sum to the edges of the chosen period, and to the idle time before it."""

    begin: list[Term] = field(default_factory=list)
    end: list[Term] = field(default_factory=list)
    idle: list[Term] = field(default_factory=list)


def add_calendars(model: Model, most_periods: int) -> None:
    """A step's periods beyond `most_periods` become one, in which the machine may work at will.

    That admits more plans and loses none, so bounds and proofs stay true.
    """
    for index, window in model.windows.items():
        if not all(model.shop.working[machine].always for machine in window.earliest):
            _add_step(model, index, most_periods)


def _add_step(model: Model, index: int, most_periods: int) -> None:
    step, window = model.shop.steps[index], model.windows[index]
    alike: dict[tuple[WorkingTime, bool], list[int]] = defaultdict(list)
    for machine in window.earliest:
        working = model.shop.working[machine]
        alike[working, step.pausable and step.durations[machine] > 0 and not working.always].append(machine)
    start, end = _Position(), _Position()
    for (working, may_pause), machines in alike.items():
        chosen = pulp.lpSum(model.on[index, machine] for machine in machines)
        name = f"{model.name(index)}_m{machines[0] + 1}"
        first_start, first_end = (min(window.earliest[machine][edge] for machine in machines) for edge in (0, 1))
        if may_pause:
            last_start = max(window.latest_starts[machine] for machine in machines)
            choices = [
                ("starts", _periods(working, first_start, last_start), [start]),
                ("ends", _periods(working, first_end, window.latest_end), [end]),
            ]
        else:
            shortest = min(step.durations[machine] for machine in machines)
            choices = [("runs", _periods(working, first_start, window.latest_end, shortest), [start, end])]
        for verb, periods, positions in choices:
            _choose_period(model, f"{verb}_{name}", chosen, working, periods, most_periods, positions)
    for time, position in ((model.start[index], start), (model.end[index], end)):
        model.require(time >= pulp.lpSum(position.begin))
        model.require(time <= pulp.lpSum(position.end))
    model.work_start[index] = work_start = model.number(f"worked_{model.name(index)}")
    model.require(work_start == model.start[index] - pulp.lpSum(start.idle))
    if step.pausable:
        model.require(work_start + model.duration[index] == model.end[index] - pulp.lpSum(end.idle))


def _periods(working: WorkingTime, low: float, high: float, length: float = 0) -> list[Span]:
    """Those that only touch the range count too, because a period includes its edges."""
    clipped = ((max(begin, low), min(end, high)) for begin, end in working.periods(low - 1, high + 1))
    return [(begin, max(begin, end)) for begin, end in clipped if end - begin >= length - 2 * EPSILON]


def _choose_period(
    model: Model,
    name: str,
    chosen: Term,
    working: WorkingTime,
    periods: list[Span],
    most_periods: int,
    positions: list[_Position],
) -> None:
    merged = len(periods) > most_periods + 1
    if merged:
        periods = [*periods[:most_periods], (periods[most_periods][0], periods[-1][1])]
    picks = [model.binary(f"{name}_p{number}") for number in range(1, len(periods) + 1)]
    model.require(pulp.lpSum(picks) == chosen)
    for position in positions:
        for pick, (begin, end) in zip(picks, periods, strict=True):
            position.begin.append(begin * pick)
            position.end.append(end * pick)
            position.idle.append((begin - working.worked(begin)) * pick)
    if merged:
        further_idle = model.number(f"idle_{name}")
        model.require(further_idle <= (periods[-1][1] - periods[-1][0]) * picks[-1])
        for position in positions:
            position.begin.append(further_idle)
            position.idle.append(further_idle)
