"""Where times and rows lie on a chart."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QRectF

from flexshop_gui.charts.canvas import Canvas, Floats
from flexshop_gui.charts.lettering import Lettering

Number = TypeVar("Number", float, Floats)
NAME_PADDING = 10


@dataclass(frozen=True)
class Frame:
    area: QRectF
    """The rows without their names and the axis."""
    begin: float
    end: float
    row_height: float
    row_count: int
    scroll: float = 0
    """How much of the rows lies above the area."""
    overhang: float = 0
    """How far shapes may reach beyond the sides, to be clipped there."""

    @cached_property
    def left(self) -> float:
        return self.area.left()

    @cached_property
    def per_unit(self) -> float:
        return self.area.width() / (self.end - self.begin)

    @cached_property
    def rows(self) -> range:
        """Those that can be seen, if only in part."""
        last = math.ceil((self.scroll + self.area.height()) / self.row_height - 1e-6)
        return range(int(self.scroll / self.row_height + 1e-6), min(self.row_count, last))

    @cached_property
    def bottom(self) -> float:
        return min(self.area.bottom(), self.top_of(self.row_count))

    def x(self, time: Number) -> Number:
        return self.left + (time - self.begin) * self.per_unit

    def near_x(self, time: Floats) -> Floats:
        """Held at the sides, since Qt is slow and inexact with shapes that reach far beyond it."""
        return np.minimum(np.maximum(self.x(time), self.left - self.overhang), self.area.right() + self.overhang)

    def time_at(self, x: float) -> float:
        return self.begin + (x - self.area.left()) / self.per_unit

    def top_of(self, row: Number) -> Number:
        return self.area.top() - self.scroll + row * self.row_height

    def middle_of(self, row: Number) -> Number:
        return self.top_of(row) + self.row_height / 2

    def row_at(self, y: float) -> int | None:
        row = math.floor((y - self.area.top() + self.scroll) / self.row_height)
        return row if 0 <= row < self.row_count and self.area.top() <= y <= self.area.bottom() else None


def names_width(lettering: Lettering, names: Sequence[str], most: float) -> int:
    longest = sorted(names, key=len)[-40:]
    widest = max((lettering.width(name, "bold") for name in longest), default=0)
    return math.ceil(max(7 * lettering.size, min(most, widest + 2 * NAME_PADDING + 1)))


def paint_row_names(canvas: Canvas, frame: Frame, left: float, names: Sequence[str], stressed: dict[int, str]) -> None:
    """Also the lines between the rows. Stressed names are bold, in the colour given."""
    area, theme = frame.area, canvas.theme
    room = int(area.left() - left - 2 * NAME_PADDING)
    with canvas.clipped(QRectF(left, area.top(), area.right() - left, area.height() + 1)):
        rows = np.array(frame.rows, dtype=np.float64)
        canvas.levels(frame.top_of(rows + 1), left, area.right(), theme.grid)
        for row in frame.rows:
            colour = stressed.get(row)
            name = canvas.lettering.fitted(names[row], room, "bold" if colour else "body")
            middle = frame.middle_of(row)
            canvas.text(left + NAME_PADDING, middle, name, colour or theme.ink, "bold" if colour else "body")
    canvas.uprights(area.left() - canvas.hair, area.top(), frame.bottom, theme.rule)
