"""Steps that people count in."""

import math
from datetime import datetime, time

from flexshop_gui.shop.clock import Clock

DAY = 86400
WEEK = 7 * DAY
_CLOCK_STEPS = (1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, DAY, WEEK)


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20 … (or their tenths, and so on) that is large enough."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))


def midnight_before(clock: Clock, moment: float = 0) -> float:
    """Where round times count from: the beginning of that day, or time 0 without a start."""
    return clock.time(datetime.combine(clock.date(moment).date(), time())) if clock.start else 0.0


def clock_step(least_seconds: float) -> int:
    """The same for a clock and a calendar, in seconds: a part of a day, a day, or whole weeks."""
    for step in _CLOCK_STEPS:
        if step >= least_seconds:
            return step
    return WEEK * round(round_step(least_seconds / WEEK))
