"""One run of HiGHS through PuLP, in the ways that work on both PuLP 3 and PuLP 4."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import highspy
import pulp

from flexshop_gui.solvers.milp.model import Model, Term

_OPTIONS = {"gapRel": 0.0, "gapAbs": 0.0, "threads": 1}
_TUNING = {
    # The starting plan is seldom beaten, so the time goes into nodes, not into heuristics, cuts or trial branches.
    "mip_allow_cut_separation_at_nodes": False,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}
_EVENTS = highspy.cb.HighsCallbackType
_STATUS = highspy.HighsModelStatus


class Solution(NamedTuple):
    queues: list[list[int]]
    starts: dict[int, float]


def minimise(
    model: Model, on_solution: Callable[[Solution], None], on_bound: Callable[[float], None]
) -> tuple[float, Solution | None]:
    """The minimum and a solution that has it, or infinity and None."""
    column = {variable.name: number for number, variable in enumerate(model.program.variables())}

    def solution(values: Sequence[float]) -> Solution:
        def value(variable: Term) -> float:
            return float(values[column[variable.name]])

        return Solution(model.queues(value), {index: value(start) for index, start in model.start.items()})

    def listen(event: int, _message: str, state: Any, *_: object) -> None:
        if event == _EVENTS.kCallbackMipImprovingSolution:
            on_solution(solution(state.mip_solution))
        elif math.isfinite(state.mip_dual_bound):
            on_bound(state.mip_dual_bound)

    events = [_EVENTS.kCallbackMipImprovingSolution, _EVENTS.kCallbackMipInterrupt]
    options = _known_options(_TUNING) | _OPTIONS
    model.program.solve(pulp.HiGHS(msg=False, callbackTuple=(listen, None), callbacksToActivate=events, **options))
    # PuLP 3 calls an unfinished search optimal, so HiGHS itself is asked.
    highs = model.program.solverModel
    status = highs.getModelStatus()
    if status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible):
        return math.inf, None
    if status != _STATUS.kOptimal:
        raise RuntimeError(f"HiGHS ended with “{highs.modelStatusToString(status)}”")
    return highs.getObjectiveValue(), solution(highs.getSolution().col_value)


def _known_options(options: Mapping[str, object]) -> dict[str, object]:
    """Older versions of HiGHS lack some."""
    highs = highspy.Highs()
    highs.silent()
    return {
        name: value for name, value in options.items() if highs.setOptionValue(name, value) == highspy.HighsStatus.kOk
    }
