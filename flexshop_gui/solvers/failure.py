"""What to say when a search ends without a plan, although none was proved impossible."""

import numpy as np

from flexshop_gui.shop.faults import NoPlanError
from flexshop_gui.solvers.construction import Solution
from flexshop_gui.solvers.encoding import Encoding
from flexshop_gui.solvers.kernels.model import TICKS
from flexshop_gui.solvers.task import Task


def none_found(task: Task, encoding: Encoding | None = None, nearest: Solution | None = None) -> NoPlanError:
    opening = "Stopped before a plan was found" if task.stop.is_set() else "No plan was found in time"
    cause = _obstacle(encoding, nearest) if encoding and nearest else _UNPLACED
    return NoPlanError(f"{opening}, though one may exist. {cause}", proved=False)


_UNPLACED = "Some jobs found no working time that suits their maximum leads. Widen those leads, or add working time."


def _obstacle(encoding: Encoding, nearest: Solution) -> str:
    shop, steps = encoding.shop, encoding.model.steps
    _, start, end = nearest.table
    for index in np.flatnonzero((start > steps["deadline"]) & (steps["pinned"] > 0)):
        step = encoding.planned[index]
        pinned, reached = (shop.clock.time_text(time) for time in (step.pinned_start or 0, start[index] / TICKS))
        return (
            f"{shop.label(step.index)} is pinned to {pinned}, but could not start before {reached}. "
            "Move or remove that pin, or one near it."
        )
    step = encoding.planned[int(np.argmax(start[1:] - end[:-1] - steps["max_lead"][:-1]))]
    return (
        f"The set-up after {shop.label(step.index)} takes longer than its maximum lead of "
        f"{shop.clock.span_text(step.max_lead)}. Raise that lead, or allow another machine."
    )
