"""A plan as an Excel workbook: orders, figures, all operations, and a work list for each machine."""

import io
import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from xlsxwriter import Workbook

from flexshop_gui.files.plan_export.bulk_rows import BulkRows, Text
from flexshop_gui.files.plan_export.tables import (
    LATE,
    LEAD_EXCEEDED,
    Cell,
    Table,
    figures_table,
    operations_table,
    orders_table,
    work_list,
)
from flexshop_gui.shop.run import Run

_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\\x00-\x1f\ufffe\uffff]")
_LOOKALIKES = str.maketrans("[]:/\\", "()---")
_LONGEST_SHEET_NAME, _LONGEST_TEXT = 31, 32_000
_WIDTH_SAMPLE, _WIDEST, _DATE_WIDTH = 500, 50, 20
_A4 = 9


def workbook_bytes(run: Run) -> bytes:
    plan, data = run.plan, io.BytesIO()
    with Workbook(data, {"in_memory": True}) as book:
        sheets = _Sheets(book, "" if plan.is_sound else "This plan exceeds maximum leads and cannot be run as it is.")
        operations = operations_table(plan)
        sheets.add("Orders", orders_table(plan))
        sheets.add("Figures", figures_table(run), is_list=False)
        sheets.add("Operations", operations)
        for index, machine in enumerate(plan.problem.machines):
            sheets.add(machine.name, work_list(plan, operations, index))
        sheets.rows.write_samples()
    return sheets.rows.filled(data.getvalue())


class _Sheets:
    def __init__(self, book: Any, warning: str) -> None:
        self._book, self._warning = book, warning
        self._names = {"history"}  # Excel keeps it for itself.
        # The indents keep columns apart, and headings clear of their filter buttons.
        left, right = {"align": "left", "indent": 1}, {"align": "right", "indent": 2}
        heading = {"bold": True, "bg_color": "#E4E9F0", "bottom": 1}
        self._headings = {True: book.add_format(heading | left), False: book.add_format(heading | right)}
        self._text = book.add_format(left | {"num_format": "@"})
        self._alarm = book.add_format(left | {"bold": True, "font_color": "#B3261E"})
        self._value = book.add_format(right)
        self.rows = BulkRows(self._value, book.add_format(right | {"num_format": "ddd yyyy-mm-dd hh:mm"}))

    def add(self, title: str, table: Table, *, is_list: bool = True) -> None:
        sheet = self._book.add_worksheet(self._free_name(title))
        last = len(table[0]) - 1
        are_text = [self._add_column(sheet, column, cells) for column, cells in enumerate(zip(*table, strict=True))]

        def styled(text: str, column: int) -> Text:
            is_alarm = is_list and column == last and (text == LATE or LEAD_EXCEEDED in text)
            return _plain(text), self._alarm if is_alarm else self._text if are_text[column] else self._value

        rows = [[styled(c, column) if isinstance(c, str) else c for column, c in enumerate(row)] for row in table[1:]]
        self.rows.add(sheet, rows)
        if self._warning:
            sheet.write_string(0, last + 2, self._warning, self._alarm)
        if is_list:
            sheet.autofilter(0, 0, len(table) - 1, last)
            sheet.ignore_errors({"number_stored_as_text": f"A1:Z{len(table)}"})
        sheet.freeze_panes(1, int(is_list))
        _lay_out_for_paper(sheet, _plain(title))

    def _add_column(self, sheet: Any, column: int, cells: Sequence[Cell]) -> bool:
        """Writes its heading, and returns whether it holds text. An unused column stays, for formulas, but hidden."""
        heading, *values = (cell for cell in cells if cell is not None)
        is_text = all(isinstance(value, str) for value in values)
        width = min(_WIDEST, max(map(_width, [heading, *values[:_WIDTH_SAMPLE]])) + 4)
        sheet.set_column(column, column, width, None, {"hidden": len(cells) > 1 and not values})
        sheet.write_string(0, column, heading, self._headings[is_text])
        return is_text

    def _free_name(self, title: str) -> str:
        """Excel refuses some signs, long names, an apostrophe at either end, and names that differ only in case."""
        plain = _NOT_IN_SHEET_NAMES.sub(" ", _plain(title).translate(_LOOKALIKES)).strip(" '") or "Machine"
        name, count = _cut(plain, _LONGEST_SHEET_NAME), 1
        while name.casefold() in self._names:
            count += 1
            name = f"{_cut(plain, _LONGEST_SHEET_NAME - len(f' ({count})'))} ({count})"
        self._names.add(name.casefold())
        return name


def _cut(name: str, length: int) -> str:
    """Excel counts in UTF-16."""
    return name.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").rstrip(" '")


def _plain(text: str) -> str:
    text = text[:_LONGEST_TEXT]
    text = text if text.isascii() else text.encode("utf-8", "replace").decode()
    # XlsxWriter would take this for its own markup.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def _width(cell: Cell) -> int:
    if isinstance(cell, str):
        return len(cell) + sum(letter > "\u2e80" for letter in cell)
    return _DATE_WIDTH if isinstance(cell, datetime) else len(str(round(cell or 0, 4)))


def _lay_out_for_paper(sheet: Any, title: str) -> None:
    sheet.set_landscape()
    sheet.set_paper(_A4)
    sheet.set_margins(left=0.4, right=0.4)
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    sheet.set_header(
        "&L" + " ".join(filter(str.isprintable, title[:100].split())).replace("&", "&&") + "&RPage &P of &N"
    )
