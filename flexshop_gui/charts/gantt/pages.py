"""A long or tall Gantt chart split over pages, each with the names, the axis and the legend."""

import math
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QSizeF

from flexshop_gui.charts.gantt.picture import LEAST_ROW_HEIGHT, GanttPicture
from flexshop_gui.charts.lettering import Lettering
from flexshop_gui.shop.clock import Clock
from flexshop_gui.shop.wording.round_numbers import midnight_before

_MOST_ACROSS = 40
_TALLEST_ROW = 56


def gantt_pages(
    picture: GanttPicture, room: QSizeF, *, across: int | None = None, overview: bool = False
) -> list[GanttPicture]:
    """Without `across`, time takes as many pages as the labels need. An overview comes first if time is split."""
    lettering, width = Lettering(), int(room.width())
    picture = picture.with_legend(lettering, width)
    length = picture.end - picture.begin
    if across is None:
        needed = picture.labelled_width(lettering) / (width - picture.names_width(lettering, width))
        needed = min(_MOST_ACROSS, max(1, needed))
        across, longest = math.ceil(needed), length / needed
    else:
        longest = 1.3 * length / across
    spans = list(pairwise(_cuts(picture.scene.plan.shop.clock, picture.begin, picture.end, across, longest)))
    with_overview = overview and len(spans) > 1
    if with_overview:
        spans.insert(0, (picture.begin, picture.end))
    height, rows = int(room.height()) - picture.trimmings(lettering, width), picture.rows
    down = max(1, math.ceil(len(rows) / max(1, height // LEAST_ROW_HEIGHT)))
    per_page = max(1, math.ceil(len(rows) / down))
    bands = [rows[first : first + per_page] for first in range(0, max(1, len(rows)), per_page)]
    tallest, pages = min(_TALLEST_ROW, height // per_page), list[GanttPicture]()
    for number, (begin, end) in enumerate(spans):
        for band in bands:
            corner = f"Page {len(pages) + 1} of {len(spans) * len(bands)}"
            heading = replace(
                picture.heading, corner=f"Overview  ·  {corner}" if with_overview and not number else corner
            )
            pages.append(replace(picture, heading=heading, begin=begin, end=end, rows=band, tallest_row=tallest))
    return pages


def _cuts(clock: Clock, begin: float, end: float, count: int, longest: float) -> list[float]:
    """Equal stretches, which meet at midnight where that takes no more pages and makes none too long."""
    length = (end - begin) / count
    if clock.start and count > 1:
        midnight = midnight_before(clock, begin)
        days = math.ceil((end - midnight) / count / clock.day - 1e-9) * clock.day
        if days <= longest:
            return [midnight + days * page for page in range(math.ceil((end - midnight) / days - 1e-9) + 1)]
    return [begin + length * page for page in range(count + 1)]
