"""What each machine does, in running order."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QStackedWidget

from flexshop_gui.shop.clock import number_text
from flexshop_gui.shop.plan import Plan
from flexshop_gui.ui.document import Document
from flexshop_gui.ui.empty_hint import EmptyHint
from flexshop_gui.ui.plan.cells import span_cell, state_text, time_cell
from flexshop_gui.ui.plan.linked_table import LinkedTable, Row
from flexshop_gui.ui.plan.looks import LazyView
from flexshop_gui.ui.runs.result_table import Cell
from flexshop_gui.ui.selection import Selection
from flexshop_gui.ui.style import GAP, LARGE

_HEADINGS = {
    "Job": "",
    "Step": "",
    "Type": "",
    "Quantity": "The job's quantity",
    "Set-up": "Working time, directly before the start",
    "Start": "",
    "End": "",
    "State": "",
}
_WIDEST_LIST = 220


class WorkListsView(LazyView):
    def __init__(self, document: Document, selection: Selection) -> None:
        super().__init__()
        self._document, self._selection = document, selection
        self._names: list[str] = []
        self._followed: tuple[str | None, int | None] = None, None
        self.machines = QListWidget()
        self.machines.setAccessibleName("Machine")
        self.machines.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.table = LinkedTable("Work list", selection, sortable=False)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.table)
        self._stack.addWidget(EmptyHint("sleep", "This machine has no work in this plan. Choose another."))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(GAP)
        layout.addWidget(self.machines)
        layout.addWidget(self._stack, 1)
        self.machines.currentRowChanged.connect(self._show_list)
        document.plan_changed.connect(self.invalidate)
        selection.changed.connect(self._follow)

    def refresh(self) -> None:
        if (plan := self._document.plan) is None:
            return
        names = [machine.name for machine in plan.problem.machines]
        if names != self._names:
            self._names = names
            self.machines.clear()
            self.machines.addItems(names)
            self.machines.setFixedWidth(min(_WIDEST_LIST, self.machines.sizeHintForColumn(0) + 2 * LARGE))
            self.machines.setCurrentRow(0)
        self._show_list()
        self._follow()

    def _follow(self) -> None:
        """Turns to the selected step's machine, once, so that the planner can still look at the others."""
        plan, chosen = self._document.plan, (self._selection.job, self._selection.number)
        if not self.isVisible():
            self.invalidate()
        elif plan and chosen != self._followed:
            self._followed = chosen
            if (step := self._selection.step_in(plan.shop)) is not None:
                self.machines.setCurrentRow(plan.placements[step].machine)

    def _show_list(self) -> None:
        plan, machine = self._document.plan, self.machines.currentRow()
        if plan and 0 <= machine < len(plan.queues):
            queue, steps = plan.queues[machine], plan.shop.steps
            keys = [(plan.problem.jobs[steps[index].job].name, steps[index].number) for index in queue]
            self.table.show_rows(
                _HEADINGS, keys, lambda row: _row(plan, queue[row]), is_live=self._document.live_plan is not None
            )
            self._stack.setCurrentIndex(0 if queue else 1)


def _row(plan: Plan, index: int) -> Row:
    step, clock = plan.shop.steps[index], plan.shop.clock
    job = plan.problem.jobs[step.job]
    states = (state_text(step, step.operation.actual), "job is late" if plan.lateness[step.job] else "")
    return (
        Cell(job.name),
        Cell(str(step.number), step.number),
        Cell(step.type),
        Cell(number_text(job.quantity or 0), job.quantity or 0),
        span_cell(clock, plan.setups[index]),
        time_cell(clock, plan.placements[index].start),
        time_cell(clock, plan.placements[index].end),
        Cell(", ".join(filter(None, states)), signal="bad" if plan.lateness[step.job] else "muted"),
    )
