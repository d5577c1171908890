"""Excel stores dates, times and order 0071 all as numbers. Only the cell's format tells them apart."""

import math
import re
from datetime import datetime, timedelta
from functools import lru_cache

from flexshop_gui.files.sheets.formats.sheet import Cell, error_cell

# Built-in formats go by number, and their spelling depends on the language. Only their kind matters here.
BUILT_IN_FORMATS = {
    **dict.fromkeys((*range(14, 18), *range(27, 32), 36, *range(50, 55), 57, 58), "yyyy-mm-dd"),
    **dict.fromkeys((*range(18, 22), *range(32, 36), 45, 46, 47, 55, 56), "h:mm"),
    22: "yyyy-mm-dd h:mm",
}
_FIRST_DATE = 367
"""Up to the end of 1900, a date is really a length of time such as 36:00."""


def serial_date(serial: float, from_1904: bool) -> datetime:
    """Raises OverflowError."""
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    return epoch + timedelta(seconds=round(serial * 86400))


@lru_cache(maxsize=4096)
def formatted(number: float, number_format: str, from_1904: bool) -> Cell:
    if not math.isfinite(number):
        return error_cell("#NUM!")
    has_date, has_time, digits = _shown_parts(number_format)
    if digits and number.is_integer() and number >= 0:
        return str(int(number)).zfill(digits)
    if not has_date and not has_time:
        return number
    try:
        if has_time and (number < _FIRST_DATE or not has_date):
            return timedelta(milliseconds=round(number * 86_400_000))
        if number < _FIRST_DATE:
            return number
        moment = serial_date(number, from_1904)
    except OverflowError:
        return number
    return moment.date() if number.is_integer() and not has_time else moment


@lru_cache(maxsize=256)
def _shown_parts(number_format: str) -> tuple[bool, bool, int]:
    """Whether it shows a date, whether a time, and to how many digits it pads with zeros."""
    code = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard', "", number_format[:255].lower())
    code = code.split(";")[0].strip()
    if re.search(r"[#?]|^0", code):
        return False, False, len(code) if re.fullmatch("00+", code) else 0
    has_time = bool(re.search(r"[hs]|\[m", code))
    return bool(re.search("[dy]", code)) or ("m" in code and not has_time), has_time, 0
