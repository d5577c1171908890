"""A legend that flows over as many lines as it needs."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF

from flexshop_gui.charts.canvas import Canvas, Mark
from flexshop_gui.charts.lettering import Lettering

Sample = Callable[[Canvas, QRectF], None]
_SAMPLE_WIDTH, _SAMPLE_HEIGHT, _TEXT_OFFSET, _GAP = 18, 12, 23, 16


class Key(NamedTuple):
    label: str
    sample: Sample


def mark_sample(mark: Mark) -> Sample:
    return lambda canvas, box: mark(canvas, box.center().x(), box.center().y())


def closed_sample(canvas: Canvas, box: QRectF) -> None:
    canvas.outline([box], canvas.theme.rule, canvas.theme.closed, radius=1)


class Legend:
    def __init__(self, keys: Sequence[Key], lettering: Lettering, width: float) -> None:
        self._line_height = lettering.line + 4
        self._placed: list[tuple[Key, float, int]] = []
        x, line = 0.0, 0
        for key in keys:
            label = lettering.fitted(key.label, int(width - _TEXT_OFFSET), "small")
            room = _TEXT_OFFSET + lettering.width(label, "small")
            if x and x + room > width:
                x, line = 0.0, line + 1
            self._placed.append((Key(label, key.sample), x, line))
            x += room + _GAP
        self.lines = line + 1 if keys else 0
        self.height = self.lines * self._line_height

    def paint(self, canvas: Canvas, left: float, top: float) -> None:
        for key, x, line in self._placed:
            middle = round(top + (line + 0.5) * self._line_height)
            key.sample(canvas, QRectF(round(left + x), middle - _SAMPLE_HEIGHT / 2, _SAMPLE_WIDTH, _SAMPLE_HEIGHT))
            canvas.text(left + x + _TEXT_OFFSET, middle, key.label, canvas.theme.muted, "small")
