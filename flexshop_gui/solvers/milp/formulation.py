"""The whole MILP, put together from its families of rules."""

import math

from flexshop_gui.shop.resolved import Shop
from flexshop_gui.solvers.milp.calendars import add_calendars
from flexshop_gui.solvers.milp.cuts import add_machine_loads, order_identical_jobs, order_identical_machines
from flexshop_gui.solvers.milp.gaps import Gaps
from flexshop_gui.solvers.milp.model import Model
from flexshop_gui.solvers.milp.sequencing import add_sequencing
from flexshop_gui.solvers.milp.windows import Ceiling, step_windows


def formulate(shop: Shop, ceiling: Ceiling, most_periods: int) -> Model | None:
    """The plans under the ceiling. None where it is plain without a solver that there are none."""
    windows = step_windows(shop, ceiling)
    if windows is None:
        return None
    model = Model(shop, windows)
    gaps = {machine: Gaps(shop, machine, candidates) for machine, candidates in model.candidates.items()}
    add_calendars(model, most_periods)
    add_sequencing(model, gaps)
    if shop.problem.weights.makespan:
        add_machine_loads(model, gaps)
    order_identical_jobs(model)
    order_identical_machines(model)
    for cost, most in ((model.objective, ceiling.objective), (model.excess, ceiling.excess)):
        if most < math.inf and cost.keys():
            model.require(cost <= most)
    return model
