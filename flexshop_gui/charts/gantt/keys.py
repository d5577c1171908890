"""The legend of a Gantt chart: only what the plan has."""

from functools import partial

import numpy as np
from PySide6.QtCore import QRectF

from flexshop_gui.charts import marks
from flexshop_gui.charts.canvas import Canvas
from flexshop_gui.charts.gantt.backdrop import paint_down_areas
from flexshop_gui.charts.gantt.bars import paint_setups
from flexshop_gui.charts.gantt.scene import Scene
from flexshop_gui.charts.legend import Key, Legend, closed_sample, mark_sample
from flexshop_gui.charts.lettering import Lettering

_MOST_COLOURS = 60


def gantt_legend(scene: Scene, lettering: Lettering, width: float, most_lines: int) -> Legend:
    """The colours are listed where there is room for them, unless the rows already name them."""
    symbols, colours = _symbol_keys(scene), np.unique(scene.colour[scene.shown]).tolist()
    if len(colours) <= _MOST_COLOURS and scene.rows != scene.colouring:
        keys = [Key(scene.colour_names[index], partial(_colour, index)) for index in colours]
        legend = Legend(keys + symbols, lettering, width)
        if legend.lines <= most_lines:
            return legend
    full = Legend([Key(f"Colour by {scene.colouring}", _colours), *symbols], lettering, width)
    short = Legend(symbols, lettering, width)
    return short if 0 < short.lines < full.lines and most_lines == 1 else full


def _symbol_keys(scene: Scene) -> list[Key]:
    traits, machines = scene.traits, scene.plan.problem.machines
    by_machine, late = scene.rows == "machine", scene.is_late[scene.dated_jobs]
    with_calendar = [machines[machine].calendar is not None for machine in scene.machines]
    keys = [
        (len(scene.setups.step), Key("Set-up", lambda canvas, box: paint_setups(canvas, [box], []))),
        (any(with_calendar) if by_machine else all(with_calendar), Key("Not working", closed_sample)),
        (len(scene.paused.step), Key("Paused", _paused)),
        (
            by_machine and any(traits.downtime[machine] for machine in scene.machines),
            Key("Downtime", lambda canvas, box: paint_down_areas(canvas, [box])),
        ),
        (not late.all(), Key("Due", mark_sample(marks.due))),
        (late.any(), Key("Due, missed", mark_sample(marks.missed_due))),
        (late.any(), Key("Late", _late)),
        (len(scene.overlong_waits.step), Key("Maximum lead exceeded", mark_sample(marks.warning))),
        (traits.pinned[scene.shown].any(), Key("Pinned", mark_sample(marks.pin))),
        (traits.done[scene.shown].any(), Key("Done", mark_sample(marks.done))),
        (traits.running[scene.shown].any(), Key("Running", mark_sample(marks.running))),
        (scene.now is not None, Key("Now", _now)),
    ]
    return [key for present, key in keys if present]


def _colour(index: int, canvas: Canvas, box: QRectF) -> None:
    fill, edge = canvas.theme.bar(index)
    canvas.outline([box], edge, fill, radius=2)


def _colours(canvas: Canvas, box: QRectF) -> None:
    for index in range(3):
        _colour(index, canvas, QRectF(box.left() + 6 * index, box.top(), 6, box.height()))


def _plain_bar(canvas: Canvas, box: QRectF) -> None:
    canvas.outline([box], canvas.theme.hatching, canvas.theme.grid, radius=1.5)


def _paused(canvas: Canvas, box: QRectF) -> None:
    canvas.fill([QRectF(box.left(), box.center().y() - 1, box.width(), 2)], canvas.theme.hatching)
    for left in (box.left(), box.right() - 5):
        _plain_bar(canvas, QRectF(left, box.top(), 5, box.height()))


def _late(canvas: Canvas, box: QRectF) -> None:
    _plain_bar(canvas, box)
    canvas.fill([QRectF(box.left(), box.bottom() - 3, box.width(), 3)], canvas.theme.bad)


def _now(canvas: Canvas, box: QRectF) -> None:
    canvas.fill([QRectF(box.center().x() - 1, box.top(), 2, box.height())], canvas.theme.accent)
