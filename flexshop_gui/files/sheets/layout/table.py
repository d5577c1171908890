"""A sheet's table, with the meaning of each column."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from flexshop_gui.files.sheets.formats.sheet import Cell, Sheet


@dataclass(frozen=True, slots=True)
class Column:
    index: int
    heading: str
    key: str
    """Names it in a TableChoice."""
    field: str = ""
    """Empty for a column that is left out."""
    remark: str = ""
    """What the heading says after the name, or the row of units below it."""
    unit: str | None = None
    rank: int = 0
    """Of two columns for one field, the lower is the likelier."""

    @property
    def name(self) -> str:
        """The heading without a remark in brackets."""
        return re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", self.heading) if self.remark else self.heading


@dataclass(frozen=True, eq=False)
class Table:
    sheet: Sheet
    header_row: int
    body: tuple[int, ...]
    """The sheet's filled rows below the headings."""
    role: str
    """Empty for a sheet that is left out."""
    columns: tuple[Column, ...]

    @cached_property
    def fields(self) -> set[str]:
        return {column.field for column in self.columns if column.field}

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(column.key for column in self.columns)

    def column(self, field: str) -> Column | None:
        return next((column for column in self.columns if column.field == field), None)

    def cells(self, column: Column, most: int | None = None) -> Iterator[tuple[int, Cell]]:
        """The filled ones, with their rows."""
        rows, index = self.sheet.rows, column.index
        return islice(((row, rows[row][index]) for row in self.body if index in rows[row]), most)
