"""Inequalities that lose no best plan and shorten the proof."""

from flexshop_gui.solvers.milp.gaps import Gaps
from flexshop_gui.solvers.milp.model import Model


def add_cuts(model: Model, gaps: dict[int, Gaps]) -> None:
    pass
