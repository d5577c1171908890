"""Points in time, times of day and weekdays as the project file spells them."""

import re
from datetime import datetime, timedelta
from typing import Any

from flexshop_gui.files.project_file.codecs import Reading, Scalar, format_number, parse_number
from flexshop_gui.shop.problem import WEEKDAYS, Moment

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_END_OF_DAY = re.compile(r"(?<=[T ])24(?=:00(:00)?$)")
_TIME_OF_DAY = re.compile(r"(\d{1,2}):([0-5]\d)(?::00)?")
_EXAMPLE = '"2027-03-22T06:00"'


def parse_date(value: Any) -> datetime:
    """Raises ValueError with what to write instead."""
    try:
        text, days = _END_OF_DAY.subn("00", value.strip())
        date = datetime.fromisoformat(text) + timedelta(days)
    except (AttributeError, OverflowError, ValueError):
        raise ValueError(f"a date and time such as {_EXAMPLE}") from None
    if date.tzinfo is not None:
        raise ValueError(f"the time on the plant's own clock, without a time zone, such as {_EXAMPLE}")
    return date


def format_date(date: datetime) -> str:
    return date.isoformat(timespec="auto" if date.second or date.microsecond else "minutes")


def _parse_moment(value: Any) -> Moment:
    if isinstance(value, str) and value not in ("nan", "inf", "-inf"):
        try:
            return parse_date(value)
        except ValueError as error:
            raise ValueError(f"{error}, or a number without quotes") from None
    return parse_number(value)


class _Deadline(Scalar):
    """A date alone is the beginning of that day, as in ISO 8601. Whoever wrote it may have meant the end."""

    def read(self, value: Any, reading: Reading) -> Any:
        moment = super().read(value, reading)
        if isinstance(moment, datetime) and len(value.strip()) <= len("2027-03-22"):
            mend = f'For the end of that day, write "{moment.date()}T24:00".'
            reading.assume(f'"{value}" has no time of day and was read as 00:00. {mend}')
        return moment


def _format_moment(moment: Moment) -> float | str:
    return format_date(moment) if isinstance(moment, datetime) else format_number(moment)


def _parse_time_of_day(value: Any) -> int:
    match = _TIME_OF_DAY.fullmatch(value.strip()) if isinstance(value, str) else None
    if match is None:
        raise ValueError('a time of day such as "06:00"')
    return int(match[1]) * 60 + int(match[2])


def _parse_weekday(value: Any) -> int:
    word = value.strip().lower() if isinstance(value, str) else ""
    for day, name in enumerate(_DAY_NAMES):
        if len(word) >= 3 and name.startswith(word):
            return day
    raise ValueError(f"one of {', '.join(WEEKDAYS)}")


DATE = Scalar(parse_date, format_date)
MOMENT = Scalar(_parse_moment, _format_moment)
DEADLINE = _Deadline(_parse_moment, _format_moment)
TIME_OF_DAY = Scalar(_parse_time_of_day, lambda minutes: f"{minutes // 60:02}:{minutes % 60:02}")
WEEKDAY = Scalar(_parse_weekday, WEEKDAYS.__getitem__)
