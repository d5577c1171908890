"""The orders with their due dates, planned ends and slack, the late ones first."""

import math
from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QVBoxLayout

from flexshop_gui.shop.clock import number_text
from flexshop_gui.shop.plan import Plan
from flexshop_gui.ui.document import Document
from flexshop_gui.ui.plan.cells import time_cell
from flexshop_gui.ui.plan.linked_table import Lazy, LinkedTable, Row
from flexshop_gui.ui.plan.looks import LazyView
from flexshop_gui.ui.runs.result_table import Cell
from flexshop_gui.ui.selection import Selection

_HEADINGS = {
    "Job": "",
    "Product": "",
    "Quantity": "",
    "Priority": "The higher, the more its lateness counts",
    "Starts": "When its first operation starts",
    "Planned end": "The date that you can promise",
    "Due": "",
    "Slack": "The time from the planned end to the due date; negative where the job is late",
    "State": "",
}


class OrdersView(LazyView):
    def __init__(self, document: Document, selection: Selection) -> None:
        super().__init__()
        self._document = document
        self.table = LinkedTable("Orders", selection)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        document.plan_changed.connect(self.invalidate)

    def refresh(self) -> None:
        if plan := self._document.plan:
            jobs = sorted(range(len(plan.lateness)), key=partial(_urgency, plan))
            keys = [(plan.problem.jobs[job].name, None) for job in jobs]
            self.table.results.quick_keys = _time_keys(plan, jobs)
            self.table.show_rows(
                _HEADINGS, keys, lambda row: _row(plan, jobs[row]), is_live=self._document.live_plan is not None
            )
            self.table.setColumnHidden(1, not any(job.product for job in plan.problem.jobs))


def _urgency(plan: Plan, job: int) -> tuple[float, float]:
    return plan.shop.due[job] - plan.job_end(job), plan.job_end(job)


def _time_keys(plan: Plan, jobs: list[int]) -> dict[int, Callable[[int], float]]:
    keys: dict[str, Callable[[int], float]] = {
        "Starts": lambda row: plan.placements[plan.shop.job_steps[jobs[row]][0]].start,
        "Planned end": lambda row: plan.job_end(jobs[row]),
        "Due": lambda row: plan.shop.due[jobs[row]],
        "Slack": lambda row: _urgency(plan, jobs[row])[0],
    }
    return {column: keys[title] for column, title in enumerate(_HEADINGS) if title in keys}


def _row(plan: Plan, index: int) -> Row:
    """Cell by cell, because sorting looks at one column of every row."""
    shop, job, clock = plan.shop, plan.problem.jobs[index], plan.shop.clock
    slack, signal = shop.due[index] - plan.job_end(index), "bad" if plan.lateness[index] > 0 else None
    cells: tuple[Callable[[], Cell], ...] = (
        lambda: Cell(job.name),
        lambda: Cell(job.product or ""),
        lambda: Cell(number_text(job.quantity or 0), job.quantity or 0),
        lambda: Cell(number_text(job.priority), job.priority),
        lambda: time_cell(clock, plan.placements[shop.job_steps[index][0]].start),
        lambda: time_cell(clock, plan.job_end(index)),
        lambda: time_cell(clock, shop.due[index]),
        lambda: Cell(clock.span_text(slack), slack, signal) if slack < math.inf else Cell(""),
        lambda: Cell(_state(plan, index), signal=signal),
    )
    return Lazy(len(cells), lambda column: cells[column]())


def _state(plan: Plan, index: int) -> str:
    shop = plan.shop
    first, last = (shop.steps[shop.job_steps[index][end]] for end in (0, -1))
    standing = "late" if plan.lateness[index] > 0 else "on time" if shop.due[index] < math.inf else "no due date"
    is_done = last.operation.actual is not None and last.operation.actual.end is not None
    return standing + (", done" if is_done else ", started" if first.fact else "")
