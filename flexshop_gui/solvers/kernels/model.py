"""The problem as kernels see it: record arrays of the steps that are still to be planned."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flexshop_gui.solvers.kernels.compiling import inlined

Records = NDArray[Any]
Record = Any
Integers = NDArray[np.int64]

TICKS = 864_000
"""To a time unit. Whole seconds are exact in every unit, and so are thousandths, thirds and ninths."""
NEVER = 2**60
"""A step that ends here found no working time."""
NO_LIMIT = 2**61
FOR_EVER = 2**62


def record_type(integers: str = "", floats: str = "", indices: str = "") -> np.dtype[Any]:
    groups = ((integers, "i8"), (floats, "f8"), (indices, "i4"))
    return np.dtype([(name, code) for names, code in groups for name in names.split()], align=True)


STEP = record_type(
    # `deadline` is the latest start: a pin, or the maximum lead after a step that has happened.
    # `tail` is the least time from its end to the end of its job; `work_left` includes its own.
    integers="min_lead max_lead due deadline earliest setup_before setup_after tail work_left",
    floats="weight penalty",
    indices="first_option end_option type job is_first is_last pausable pinned",
)
OPTION = record_type(integers="duration opening row", floats="cost", indices="column machine step")
"""One machine for one step. The changeover from one option to another is at `row + column`."""
PERIOD = record_type(integers="begin end")
JOB = record_type(indices="first end")
FACTS = record_type(
    integers="least_makespan gap",
    floats="makespan_weight excess_weight settled_cost penalty",
    indices="has_calendars",
)


class Model(NamedTuple):
    steps: Records
    options: Records
    changeovers: Integers
    periods: Records
    """Each machine's are consecutive, and the last of them lasts for ever."""
    first_period: Integers
    jobs: Records
    facts: Records


@inlined
def setup_between(model: Model, first_option: int, second_option: int) -> int:
    first, second = model.options[first_option], model.options[second_option]
    before, after = model.steps[first.step], model.steps[second.step]
    time = 0
    if before.type != after.type:
        time = before.setup_after + after.setup_before + model.changeovers[first.row + second.column]
    if first.duration + second.duration + time == 0 and first.step > second.step:
        # At one instant the two would count in the order of the jobs, with other set-ups.
        time = model.facts[0].gap
    return time


@inlined
def option_on(model: Model, step: int, machine: int) -> int:
    """-1 where the machine cannot take the step."""
    for option in range(model.steps[step].first_option, model.steps[step].end_option):
        if model.options[option].machine == machine:
            return option
    return -1


@inlined
def after_work(periods: Records, period: int, time: int, work: int) -> tuple[int, int]:
    """The end of work that begins at a time within `period`, and the period of that end."""
    time += work
    while time > periods[period].end:
        time += periods[period + 1].begin - periods[period].end
        period += 1
    return time, period


@inlined
def place(
    periods: Records, period: int, ready: int, duration: int, pausable: int, least_end: int
) -> tuple[int, int, int]:
    """The earliest start, end and period of the end, looking from `period` on."""
    if not pausable or duration == 0:
        ready = max(ready, least_end - duration)
        while max(ready, periods[period].begin) + duration > periods[period].end:
            period += 1
        start = max(ready, periods[period].begin)
        return start, start + duration, period
    while ready > periods[period].end:
        period += 1
    start = max(ready, periods[period].begin)
    end, period = after_work(periods, period, start, duration)
    if end < least_end:
        while least_end > periods[period].end:
            period += 1
        end = max(least_end, periods[period].begin)
        begin, back = end - duration, period
        while begin <= periods[back].begin and periods[back].begin > start:
            begin -= periods[back].begin - periods[back - 1].end
            back -= 1
        start = max(start, begin)
    return start, end, period


@inlined
def pinned_times(model: Model, index: int) -> tuple[int, int, int]:
    step = model.steps[index]
    option = model.options[step.first_option]
    return place(model.periods, model.first_period[option.machine], step.earliest, option.duration, step.pausable, 0)
