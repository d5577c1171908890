"""A likely start for data that has dates or shifts but does not say when the plan begins."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

_MORNING = time(6)
_LONGEST_WAIT = timedelta(days=90)


def suggested_start(dates: Sequence[datetime], today: date) -> datetime:
    """This morning if the file is about these weeks, otherwise a Monday some days before its first date."""
    morning = datetime.combine(today, _MORNING)
    usable = [moment for moment in dates if 1901 < moment.year < 2099]
    if not usable or min(usable) - _LONGEST_WAIT <= morning <= max(usable):
        return morning
    day = min(usable).date() - timedelta(days=2)
    return datetime.combine(day - timedelta(days=day.weekday()), _MORNING)
