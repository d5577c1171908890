"""The bars of a Gantt chart: set-ups, work, pauses, labels and the marks on them."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from flexshop_gui.charts import marks
from flexshop_gui.charts.canvas import Areas, Canvas, Floats, boxes
from flexshop_gui.charts.frame import Frame
from flexshop_gui.charts.gantt.scene import Pieces, Scene
from flexshop_gui.charts.gantt.traits import Flags, Indices, Label
from flexshop_gui.charts.lettering import Lettering
from flexshop_gui.charts.theme import BAR_COLOUR_COUNT, Theme, mixed

RADIUS = 3
_MOST_ROUNDED = 300
_LEAST_OUTLINED = 5
_LEAST_PAUSED = 4 * _LEAST_OUTLINED
_MARK_ROOM = 13


class Shapes(NamedTuple):
    step: Indices
    left: Floats
    top: Floats
    width: Floats

    def where(self, chosen: Flags | Indices) -> "Shapes":
        return Shapes(self.step[chosen], self.left[chosen], self.top[chosen], self.width[chosen])

    def boxes(self, height: float, lowered: float = 0) -> Floats:
        return boxes(self.left, self.top + lowered, self.width, height)


def bar_height(frame: Frame) -> int:
    return max(2, round(min(0.74 * frame.row_height, 40)))


def bar_box(frame: Frame, row: int, begin: float, end: float) -> QRectF:
    left, right = frame.near_x(np.array([begin, end])).round().tolist()
    height = bar_height(frame)
    return QRectF(left, round(frame.middle_of(row) - height / 2), max(2, right - left), height)


def paint_setups(canvas: Canvas, wide: Areas, narrow: Areas) -> None:
    theme = canvas.theme
    canvas.fill(narrow, theme.rule)
    canvas.fill(wide, theme.tint(theme.hatching, 0.12))
    canvas.hatch(wide, theme.hatching)


def paint_bars(canvas: Canvas, scene: Scene, frame: Frame, only: Flags | None = None) -> None:
    """`only` picks steps."""
    theme, height = canvas.theme, bar_height(frame)

    def shapes_of(pieces: Pieces) -> Shapes:
        return _shapes(canvas, scene, frame, pieces if only is None else pieces.where(only[pieces.step]))

    paused, waiting = shapes_of(scene.paused), shapes_of(scene.paused_setups)
    canvas.fill(waiting.boxes(1, height // 2), theme.hatching)
    setups, inset = _with_clear_slivers(shapes_of(scene.setups), waiting), round(height * 0.14)
    wide = setups.width >= 3
    paint_setups(canvas, *(setups.where(some).boxes(height - 2 * inset, inset) for some in (wide, ~wide)))
    work = _with_clear_slivers(shapes_of(scene.work), paused)
    canvas.fill_by_kind(paused.boxes(2, height // 2 - 1), _kinds(scene, paused), lambda kind: _colours(theme, kind)[1])
    _paint_work(canvas, work.boxes(height), _kinds(scene, work))
    canvas.fill(shapes_of(scene.overdue).boxes(3, height - 2), theme.bad)
    _paint_labels_and_marks(canvas, scene, frame, _within(work, frame.area))


def _shapes(canvas: Canvas, scene: Scene, frame: Frame, pieces: Pieces) -> Shapes:
    pieces = scene.visible(pieces, frame)
    row = scene.row[pieces.step]
    left, right = canvas.snapped(frame.near_x(pieces.begin)), canvas.snapped(frame.near_x(pieces.end))
    top = canvas.snapped(np.rint(frame.middle_of(row.astype(np.float64)) - bar_height(frame) / 2))
    least = 1 / canvas.scale if canvas.has_pixels else 0.25
    # A step of no length still needs something to see and to click.
    width = np.where(pieces.end > pieces.begin, np.maximum(right - left, least), 2)
    shapes = Shapes(pieces.step, left, top, width)
    if not canvas.has_pixels or len(left) < 8000:
        return shapes
    # Of the shapes that begin on one pixel, only the widest shows.
    order = np.lexsort((-width, left, row))
    return shapes.where(order[(np.diff(left[order], prepend=-1e9) != 0) | (np.diff(row[order], prepend=-1) != 0)])


def _with_clear_slivers(pieces: Shapes, wholes: Shapes) -> Shapes:
    """Widens a sliver at either end of something that pauses. It grows into the pause, where it hides nothing."""
    wholes = wholes.where(wholes.width >= _LEAST_PAUSED)
    if not len(wholes.step):
        return pieces
    wholes = wholes.where(np.argsort(wholes.step))
    own = wholes.where(np.minimum(np.searchsorted(wholes.step, pieces.step), len(wholes.step) - 1))
    is_sliver = (own.step == pieces.step) & (pieces.width < _LEAST_OUTLINED)
    width = np.where(is_sliver, _LEAST_OUTLINED, pieces.width)
    return pieces._replace(
        left=np.where(is_sliver, np.minimum(pieces.left, own.left + own.width - width), pieces.left), width=width
    )


def _kinds(scene: Scene, shapes: Shapes) -> Indices:
    """The colour, and after all colours the same ones for steps that are done."""
    return scene.colour[shapes.step] % BAR_COLOUR_COUNT + BAR_COLOUR_COUNT * scene.traits.done[shapes.step]


def _colours(theme: Theme, kind: int) -> tuple[str, str]:
    fill, edge = theme.bar(kind)
    return (fill, edge) if kind < BAR_COLOUR_COUNT else (theme.tint(fill, 0.3), theme.tint(edge, 0.5))


def _paint_work(canvas: Canvas, areas: Floats, kinds: Indices) -> None:
    theme, hair, wide = canvas.theme, canvas.hair, areas[:, 2] >= _LEAST_OUTLINED
    canvas.fill_by_kind(areas[~wide], kinds[~wide], lambda kind: mixed(*_colours(theme, kind), 0.6))
    areas, kinds = areas[wide], kinds[wide]
    if len(areas) <= _MOST_ROUNDED:
        for kind in np.unique(kinds).tolist():
            fill, edge = _colours(theme, kind)
            canvas.outline(areas[kinds == kind], edge, fill, radius=RADIUS)
    else:
        canvas.fill_by_kind(areas, kinds, lambda kind: _colours(theme, kind)[1])
        canvas.fill_by_kind(areas + hair * np.array([1, 1, -2, -2]), kinds, lambda kind: _colours(theme, kind)[0])


def _within(shapes: Shapes, area: QRectF) -> Shapes:
    left = np.maximum(shapes.left, area.left())
    seen = shapes._replace(left=left, width=np.minimum(shapes.left + shapes.width, area.right()) - left)
    return seen.where(seen.width > 0)


def _paint_labels_and_marks(canvas: Canvas, scene: Scene, frame: Frame, bars: Shapes) -> None:
    traits, height, lettering = scene.traits, bar_height(frame), canvas.lettering
    letters = np.minimum(scene.label_lengths[scene.labelled[bars.step]], 5) * lettering.size
    # A done step is pale anyway, so where only one has room its label wins over its tick.
    crowds = (bars.width >= 0.55 * letters + 4) & (bars.width < 0.6 * letters + 4 + _MARK_ROOM)
    marked = (traits.running[bars.step] | (traits.done[bars.step] & ~crowds)) & (bars.width >= _MARK_ROOM)
    for mark, flags in ((marks.done, traits.done), (marks.running, traits.running)):
        some = bars.where(marked & flags[bars.step])
        canvas.marks(mark, some.left + np.minimum(some.width / 2, 9), some.top + height / 2)
    pinned = bars.where(traits.pinned[bars.step])
    pinned = pinned.where(np.argsort(-pinned.width))
    pinned = pinned.where(np.unique(pinned.step, return_index=True)[1])
    roomy, narrow = pinned.where(pinned.width >= 9), pinned.where(pinned.width < 9)
    canvas.marks(marks.pin, roomy.left + 4.5, roomy.top + 1)
    canvas.fill(narrow.boxes(3, -1), canvas.theme.ink)
    if height < lettering.size:
        return
    bars = bars._replace(left=bars.left + _MARK_ROOM * marked, width=bars.width - _MARK_ROOM * marked)
    # A rough lower limit spares measuring thousands of names.
    bars = bars.where(bars.width >= np.maximum(0.45 * letters + 4, lettering.size))
    two_lines = height >= 2 * lettering.size + 6
    steps, ink, muted = scene.plan.shop.steps, canvas.theme.ink, canvas.theme.tint(canvas.theme.ink, 0.78)
    columns = (bars.step, scene.labelled[bars.step], bars.left + bars.width / 2, bars.top + height / 2, bars.width - 4)
    details = []
    for step, labelled, x, y, room in zip(*(column.tolist() for column in columns), strict=True):
        label = _label(lettering, scene.labels[labelled], room)
        if not label:
            continue
        if two_lines and lettering.width(steps[step].type, "small") <= room - 4:
            details.append((x, y + lettering.size / 2, steps[step].type))
            y -= lettering.size / 2 + 1
        canvas.text(x, y, label, ink, "small", "centre")
    for x, y, detail in details:
        canvas.text(x, y, detail, muted, "small", "centre")


def _label(lettering: Lettering, label: Label, room: float) -> str:
    name, short = label
    if lettering.width(short, "small") <= room:
        return name if lettering.width(name, "small") <= room - 2 else short
    if short.isdigit() or room < 2.5 * lettering.size:
        return ""
    # Widths in coarse steps are shortened once, not at every zoom.
    shortened = lettering.fitted(short, int(room) // 3 * 3, "small")
    return shortened if sum(map(str.isalnum, shortened)) >= 2 else ""
