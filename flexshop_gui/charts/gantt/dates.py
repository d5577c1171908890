"""The times that a plan is held against: due dates, maximum leads and "now"."""

import numpy as np
from PySide6.QtCore import QRectF

from flexshop_gui.charts import marks
from flexshop_gui.charts.canvas import Canvas, Floats, boxes
from flexshop_gui.charts.frame import NAME_PADDING, Frame
from flexshop_gui.charts.gantt.bars import bar_height
from flexshop_gui.charts.gantt.scene import Scene
from flexshop_gui.charts.gantt.traits import Indices
from flexshop_gui.charts.lettering import Lettering

_MOST_LEAD_LINES = 150


def lane_height(scene: Scene, lettering: Lettering) -> int:
    """Rows by machine have a lane for the due dates between the axis and the first row."""
    return lettering.line + 4 if scene.rows == "machine" and len(scene.dated_jobs) else 0


def paint_due_lane(canvas: Canvas, scene: Scene, frame: Frame, left: float) -> None:
    theme, lettering, area = canvas.theme, canvas.lettering, frame.area
    height = lane_height(scene, lettering)
    if not height:
        return
    middle, due = area.top() - height / 2, scene.traits.due[scene.dated_jobs]
    canvas.levels(area.top() - height, left, area.right(), theme.grid)
    canvas.text(left + NAME_PADDING, middle, "Due", theme.muted, "small")
    jobs = scene.dated_jobs[(due >= frame.begin) & (due <= frame.end)]
    jobs = jobs[np.lexsort((~scene.is_late[jobs], scene.traits.due[jobs]))]
    xs = frame.x(scene.traits.due[jobs])
    _paint_diamonds(canvas, scene, jobs, xs, np.full(len(xs), middle))
    right, later = area.right(), np.count_nonzero(due > frame.end)
    note = f"{later} later ›"
    if later and xs.max(initial=0) + 8 < right - lettering.width(note, "small") - 4:
        canvas.text(right - 4, middle, note, theme.muted, "small", "right")
        right -= lettering.width(note, "small") + 4
    places, firsts, counts = np.unique(xs, return_index=True, return_counts=True)
    rooms = np.diff(places, append=right + 6) - 16
    for index in np.flatnonzero(rooms >= lettering.size).tolist():
        job = jobs[firsts[index]]
        more = f" +{counts[index] - 1}" if counts[index] > 1 else ""
        for label in (name + more for name in scene.traits.job_labels[job]):
            if lettering.width(label, "small") <= rooms[index]:
                colour = theme.bad if scene.is_late[job] else theme.muted
                canvas.text(places[index] + 8, middle, label, colour, "small")
                break


def paint_job_spans(canvas: Canvas, scene: Scene, frame: Frame) -> None:
    """In rows by job, a line joins the steps and leads on to the due date."""
    rows = np.array(frame.rows, dtype=np.intp)
    steps = [scene.plan.shop.job_steps[job] for job in scene.jobs[rows].tolist()]
    first = frame.near_x(scene.start[[indices[0] for indices in steps]])
    last = frame.near_x(scene.end[[indices[-1] for indices in steps]])
    middles = canvas.snapped(frame.middle_of(rows.astype(np.float64)))
    canvas.fill(boxes(first, middles, last - first, canvas.hair), canvas.theme.hatching)


def paint_row_dues(canvas: Canvas, scene: Scene, frame: Frame) -> None:
    rows = np.array(frame.rows, dtype=np.intp)
    due = scene.traits.due[scene.jobs[rows]]
    seen = (due >= frame.begin) & (due <= frame.end)
    xs, tops = frame.x(due[seen]), frame.top_of(rows[seen].astype(np.float64))
    canvas.fill(boxes(canvas.snapped(xs - 0.5), tops + 6, canvas.hair, frame.row_height - 7), canvas.theme.muted)
    _paint_diamonds(canvas, scene, scene.jobs[rows[seen]], xs, tops + 6)


def paint_overlong_waits(canvas: Canvas, scene: Scene, frame: Frame) -> None:
    waits = scene.overlong_waits
    waits = waits.where((waits.end >= frame.begin) & (waits.begin <= frame.end))
    before, after = scene.row[waits.step], scene.row[waits.step + 1]
    before, after = np.where(before < 0, after, before), np.where(after < 0, before, after)
    seen = (np.maximum(before, after) >= frame.rows.start) & (np.minimum(before, after) < frame.rows.stop)
    left, right = frame.near_x(waits.begin[seen]), frame.near_x(waits.end[seen])
    # Along the top of the bars, where it crosses no label.
    lift = bar_height(frame) / 2 + 1.5
    from_y, to_y = (frame.middle_of(rows[seen].astype(np.float64)) - lift for rows in (before, after))
    to_y = np.where(waits.end[seen] > frame.end, from_y, np.where(to_y < from_y, to_y + 2 * lift, to_y))
    if len(left) <= _MOST_LEAD_LINES:
        for x, y, next_x, next_y in np.column_stack((left, from_y, right, to_y)).tolist():
            canvas.line([(x, y), (next_x, y), (next_x, next_y)], canvas.theme.bad, 1.4, dashed=True)
    canvas.marks(marks.warning, left, from_y + 5)


def paint_now(canvas: Canvas, scene: Scene, frame: Frame) -> None:
    now, theme = scene.now, canvas.theme
    if now is not None and frame.begin <= now <= frame.end:
        x, top = round(frame.x(now)), frame.area.top()
        canvas.fill([QRectF(x - 1, top, 2, frame.bottom - top)], theme.accent)
        canvas.polygon([(x - 5, top), (x + 5, top), (x, top + 7)], theme.accent)


def _paint_diamonds(canvas: Canvas, scene: Scene, jobs: Indices, xs: Floats, ys: Floats) -> None:
    for mark, chosen in ((marks.due, ~scene.is_late[jobs]), (marks.missed_due, scene.is_late[jobs])):
        apart = np.unique(xs[chosen] // 4 + 1e6 * np.rint(ys[chosen]), return_index=True)[1]
        canvas.marks(mark, xs[chosen][apart], ys[chosen][apart])
