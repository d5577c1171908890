"""The same shop in another time unit."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from flexshop_gui.shop.editing.rewriting import with_each_operation
from flexshop_gui.shop.problem import UNIT_SECONDS, Actual, Operation, Period, Pin, Problem

_Value = TypeVar("_Value")


def converted(problem: Problem, unit: str) -> Problem:
    """Every duration and every point in time keeps its meaning: 90 minutes become 1.5 hours."""
    factor = UNIT_SECONDS[problem.time_unit] / UNIT_SECONDS[unit]

    def scaled(value: _Value) -> _Value | float:
        if not isinstance(value, int | float):
            return value
        # Rounding only what is noise lets a conversion there and back give the typed numbers again.
        exact = value * factor
        tidy = float(f"{exact:.12g}")
        return tidy if math.isclose(tidy, exact, rel_tol=1e-15) else exact

    def speeds(times: Mapping[str, float]) -> dict[str, float]:
        return {name: scaled(time) for name, time in times.items()}

    def periods(spans: tuple[Period, ...]) -> tuple[Period, ...]:
        return tuple(Period(scaled(span.begin), scaled(span.end)) for span in spans)

    def operation(step: Operation) -> Operation:
        return replace(
            step,
            time_per_unit=speeds(step.time_per_unit),
            setup_before=scaled(step.setup_before),
            setup_after=scaled(step.setup_after),
            min_lead=scaled(step.min_lead),
            max_lead=scaled(step.max_lead),
            pin=step.pin and Pin(step.pin.machine, scaled(step.pin.start)),
            actual=step.actual and Actual(step.actual.machine, scaled(step.actual.start), scaled(step.actual.end)),
        )

    problem = with_each_operation(problem, operation)
    return replace(
        problem,
        time_unit=unit,
        now=scaled(problem.now),
        calendars=tuple(replace(c, closed=periods(c.closed), overtime=periods(c.overtime)) for c in problem.calendars),
        machines=tuple(
            replace(m, time_per_unit=speeds(m.time_per_unit), down=periods(m.down)) for m in problem.machines
        ),
        changeovers=tuple(replace(row, time=scaled(row.time)) for row in problem.changeovers),
        jobs=tuple(replace(job, due=scaled(job.due), release=scaled(job.release)) for job in problem.jobs),
    )
