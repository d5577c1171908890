"""What lies behind the bars: the time in which machines do not work."""

from itertools import groupby

import numpy as np
from PySide6.QtCore import QRectF

from flexshop_gui.charts.canvas import Canvas, Floats, boxes
from flexshop_gui.charts.frame import Frame
from flexshop_gui.charts.gantt.scene import Scene

_LEAST_WIDTH = 0.7


def paint_closed_time(canvas: Canvas, scene: Scene, frame: Frame) -> None:
    """Rows by job are shaded where no machine works."""
    calendars = scene.traits.calendar[scene.machines].tolist()
    if scene.rows == "job":
        if calendars and min(calendars) >= 0:
            _shade(canvas, frame, frame.rows, *_breaks(scene, set(calendars), frame))
        return
    breaks = {calendar: _breaks(scene, {calendar}, frame) for calendar in {calendars[row] for row in frame.rows} - {-1}}
    for calendar, group in groupby(frame.rows, key=calendars.__getitem__):
        rows = list(group)
        if calendar >= 0:
            _shade(canvas, frame, range(rows[0], rows[-1] + 1), *breaks[calendar])


def paint_downtime(canvas: Canvas, scene: Scene, frame: Frame) -> None:
    areas = []
    for row in frame.rows if scene.rows == "machine" else ():
        for begin, end in scene.traits.downtime[scene.owners[row]]:
            if begin < frame.end and end > frame.begin:
                left, right = canvas.snapped(frame.near_x(np.array([begin, end]))).tolist()
                areas.append(QRectF(left, frame.top_of(row) + 1, max(1, right - left), frame.row_height - 1))
    paint_down_areas(canvas, areas)


def paint_down_areas(canvas: Canvas, areas: list[QRectF]) -> None:
    theme = canvas.theme
    canvas.fill(areas, theme.tint(theme.bad, 0.1))
    for falling in (False, True):
        canvas.hatch(areas, theme.tint(theme.bad, 0.42), falling=falling)


def _breaks(scene: Scene, calendars: set[int], frame: Frame) -> tuple[Floats, Floats]:
    """The left and right edges of the time in which none of these works."""
    periods = [scene.traits.periods(calendar, frame.end) for calendar in calendars]
    begins = np.concatenate([(0.0,), *(closes for _, closes in periods)])
    ends = np.concatenate([*(opens for opens, _ in periods), (np.inf,)])
    # In sorted order, a close before the next opening is a moment when all have closed.
    begins.sort()
    ends.sort()
    seen = (ends > frame.begin) & (begins < frame.end) & ((ends - begins) * frame.per_unit >= _LEAST_WIDTH)
    return frame.near_x(begins[seen]), frame.near_x(ends[seen])


def _shade(canvas: Canvas, frame: Frame, rows: range, left: Floats, right: Floats) -> None:
    canvas.fill(boxes(left, frame.top_of(rows.start), right - left, len(rows) * frame.row_height), canvas.theme.closed)
