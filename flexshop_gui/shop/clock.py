"""Between plan time (units since the start), the wall clock, and words. Independent of zone and locale."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from flexshop_gui.shop.problem import UNIT_SECONDS, WEEKDAYS, Moment, Problem

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
UNIT_SYMBOLS = {"seconds": "s", "minutes": "min", "hours": "h", "days": "d"}


def number_text(value: float, decimals: int = 2) -> str:
    text = f"{value:.{decimals}f}"
    text = text.rstrip("0").rstrip(".") if decimals else text
    return "0" if text == "-0" else text


@dataclass(frozen=True, slots=True)
class Clock:
    unit: str = "minutes"
    start: datetime | None = None

    @classmethod
    def of(cls, problem: Problem) -> "Clock":
        return cls(problem.time_unit, problem.start)

    @property
    def symbol(self) -> str:
        return UNIT_SYMBOLS[self.unit]

    @property
    def unit_seconds(self) -> int:
        return UNIT_SECONDS[self.unit]

    @property
    def day(self) -> float:
        return 86400 / self.unit_seconds

    def time(self, moment: Moment) -> float:
        if not isinstance(moment, datetime):
            return moment
        if self.start is None:
            raise ValueError("a date needs a start")
        return (moment - self.start).total_seconds() / self.unit_seconds

    def date(self, time: float) -> datetime:
        if self.start is None:
            raise ValueError("a date needs a start")
        return self.start + timedelta(seconds=round(time * self.unit_seconds))

    def moment(self, time: float) -> Moment:
        """The form in which to store a time: a date where one says it exactly, otherwise the number."""
        if self.start is not None and abs(self.time(self.date(time)) - time) < 1e-6:
            return self.date(time)
        return time

    def time_text(self, time: float) -> str:
        """For example "Tue 23 Mar 14:20", or "95 min" without a start."""
        if self.start is None:
            return f"{number_text(time)} {self.symbol}"
        date = self.date(time)
        return f"{WEEKDAYS[date.weekday()]} {date.day} {MONTHS[date.month - 1]} {date:%H:%M}"

    def span_text(self, span: float) -> str:
        """For example "40 min" or "5.5 h". Without a start it stays in the planner's unit, like the axis."""
        if self.start is None or span == 0:
            return f"{number_text(span)} {self.symbol}"
        seconds = span * self.unit_seconds
        for symbol, size, least in (("d", 86400, 3), ("h", 3600, 2), ("min", 60, 1)):
            if abs(seconds) >= least * size:
                return f"{number_text(seconds / size, 1)} {symbol}"
        return f"{number_text(seconds, 1)} s"
