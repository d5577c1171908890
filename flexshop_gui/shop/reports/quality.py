"""How good a plan is known to be, in words that claim no more than was proved."""

import math

from flexshop_gui.shop.checker import TOLERANCE
from flexshop_gui.shop.clock import number_text
from flexshop_gui.shop.plan import Plan
from flexshop_gui.shop.run import Run, Status

_WIDEST_TELLING_GAP = 0.5
"""A wider gap says more about the bound than about the plan."""


def verdict(plan: Plan, bound: float) -> tuple[Status, float]:
    """The status of a plan, given a bound that is proved for its problem, and the bound to keep with it."""
    if not plan.is_sound:
        return "leads_exceeded", bound
    if plan.figures.objective <= bound + TOLERANCE / 10:
        return "optimal", plan.figures.objective
    return "feasible", bound


def gap_text(run: Run) -> str | None:
    """For example "3.1 %", rounded up. None where the bound is missing or too weak to mean anything."""
    if run.gap is None or run.gap > _WIDEST_TELLING_GAP:
        return None
    tenths = 0 if run.status == "optimal" else max(1, math.ceil(run.gap * 1000 - 1e-9))
    return f"{number_text(tenths / 10, 1)} %"


def quality_text(run: Run) -> str:
    if run.status == "optimal":
        return "optimal"
    if run.status == "leads_exceeded":
        return "exceeds maximum leads"
    if gap := gap_text(run):
        return f"at most {gap} above the best possible"
    return "bound too weak to rate this plan"
