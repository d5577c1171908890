"""The selected job's path and a chain of other steps, lifted out of the chart."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QRectF

from flexshop_gui.charts.canvas import Canvas
from flexshop_gui.charts.frame import Frame
from flexshop_gui.charts.gantt.bars import RADIUS, bar_box, paint_bars
from flexshop_gui.charts.gantt.dates import lane_height
from flexshop_gui.charts.gantt.scene import Scene
from flexshop_gui.charts.theme import Theme

_VEIL = 0.55
_MOST_LINKS = 120


def stressed_rows(theme: Theme, scene: Scene, job: int | None) -> dict[int, str]:
    if job is None:
        return {}
    colour = theme.bad if scene.rows == "job" and scene.is_late[job] else theme.ink
    return {int(scene.row[step]): colour for step in scene.plan.shop.job_steps[job]}


def paint_highlights(
    canvas: Canvas, scene: Scene, frame: Frame, job: int | None, step: int | None, chain: Sequence[int]
) -> None:
    theme = canvas.theme
    path = [] if job is None else list(scene.plan.shop.job_steps[job])
    chain = [index for index in chain if index < len(scene.start)]
    if not path and not chain:
        return
    canvas.fill([frame.area], theme.paper, _VEIL)
    _paint_links(canvas, scene, frame, path)
    lifted = np.zeros(len(scene.start), dtype=np.bool_)
    lifted[path + chain] = True
    paint_bars(canvas, scene, frame, lifted)
    for steps, colour in (({*chain} - {*path}, theme.warning), (path, theme.accent)):
        areas = _boxes(scene, frame, list(steps), 1)
        canvas.outline(areas, colour, width=1.5, radius=RADIUS if len(areas) <= _MOST_LINKS else 0)
    if step is not None:
        canvas.outline(_boxes(scene, frame, [step], 3), theme.ink, width=2, radius=RADIUS + 2)


def paint_selected_due(canvas: Canvas, scene: Scene, frame: Frame, job: int) -> None:
    due, theme = scene.plan.shop.due[job], canvas.theme
    if scene.rows == "machine" and frame.begin <= due <= frame.end:
        x, top = frame.x(due), frame.area.top() - lane_height(scene, canvas.lettering) / 2
        colour = theme.bad if scene.is_late[job] else theme.accent
        canvas.line([(x, top), (x, frame.bottom)], colour, 1.3, dashed=True)
        canvas.polygon([(x, top - 7), (x + 7, top), (x, top + 7), (x - 7, top)], colour, theme.paper)


def _boxes(scene: Scene, frame: Frame, steps: list[int], margin: float) -> list[QRectF]:
    seen = scene.visible(scene.work.where(np.isin(scene.work.step, steps)), frame)
    rows = scene.row[seen.step].tolist()
    areas = (bar_box(frame, *place) for place in zip(rows, seen.begin.tolist(), seen.end.tolist(), strict=True))
    return [area.adjusted(-margin, -margin, margin, margin) for area in areas]


def _paint_links(canvas: Canvas, scene: Scene, frame: Frame, path: list[int]) -> None:
    colour = canvas.theme.accent
    seen = [(a, b) for a, b in pairwise(path) if scene.start[b] >= frame.begin and scene.end[a] <= frame.end]
    for before, after in seen if len(seen) <= _MOST_LINKS else ():
        x, next_x = frame.near_x(np.array([scene.end[before], scene.start[after]])).tolist()
        y, next_y = (frame.middle_of(float(scene.row[step])) for step in (before, after))
        roomy = next_x - x >= 14
        turn = next_x - 10 if roomy else (x + next_x) / 2
        canvas.line([(x, y), (turn, y), (turn, next_y), (next_x, next_y)], colour, 1.5)
        if roomy:
            canvas.polygon([(next_x - 1, next_y), (next_x - 7, next_y - 4), (next_x - 7, next_y + 4)], colour)
