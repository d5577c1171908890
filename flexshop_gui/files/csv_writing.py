"""CSV that Excel opens correctly."""

import csv
import io
import re
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

from flexshop_gui.files.atomic import write_atomically
from flexshop_gui.shop.clock import MONTHS, number_text

_FORMULA = re.compile(r"\s*[=+\-@]")
_KEPT_AS_TYPED = re.compile(r"0|[1-9]\d{0,10}")
_NUMBER_OR_DATE = re.compile(rf"(?=.*\d)(?:[\d\s.,:/%e+-]|{'|'.join(MONTHS)})+", re.IGNORECASE)


def write_csv(path: Path, rows: Iterable[Iterable[object]]) -> None:
    """Cells are text, numbers, datetimes or None. Raises OSError."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in rows)
    # Without the byte-order mark Excel takes UTF-8 for the local code page.
    write_atomically(path, text.getvalue().encode("utf-8-sig", "replace"))


def _cell(value: object) -> object:
    if isinstance(value, float):
        return number_text(value, 6)
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    if isinstance(value, str):
        if _FORMULA.match(value):
            return f"'{value}"
        if _NUMBER_OR_DATE.fullmatch(value) and not _KEPT_AS_TYPED.fullmatch(value):
            # Quotes do not stop Excel from making 71 of 0071, or a date of 3-12. A tab does, and does not show.
            return f"{value}\t"
    return value
