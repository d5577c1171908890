"""The window's commands for pictures and paper."""

import math
import threading
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QWidget

from flexshop_gui.charts.formats import image_of, save_pages, save_picture
from flexshop_gui.charts.load import LoadChart, LoadPicture
from flexshop_gui.charts.paper import page_room
from flexshop_gui.charts.picture import plan_title
from flexshop_gui.shop.plan import Plan
from flexshop_gui.shop.wording.counting import counted
from flexshop_gui.shop.wording.round_numbers import midnight_before, round_step
from flexshop_gui.ui.document import Document
from flexshop_gui.ui.exporting.dialog import Destination, ExportDialog
from flexshop_gui.ui.exporting.order import Order
from flexshop_gui.ui.exporting.pictures import FILE_KINDS, save_made_picture
from flexshop_gui.ui.exporting.printing import choose_printer, print_order
from flexshop_gui.ui.exporting.running import RunningExport
from flexshop_gui.ui.file_dialogs import choose_file_to_save
from flexshop_gui.ui.gantt.view import GanttView
from flexshop_gui.ui.plain_text import show_message


class ExportController(QObject):
    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window

    def export_picture(self) -> None:
        self._ask(for_printer=False)

    def print_plan(self) -> None:
        self._ask(for_printer=True)

    def print_work_lists(self) -> None:
        self._ask(for_printer=True, work_lists=True)

    def copy_picture(self) -> None:
        if order := self._order():
            self._copy(order)

    def export_load_chart(self) -> None:
        if order := self._order():
            name = f"{plan_title(order.plan)} load"
            save_made_picture(self._window, name, lambda: LoadPicture(LoadChart(order.plan), order.out_of_date))

    def _order(self) -> Order | None:
        """The whole plan, with the rows and colours that it has on screen."""
        plan = self._document.plan
        if plan is None:
            show_message(self._window, "No plan yet", "There is no plan to export or print. Press Solve to make one.")
            return None
        order, view = Order(plan, self._document.is_out_of_date), self._view(plan)
        return replace(order, rows=view.rows, colouring=view.colouring) if view else order

    def _view(self, plan: Plan) -> GanttView | None:
        views = self._window.findChildren(GanttView)
        return next((view for view in views if view.plan is plan and view.isVisible()), None)

    def _ask(self, *, for_printer: bool, work_lists: bool = False) -> None:
        if order := self._order():
            view = self._view(order.plan)
            seen = view.time_range() if view and view.is_zoomed else (order.plan.shop.now, order.plan.figures.makespan)
            base = replace(order, work_lists=work_lists)
            dialog = ExportDialog(base, _rounded(order.plan, *seen), self._window, for_printer=for_printer)
            dialog.chosen.connect(lambda chosen, destination: self._send(dialog, chosen, destination))
            dialog.finished.connect(dialog.deleteLater)
            dialog.open()

    def _send(self, dialog: ExportDialog, order: Order, destination: Destination) -> None:
        if destination == "clipboard":
            self._copy(order)
        elif destination == "printer":
            if (printer := choose_printer(dialog, order)) is None:
                return
            RunningExport(self._window, "Printing…", lambda stop: print_order(order, printer, stop), _printed)
        else:
            name = plan_title(order.plan) + " work lists" * order.work_lists
            kinds = {kind: endings for kind, endings in FILE_KINDS.items() if order.suffix in endings}
            others = {} if order.work_lists else FILE_KINDS
            if (path := choose_file_to_save(dialog, dialog.windowTitle(), name, kinds | others)) is None:
                return
            doing, done = f"Exporting {path.name}…", f"Exported {path}"
            RunningExport(self._window, doing, lambda stop: _save(order, path, stop), lambda _: done)
        dialog.accept()

    def _copy(self, order: Order) -> None:
        RunningExport(self._window, "Copying the picture…", lambda _: image_of(order.sheet(), order.dpi), _copied)


def _save(order: Order, path: Path, stop: threading.Event) -> None:
    if order.paper and path.suffix.lower() == ".pdf":
        save_pages(order.pages(page_room(order.paper.layout())), order.paper, path, stop)
    else:
        save_picture(order.sheet(), path, order.dpi, stop)


def _copied(image: QImage) -> str:
    QGuiApplication.clipboard().setImage(image)
    return "Copied the picture of the plan"


def _printed(pages: int) -> str:
    return f"Sent {counted(pages, 'page')} to the printer"


def _rounded(plan: Plan, begin: float, end: float) -> tuple[float, float]:
    """Outwards: to whole days, or to whole hours or round numbers where days will not do."""
    clock, zero = plan.shop.clock, 0.0
    if clock.start is None:
        begin, step = max(0.0, begin), round_step(max(end - begin, 1e-3) / 50)
    else:
        zero = midnight_before(clock)
        step = clock.day if end - begin >= clock.day else clock.day / 24
    first = math.floor((begin - zero) / step)
    return zero + first * step, zero + max(first + 1, math.ceil((end - zero) / step)) * step
