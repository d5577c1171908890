"""The Gantt chart from back to front. The screen, pictures and pages all draw it through here."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QRectF

from flexshop_gui.charts.axis import axis_height, paint_axis, paint_grid, time_ticks
from flexshop_gui.charts.canvas import Canvas
from flexshop_gui.charts.frame import Frame, paint_row_names
from flexshop_gui.charts.gantt import dates
from flexshop_gui.charts.gantt.backdrop import paint_closed_time, paint_downtime
from flexshop_gui.charts.gantt.bars import paint_bars
from flexshop_gui.charts.gantt.scene import Scene
from flexshop_gui.charts.lettering import Lettering
from flexshop_gui.shop.clock import Clock
from flexshop_gui.shop.replanning.matching import converted


def header_height(scene: Scene, lettering: Lettering) -> int:
    return axis_height(lettering) + dates.lane_height(scene, lettering)


def shared_span(scenes: Sequence[Scene], clock: Clock) -> tuple[float, float]:
    """Holds all of these plans, which may differ in start and unit, with a little room at both ends."""
    times = [converted(time, scene.plan.shop.clock, clock) for scene in scenes for time in scene.extent]
    margin = 0.008 * (max(times) - min(times))
    return min(times) - margin, max(times) + 2 * margin


def paint_gantt(
    canvas: Canvas,
    scene: Scene,
    frame: Frame,
    left: float,
    *,
    stressed: dict[int, str] | None = None,
    over_bars: Callable[[], None] | None = None,
) -> None:
    """The names begin at `left`, and the axis stands above the frame. `stressed` gives rows' names a colour."""
    theme, area = canvas.theme, frame.area
    ticks = time_ticks(scene.plan.shop.clock, frame, canvas.lettering)
    rows_area = QRectF(area.left(), area.top(), area.width(), frame.bottom - area.top())
    with canvas.clipped(rows_area):
        paint_closed_time(canvas, scene, frame)
        paint_grid(canvas, frame, ticks)
        paint_downtime(canvas, scene, frame)
    late = {row: theme.bad for row in frame.rows if scene.rows == "job" and scene.is_late[scene.owners[row]]}
    paint_row_names(canvas, frame, left, scene.names, late | (stressed or {}))
    with canvas.clipped(rows_area):
        if scene.rows == "job":
            dates.paint_job_spans(canvas, scene, frame)
        paint_bars(canvas, scene, frame)
        if over_bars:
            over_bars()
        if scene.rows == "job":
            dates.paint_row_dues(canvas, scene, frame)
        dates.paint_now(canvas, scene, frame)
        dates.paint_overlong_waits(canvas, scene, frame)
    paint_axis(canvas, frame, ticks, area.top() - header_height(scene, canvas.lettering))
    dates.paint_due_lane(canvas, scene, frame, left)
    canvas.levels(area.top() - canvas.hair, left, area.right(), theme.rule)
