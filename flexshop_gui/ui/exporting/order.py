"""What the planner has chosen to export or print, as plain values."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QSizeF

from flexshop_gui.charts.formats import Sheet
from flexshop_gui.charts.gantt.pages import gantt_pages
from flexshop_gui.charts.gantt.picture import GanttPicture
from flexshop_gui.charts.gantt.scene import Colouring, Rows, Scene
from flexshop_gui.charts.paper import Paper
from flexshop_gui.charts.picture import Page
from flexshop_gui.charts.work_lists import work_list_pages
from flexshop_gui.shop.plan import Plan


@dataclass(frozen=True, slots=True)
class Order:
    plan: Plan
    out_of_date: bool = False
    work_lists: bool = False
    """In place of the chart."""
    suffix: str = ".png"
    span: tuple[float, float] | None = None
    machines: tuple[int, ...] | None = None
    rows: Rows = "machine"
    colouring: Colouring = "job"
    width: int | None = None
    height: int | None = None
    dpi: int | None = None
    paper: Paper | None = None
    """With it, the result is pages and not one picture."""
    across: int | None = None
    overview: bool = False

    def sheet(self) -> Sheet:
        return Sheet(self._picture(), self.width, self.height)

    def pages(self, room: QSizeF) -> Sequence[Page]:
        if self.work_lists:
            machines = range(len(self.plan.queues)) if self.machines is None else self.machines
            return work_list_pages(self.plan, room, machines, self.span, out_of_date=self.out_of_date)
        return gantt_pages(self._picture(), room, across=self.across, overview=self.overview)

    def _picture(self) -> GanttPicture:
        scene = Scene(self.plan, self.rows, self.colouring, self.machines)
        return GanttPicture.of(scene, self.span, out_of_date=self.out_of_date)
