"""CSV with any of the usual separators, and blocks copied from a spreadsheet."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from flexshop_gui.files.sheets.formats.sheet import MOST_CELLS, Budget, OnProgress, Row, Sheet, too_large
from flexshop_gui.shop.faults import InputError

_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_GUARDED = re.compile(r"""="(.*)"|'([=+\-@].*)""", re.DOTALL)
"""The two ways in which exports keep Excel from taking a text for a number or a formula."""
_SAMPLE_ROWS, _SAMPLE_LETTERS = 200, 100_000
_MOST_FIELDS = 3 * MOST_CELLS


def read_delimited(text: str, file: str, budget: Budget, on_progress: OnProgress) -> Sheet:
    declared = _DECLARED.match(text)
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda mark: _regularity(text, mark))
    if separator == '"':
        raise InputError("Its first line gives the quote as the separator. Delete that line.")
    if text.count(separator) + text.count("\n") > _MOST_FIELDS:
        raise too_large(f"{MOST_CELLS:,} cells")
    budget.spend(sheets=1)
    sheet = Sheet(file, usual_decimal_mark="." if separator == "," else None)
    # A quote that is never closed swallows the empty line that is added here.
    source = io.StringIO(text + "\n\n")
    index = -1
    fields: list[str] = []
    try:
        for index, fields in enumerate(csv.reader(source, delimiter=separator, skipinitialspace=True)):
            if index % 512 == 0:
                on_progress(min(1, source.tell() / max(1, len(text))))
            if fields and (row := _row(fields)) and not (declared and index < declared[0].count("\n")):
                sheet.widths[index] = len(fields)
                budget.add_row(sheet, index, row)
    except csv.Error:
        raise InputError(f"Row {index + 2} has a quote that is never closed, or a cell of enormous length.") from None
    if fields:
        raise InputError(f"Row {index + 1} has a quote that is never closed: the file may be cut off.")
    widths = list(sheet.widths.values())
    if not text.endswith("\n") and len(widths) > 2 and widths[-1] < widths[-2] and len(set(widths[-20:-1])) == 1:
        sheet.cut_off_row = max(sheet.rows)
    return sheet


def _row(fields: list[str]) -> Row:
    row: Row = {}
    for column, text in enumerate(fields):
        if text[:1] in "='" and (guarded := _GUARDED.fullmatch(text)):
            text = guarded[1] or guarded[2] or ""
        if text.strip():
            row[column] = text
    return row


def _regularity(text: str, separator: str) -> tuple[bool, int]:
    """A table has a row of several words, and the true separator gives many rows of that width."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        lines = io.StringIO(text[:_SAMPLE_LETTERS].lstrip("\n"))
        rows += islice(csv.reader(lines, delimiter=separator, skipinitialspace=True), _SAMPLE_ROWS)
    widths = Counter(map(len, rows))
    scores = [
        widths[len(row)] * words
        for row in rows
        if (words := sum(cell[:1].isalpha() and not any(map(cell.__contains__, "\t;")) for cell in row)) > 1
    ]
    return max(widths, default=0) > 1, max(scores, default=0)
