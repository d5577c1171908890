"""A Gantt chart with its title, figures and legend, whole or in part."""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QRectF

from flexshop_gui.charts.axis import range_text
from flexshop_gui.charts.canvas import Canvas
from flexshop_gui.charts.frame import Frame, names_width
from flexshop_gui.charts.gantt.chart import header_height, paint_gantt, shared_span
from flexshop_gui.charts.gantt.keys import gantt_legend
from flexshop_gui.charts.gantt.scene import Scene
from flexshop_gui.charts.legend import Legend
from flexshop_gui.charts.lettering import Lettering
from flexshop_gui.charts.picture import SECTION_GAP, Heading, plan_title, plan_warning
from flexshop_gui.shop.plan import Plan

LEAST_ROW_HEIGHT = 20
_TALLEST_ROW = 72
_LEAST_WIDTH, _MOST_WIDTH = 1160, 4760
_LEGEND_LINES = 4


@dataclass(frozen=True, slots=True)
class GanttPicture:
    scene: Scene
    heading: Heading
    begin: float
    end: float
    rows: range
    tallest_row: float = _TALLEST_ROW
    indent: int = 0
    """The least width of the names, so that charts under one another share an axis."""
    legend: Legend | None = None
    """Pages share one."""

    @classmethod
    def of(cls, scene: Scene, span: tuple[float, float] | None = None, *, out_of_date: bool = False) -> "GanttPicture":
        plan = scene.plan
        parts = [figures_text(plan)]
        if span or plan.shop.clock.start:
            parts.append("Shown: " * bool(span) + range_text(plan.shop.clock, *(span or _working_span(scene))))
        if len(scene.machines) < len(plan.problem.machines):
            parts.append(f"{len(scene.machines)} of {len(plan.problem.machines)} machines")
        heading = Heading(plan_title(plan), "  ·  ".join(parts), plan_warning(plan, out_of_date=out_of_date))
        return cls(scene, heading, *(span or shared_span([scene], plan.shop.clock)), range(len(scene.names)))

    @property
    def title(self) -> str:
        return self.heading.title

    def labelled_width(self, lettering: Lettering) -> float:
        """The width of the time axis at which most bars have room for a label."""
        scene = self.scene
        bars = scene.bars.where((scene.bars.end > self.begin) & (scene.bars.begin < self.end))
        longest = np.zeros(len(scene.start))
        np.maximum.at(longest, scene.work.step, scene.work.end - scene.work.begin)
        steps = bars.step[longest[bars.step] > 0]
        steps = steps[:: len(steps) // 500 + 1]
        needed = [
            min(3.3 * lettering.size, lettering.width(scene.short_label(step), "small")) + 5 for step in steps.tolist()
        ]
        return float(np.percentile(needed / longest[steps], 80)) * (self.end - self.begin) if needed else 0.0

    def names_width(self, lettering: Lettering, width: float) -> int:
        return max(self.indent, names_width(lettering, self.scene.names, max(0.25 * width, 140)))

    def with_legend(self, lettering: Lettering, width: float) -> "GanttPicture":
        return replace(self, legend=self._legend(lettering, width))

    def trimmings(self, lettering: Lettering, width: float) -> float:
        """The height of everything but the rows."""
        above = self.heading.height(lettering, width) + header_height(self.scene, lettering)
        return above + SECTION_GAP + self._legend(lettering, width).height

    def best_width(self, lettering: Lettering) -> float:
        wanted = self.labelled_width(lettering) + self.names_width(lettering, _LEAST_WIDTH)
        return min(_MOST_WIDTH, max(_LEAST_WIDTH, wanted))

    def best_height(self, lettering: Lettering, width: float) -> float:
        count = len(self.rows)
        row_height = 44 if count <= 16 else 30 if count <= 200 else 24
        return self.trimmings(lettering, width) + max(1, count) * row_height

    def paint(self, canvas: Canvas, area: QRectF) -> None:
        lettering, width = canvas.lettering, area.width()
        room = area.height() - self.trimmings(lettering, width)
        row_height = max(1, min(self.tallest_row, room // max(1, len(self.rows))))
        top = self.heading.paint(canvas, area).top() + header_height(self.scene, lettering)
        indent = self.names_width(lettering, width)
        rows_area = QRectF(area.left() + indent, top, width - indent, row_height * len(self.rows))
        frame = Frame(rows_area, self.begin, self.end, row_height, self.rows.stop, self.rows.start * row_height)
        paint_gantt(canvas, self.scene, frame, area.left())
        self._legend(lettering, width).paint(canvas, area.left(), rows_area.bottom() + SECTION_GAP)

    def _legend(self, lettering: Lettering, width: float) -> Legend:
        return self.legend or gantt_legend(self.scene, lettering, width, _LEGEND_LINES)


def figures_text(plan: Plan) -> str:
    figures, clock = plan.figures, plan.shop.clock
    parts = [f"Makespan {clock.span_text(figures.makespan)}"]
    if any(job.due is not None for job in plan.problem.jobs):
        parts.append(f"Late jobs {figures.late_jobs} of {len(plan.problem.jobs)}")
        parts.append(f"Tardiness {clock.span_text(figures.tardiness)}")
    if figures.setup_time:
        parts.append(f"Set-up {100 * figures.setup_share:.0f} %")
    return "  ·  ".join(parts)


def _working_span(scene: Scene) -> tuple[float, float]:
    bars = scene.bars
    return (float(bars.begin.min()), float(bars.end.max())) if len(bars.step) else scene.extent
