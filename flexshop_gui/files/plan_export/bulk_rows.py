"""The rows of a workbook, written several times faster than XlsxWriter does it cell by cell.

XlsxWriter still makes the workbook, with the headings and one sample of each different text. So it is the one that
escapes text and numbers the styles. The samples are then replaced by the real rows, which copy their markup.
"""

import io
import re
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from string import ascii_uppercase
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

Text = tuple[str, Any]
"""With its format."""
Rows = Sequence[Sequence[Text | float | datetime | None]]

_SAMPLE = re.compile(r'<c r="A\d+"(.*?)<v>(.*?)</v></c>')
_LAST_CELL = re.compile(r'(<dimension ref="A1:[A-Z]+)\d+')
_END = "</sheetData>"
_DAY_ZERO, _DAY = datetime(1899, 12, 30), timedelta(1)


class BulkRows:
    """Fills sheets from their second row on. Each must have its headings, and at most 26 columns."""

    def __init__(self, number_format: Any, date_format: Any) -> None:
        self._formats = number_format, date_format
        self._sheets: list[tuple[Any, Rows]] = []
        self._texts: list[Text] = []

    def add(self, sheet: Any, rows: Rows) -> None:
        """Once for each sheet, in the workbook's order."""
        self._sheets.append((sheet, rows))

    def write_samples(self) -> None:
        """The last thing before the workbook is closed."""
        cells = (cell for _, rows in self._sheets for row in rows for cell in row)
        self._texts = list(dict.fromkeys(cell for cell in cells if isinstance(cell, tuple)))
        sheet = self._sheets[0][0]
        for row, style in enumerate(self._formats, 1):
            sheet.write_number(row, 0, 0, style)
        for row, (text, style) in enumerate(self._texts, 1 + len(self._formats)):
            sheet.write_string(row, 0, text, style)

    def filled(self, workbook: bytes) -> bytes:
        parts = {f"xl/worksheets/sheet{number}.xml": rows for number, (_, rows) in enumerate(self._sheets, 1)}
        data = io.BytesIO()
        with ZipFile(io.BytesIO(workbook)) as source, ZipFile(data, "w") as target:
            _, (number, _), (date, _), *samples = _SAMPLE.findall(source.read(next(iter(parts))).decode())
            texts = {text: f"{kind}<v>{value}" for text, (kind, value) in zip(self._texts, samples, strict=True)}
            for entry in source.infolist():
                content = source.read(entry)
                if (rows := parts.get(entry.filename)) is not None:
                    content = _with_rows(content.decode(), list(_row_markup(rows, texts, number, date))).encode()
                target.writestr(entry, content, ZIP_DEFLATED, compresslevel=4)
        return data.getvalue()


def _row_markup(rows: Rows, texts: dict[Text, str], number: str, date: str) -> Iterator[str]:
    for place, row in enumerate(rows, 2):
        cells = []
        for letter, cell in zip(ascii_uppercase[: len(row)], row, strict=True):
            if isinstance(cell, tuple):
                cells.append(f'<c r="{letter}{place}"{texts[cell]}</v></c>')
            elif isinstance(cell, datetime):
                cells.append(f'<c r="{letter}{place}"{date}<v>{(cell - _DAY_ZERO) / _DAY}</v></c>')
            elif cell is not None:
                cells.append(f'<c r="{letter}{place}"{number}<v>{round(cell, 4)}</v></c>')
        yield f'<row r="{place}">{"".join(cells)}</row>'


def _with_rows(sheet: str, rows: Sequence[str]) -> str:
    headings = _LAST_CELL.sub(rf"\g<1>{len(rows) + 1}", sheet[: sheet.index("</row>")])
    return f"{headings}</row>{''.join(rows)}{sheet[sheet.index(_END) :]}"
