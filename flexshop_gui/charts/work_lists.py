"""Work lists for the shop floor. Each machine begins on a page of its own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QRectF, QSizeF

from flexshop_gui.charts.axis import range_text
from flexshop_gui.charts.canvas import Canvas
from flexshop_gui.charts.lettering import Lettering
from flexshop_gui.charts.picture import Heading, plan_title, plan_warning
from flexshop_gui.shop.clock import number_text
from flexshop_gui.shop.plan import Plan

_HEADERS = ("Start", "End", "Job", "Step", "Qty", "Set-up", "Next", "Notes")
_WRAPPING = (2, 3, 6, 7)
"""The columns that give way where the paper is narrow."""
_TICK_WIDTH, _PADDING, _MOST_LINES = 22, 10, 12

Row = list[list[str]]
"""By column, its lines."""


@dataclass(frozen=True, slots=True)
class WorkListPage:
    heading: Heading
    widths: list[float]
    rows: list[Row]

    @property
    def title(self) -> str:
        return self.heading.title

    def paint(self, canvas: Canvas, area: QRectF) -> None:
        theme, lettering = canvas.theme, canvas.lettering
        top, headers = self.heading.paint(canvas, area).top(), [[header] for header in _HEADERS]
        canvas.fill([QRectF(area.left(), top, area.width(), _height(headers, lettering))], theme.closed)
        for row in (headers, *self.rows):
            x, middle = area.left() + _TICK_WIDTH, top + (_PADDING + lettering.line) / 2
            for width, lines in zip(self.widths, row, strict=True):
                for number, line in enumerate(lines):
                    canvas.text(x, middle + number * lettering.line, line, theme.ink, "small")
                x += width
            if row is not headers:
                canvas.outline([QRectF(area.left() + 4, middle - 5, 10, 10)], theme.muted, radius=1.5)
            top += _height(row, lettering)
            canvas.levels(top, area.left(), area.right(), theme.rule)
        if not self.rows:
            canvas.text(area.left() + _TICK_WIDTH, top + lettering.line, "No work is planned.", theme.muted)


def work_list_pages(
    plan: Plan,
    room: QSizeF,
    machines: Sequence[int],
    span: tuple[float, float] | None = None,
    *,
    out_of_date: bool = False,
) -> list[WorkListPage]:
    """Steps that are done are left out, and with a span those that lie wholly outside it."""
    lettering, pages = Lettering(), []
    begin, end = span or (-math.inf, math.inf)
    subtitle = f"Work list  ·  {plan_title(plan)}" + (f"  ·  {range_text(plan.shop.clock, *span)}" if span else "")
    for machine in machines:
        heading = Heading(plan.problem.machines[machine].name, subtitle, plan_warning(plan, out_of_date=out_of_date))
        cells = [_cells(plan, step) for step in plan.queues[machine] if _is_to_do(plan, step, begin, end)]
        widths = _widths(cells, lettering, int(room.width()) - _TICK_WIDTH)
        height = int(room.height()) - heading.height(lettering, int(room.width())) - lettering.line - _PADDING
        sheets: list[list[Row]] = [[]]
        used = 0
        for texts in cells:
            row = [_lines(text, width, lettering) for text, width in zip(texts, widths, strict=True)]
            if sheets[-1] and used + _height(row, lettering) > height:
                sheets.append([])
                used = 0
            sheets[-1].append(row)
            used += _height(row, lettering)
        for number, rows in enumerate(sheets, 1):
            pages.append(WorkListPage(replace(heading, corner=f"Page {number} of {len(sheets)}"), widths, rows))
    return pages


def _is_to_do(plan: Plan, step: int, begin: float, end: float) -> bool:
    actual, at = plan.shop.steps[step].operation.actual, plan.placements[step]
    return (actual is None or actual.end is None) and at.start < end and (at.end > begin or at.start >= begin)


def _cells(plan: Plan, index: int) -> list[str]:
    shop, clock = plan.shop, plan.shop.clock
    step, at = shop.steps[index], plan.placements[index]
    job, operation = plan.problem.jobs[step.job], step.operation
    notes = ["Running"] if step.fact else ["Pinned"] if operation.pin else []
    if shop.due[step.job] < math.inf:
        notes.append(f"Due {clock.time_text(shop.due[step.job])}")
    if plan.lateness[step.job]:
        notes.append(f"Late by {clock.span_text(plan.lateness[step.job])}")
    if index in plan.exceeded_leads:
        notes.append(f"Maximum lead exceeded by {clock.span_text(plan.exceeded_leads[index])}")
    following = "" if step.is_last else plan.problem.machines[plan.placements[index + 1].machine].name
    if step.max_lead < math.inf:
        following += f"\nwithin {clock.span_text(step.max_lead)}" if step.max_lead else "\nat once"
    quantity = operation.units(job.quantity)
    return [
        _time(plan, at.start),
        _time(plan, at.end),
        job.name + (f"\n{job.product}" if job.product and job.product not in job.name else ""),
        f"{step.type}\nstep {step.number} of {len(job.operations)}",
        number_text(quantity),
        clock.span_text(plan.setups[index]) if plan.setups[index] else "",
        following,
        "\n".join(notes),
    ]


def _time(plan: Plan, time: float) -> str:
    text = plan.shop.clock.time_text(time)
    return "\n".join(text.rsplit(" ", 1)) if plan.shop.clock.start else text


def _widths(cells: list[list[str]], lettering: Lettering, room: float) -> list[float]:
    """As much as each needs. If that is too much, the widest of the wrapping columns share what is left."""
    columns = zip(_HEADERS, *cells, strict=True)
    lines = ({line for text in column for line in text.split("\n")} for column in columns)
    widths = [max(lettering.width(line, "small") for line in column) + _PADDING + 1 for column in lines]
    if sum(widths) <= room:
        return [width + (room - sum(widths)) / len(widths) for width in widths]
    left = room - sum(width for column, width in enumerate(widths) if column not in _WRAPPING)
    for count, column in enumerate(sorted(_WRAPPING, key=widths.__getitem__)):
        widths[column] = max(3 * _PADDING, min(widths[column], left / (len(_WRAPPING) - count)))
        left -= widths[column]
    return widths


def _lines(text: str, width: float, lettering: Lettering) -> list[str]:
    lines = [line for part in text.split("\n") if part for line in lettering.wrapped(part, width - _PADDING, "small")]
    return lines if len(lines) <= _MOST_LINES else [*lines[: _MOST_LINES - 1], "…"]


def _height(row: Row, lettering: Lettering) -> int:
    return max(map(len, row)) * lettering.line + _PADDING
