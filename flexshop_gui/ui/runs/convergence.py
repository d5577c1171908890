"""The convergence plot as plain data, for the screen and for export.

Searches gain most in their first moments, so time is on a logarithmic scale.
"""

import math
from collections.abc import Sequence
from statistics import median_high
from typing import NamedTuple

from flexshop_gui.charts.plots import Plot, Series
from flexshop_gui.charts.theme import DARK, LIGHT, line_colour
from flexshop_gui.shop.clock import number_text
from flexshop_gui.shop.run import TracePoint

_SHORTEST_SECONDS = 0.001
_HEADROOM = 8
"""The plot reaches this many times as high as the later half of the improvements."""


class Curve(NamedTuple):
    name: str
    colour: int
    trace: Sequence[TracePoint]


def convergence_plot(curves: Sequence[Curve], *, whole: bool = False, dark: bool = False) -> Plot | None:
    """Unless `whole`, values that would flatten the end of the search lie outside the plot."""
    curves = [curve for curve in curves if any(point.best is not None or point.bound for point in curve.trace)]
    if not curves:
        return None
    low, high = _value_range(curves, whole)
    times = [_position(point.seconds) for curve in curves for point in curve.trace]
    series = [one for curve in curves for one in _series(curve, len(curves) == 1, low, dark)]
    subtitle = curves[0].name if len(curves) == 1 else ""
    ticks = _time_ticks(min(times), max(times))
    return Plot("Convergence", "Search time (s)", "Objective", series, subtitle, y_range=(low, high), x_ticks=ticks)


def _position(seconds: float) -> float:
    return math.log10(max(seconds, _SHORTEST_SECONDS))


def _points(curve: Curve, field: str) -> list[tuple[float, float]]:
    values = ((point.seconds, getattr(point, field)) for point in curve.trace)
    return [(_position(seconds), value) for seconds, value in values if value is not None and math.isfinite(value)]


def _series(curve: Curve, alone: bool, low: float, dark: bool) -> list[Series]:
    """Among several runs the means are left out, and a bound takes the colour of its run."""
    colour, muted = line_colour(curve.colour, dark), (DARK if dark else LIGHT).muted
    best, mean, bound = (_points(curve, field) for field in ("best", "mean", "bound"))
    series = []
    if best:
        series.append(Series(f"{'Best' if alone else curve.name} {_last(best)}", best, "steps", colour=colour))
    if alone and mean:
        series.append(Series("Mean", mean, "line", colour=line_colour(curve.colour + 1, dark)))
    if bound and bound[-1][1] > 0:
        name = f"Bound {_last(bound)}{' (below the plot)' if bound[-1][1] < low else ''}"
        # A rule has one point in time, and its bound would look like a second plan.
        if len(bound) > 1:
            series.append(Series(name, bound, "steps", dashed=True, colour=muted if alone else colour))
    return series


def _last(points: Sequence[tuple[float, float]]) -> str:
    return f"({number_text(points[-1][1])})"


def _value_range(curves: Sequence[Curve], whole: bool) -> tuple[float, float]:
    bests = [sorted({y for _, y in best}) for curve in curves if (best := _points(curve, "best"))]
    means = [[y for _, y in _points(curves[0], "mean")]] if len(curves) == 1 else []
    bounds = [bound[-1][1] for curve in curves if len(bound := _points(curve, "bound")) > 1 and bound[-1][1] > 0]
    low = min((values[0] for values in bests), default=max(bounds, default=0.0))
    high = max((y for values in bests + means for y in values), default=low)
    if not whole:
        high = min(high, max((_telling_top(values) for values in bests), default=low))
        bounds = [bound for bound in bounds if low - bound <= max(2 * (high - low), 0.1 * low)]
    low = min([low, *bounds])
    margin = 0.06 * (high - low) or max(0.05 * high, 0.5)
    return low - margin, high + margin


def _telling_top(values: Sequence[float]) -> float:
    """For a run's distinct best values, least first."""
    final = values[0]
    later_gain = median_high(values[: max(2, len(values) - 1)]) - final
    return final + max(_HEADROOM * later_gain, 0.25 * final)


def _time_ticks(first: float, last: float) -> list[tuple[float, str]]:
    digits = (1,) if last - first > 2.5 else (1, 2, 5) if last - first > 0.7 else range(1, 10)
    seconds = [digit * 10.0**power for power in range(math.floor(first), math.ceil(last) + 1) for digit in digits]
    ticks = [(_position(each), f"{each:g}") for each in seconds if first <= _position(each) <= last]
    return ticks or [(last, f"{10**last:.2g}")]
