"""A step on its way to another time or machine: where it would land, and how that looks."""

import math

from PySide6.QtCore import QPointF, QRectF

from flexshop_gui.charts.canvas import Canvas
from flexshop_gui.charts.frame import Frame
from flexshop_gui.charts.gantt.bars import RADIUS, bar_box
from flexshop_gui.charts.gantt.scene import Scene
from flexshop_gui.charts.theme import Theme
from flexshop_gui.shop.wording.round_numbers import clock_step, midnight_before, round_step
from flexshop_gui.ui.style import GAP

_SNAP_PIXELS = 7
_GRID_PIXELS = 3
_NOTE_WIDTH = 360


class Drag:
    def __init__(self, scene: Scene, step: int, grabbed_at: float) -> None:
        self.scene, self.step = scene, step
        self._origin = scene.plan.placements[step]
        self.machine, self.start = self._origin.machine, self._origin.start
        self._grip = grabbed_at - self.start
        self._durations = scene.plan.shop.steps[step].durations
        self.verdict: tuple[str, bool] | None = None

    @property
    def has_moved(self) -> bool:
        return (self.machine, self.start) != (self._origin.machine, self._origin.start)

    def move(self, frame: Frame, point: QPointF, *, snap: bool) -> bool:
        """Whether it would now land elsewhere."""
        before = self.machine, self.start
        if self.scene.rows == "machine":
            row = frame.row_at(min(max(point.y(), frame.area.top()), frame.bottom - 1))
            self.machine = self.machine if row is None else self.scene.owners[row]
        wanted = frame.time_at(min(max(point.x(), frame.area.left()), frame.area.right())) - self._grip
        self.start = max(self.scene.plan.shop.now, self._snapped(frame, wanted) if snap else wanted)
        return (self.machine, self.start) != before

    def stressed_rows(self, theme: Theme) -> dict[int, str]:
        if self.scene.rows == "job":
            return {self._row(): theme.ink}
        return {int(self.scene.row_of_owner[machine]): theme.good for machine in self._durations}

    def paint_targets(self, canvas: Canvas, frame: Frame) -> None:
        theme, able = canvas.theme, self.stressed_rows(canvas.theme)
        for row in frame.rows:
            lane = QRectF(frame.area.left(), frame.top_of(row), frame.area.width(), frame.row_height)
            canvas.fill([lane], *((theme.good, 0.13) if row in able else (theme.paper, 0.72)))
        origin = bar_box(frame, int(self.scene.row[self.step]), self._origin.start, self._origin.end)
        canvas.fill([origin], theme.paper, 0.7)

    def paint_ghost(self, canvas: Canvas, frame: Frame) -> None:
        theme, scene = canvas.theme, self.scene
        text, allowed = self.verdict or ("", True)
        colour = theme.accent if allowed and self.machine in self._durations else theme.bad
        box = bar_box(frame, self._row(), self.start, self._end())
        with canvas.clipped(frame.area):
            canvas.line([(box.left(), frame.area.top()), (box.left(), frame.bottom)], colour, dashed=True)
            canvas.outline([box], colour, theme.bar(int(scene.colour[self.step]))[0], width=2, radius=RADIUS)
            label = scene.short_label(self.step)
            if canvas.lettering.width(label, "small") + 4 <= box.width():
                canvas.text(box.center().x(), box.center().y(), label, theme.ink, "small", "centre")
        place = f"{scene.plan.problem.machines[self.machine].name}, {scene.plan.shop.clock.time_text(self.start)}"
        _paint_note(canvas, frame, box, place, text, colour)

    def _row(self) -> int:
        scene = self.scene
        return int(scene.row_of_owner[self.machine] if scene.rows == "machine" else scene.row[self.step])

    def _end(self) -> float:
        if self.machine in self._durations:
            end = self.scene.plan.shop.working[self.machine].after(self.start, self._durations[self.machine])
            if end < math.inf:
                return end
        return self.start + self._origin.end - self._origin.start

    def _snapped(self, frame: Frame, wanted: float) -> float:
        """To a time that means something if one is near, otherwise to a round time."""
        nearest = min(self._anchors(wanted, _SNAP_PIXELS / frame.per_unit), key=lambda at: abs(at - wanted))
        if abs(nearest - wanted) * frame.per_unit <= _SNAP_PIXELS:
            return nearest
        clock, least = self.scene.plan.shop.clock, _GRID_PIXELS / frame.per_unit
        if clock.start is None:
            grid, zero = round_step(least), 0.0
        else:
            grid = clock_step(least * clock.unit_seconds) / clock.unit_seconds
            zero = midnight_before(clock)
        return round(zero + round((wanted - zero) / grid) * grid, 9)

    def _anchors(self, wanted: float, reach: float) -> list[float]:
        plan, shop = self.scene.plan, self.scene.plan.shop
        step, working = shop.steps[self.step], shop.working[self.machine]
        anchors = [self._origin.start, step.earliest]
        if step.number > 1:
            anchors.append(plan.placements[self.step - 1].end + shop.steps[self.step - 1].min_lead)
        for other in plan.queues[self.machine]:
            if other != self.step and plan.placements[other].end <= wanted + reach:
                setup = shop.setup(self.machine, shop.steps[other], step)
                anchors.append(working.after(plan.placements[other].end, setup))
        return anchors + [begin for begin, _ in working.periods(wanted - 2 * reach, wanted + reach)]


def _paint_note(canvas: Canvas, frame: Frame, beside: QRectF, title: str, text: str, colour: str) -> None:
    lettering, theme, area = canvas.lettering, canvas.theme, frame.area
    room = int(min(_NOTE_WIDTH, area.width() - 3 * GAP))
    title = lettering.fitted(title, room, "bold")
    lines = [line for paragraph in text.splitlines() for line in lettering.wrapped(paragraph, room)]
    width = math.ceil(max([lettering.width(title, "bold"), *map(lettering.width, lines)])) + 2 * GAP
    height = (len(lines) + 1) * lettering.line + GAP + 2
    left = round(max(area.left(), min(beside.left(), area.right() - width - 2)))
    below = beside.bottom() + GAP
    top = below if below + height <= area.bottom() else max(0, beside.top() - GAP - height)
    canvas.outline([QRectF(left, top, width, height)], colour, theme.paper, radius=RADIUS + 1)
    middle = top + GAP / 2 + 1 + lettering.line / 2
    canvas.text(left + GAP, middle, title, colour, "bold")
    for number, line in enumerate(lines, 1):
        canvas.text(left + GAP, middle + number * lettering.line, line, theme.ink)
