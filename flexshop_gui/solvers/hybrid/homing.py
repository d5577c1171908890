"""After a replan: among plans that are as good as the best, the one nearest to the plan that was."""

import numpy as np

from flexshop_gui.solvers.construction import Builder, Solution
from flexshop_gui.solvers.hybrid.crew import HOMING_SHARE, WORK_PER_SECOND, Crew
from flexshop_gui.solvers.hybrid.improvers import AnnealingImprover
from flexshop_gui.solvers.kernels.model import NO_LIMIT, Integers, Model

_PULL = 1e-6
"""The price of a step that moved, as a share of the price of a typical delay."""


def draw_home(crew: Crew, home: Integers) -> None:
    """Anneals so coldly that the objective cannot rise, with a tiny price on another machine and on a later start.

    An earlier start costs nothing, since such a step can simply wait.
    """
    best, improver = crew.best, AnnealingImprover(crew.encoding)
    if best is None or crew.task.is_over:
        return
    count = home.shape[1]
    # A new builder, since the old one's dice depend on when the search was halted.
    crew.builders[0] = builder = Builder(crew.encoding, crew.task.settings.seed)
    work = min(
        8 * improver.work, 4000 * count if crew.is_counted else int(HOMING_SHARE * crew.seconds * WORK_PER_SECOND)
    )
    builder.model = _priced(crew.encoding.model, home, _PULL * improver.heat, crew.encoding.typical_duration)

    def settle(builder: Builder) -> Solution:
        if builder.load(best.table):
            return best
        improver.anneal(builder, work, _PULL, _PULL / 30, 0.0, (0, count))
        builder.model = crew.encoding.model
        return builder.solution(builder.workspace.best)

    nearer = crew.next_done([crew.submit(settle, 0)], to_the_end=True).result()
    if nearer.score <= best.score:
        crew.best = nearer


def _priced(model: Model, home: Integers, price: float, typical_duration: float) -> Model:
    steps, options = model.steps.copy(), model.options.copy()
    free = (home[0] >= 0) & (steps["deadline"] == NO_LIMIT)
    steps["deadline"][free], steps["penalty"][free] = home[1, free], price / typical_duration
    old_option = home[0, options["step"]]
    options["cost"] = np.where((old_option >= 0) & (old_option != np.arange(len(options))), 2 * price, 0.0)
    return model._replace(steps=steps, options=options)
