"""Simulated annealing under all rules."""

from typing import NamedTuple

from flexshop_gui.solvers.kernels.chance import below, exponential, uniform
from flexshop_gui.solvers.kernels.compiling import inlined, kernel
from flexshop_gui.solvers.kernels.linking import energy, undo
from flexshop_gui.solvers.kernels.loading import refresh, store
from flexshop_gui.solvers.kernels.model import Model
from flexshop_gui.solvers.kernels.moves import move_job, move_run, move_step, swap_steps
from flexshop_gui.solvers.kernels.reinserting import reinsert_jobs
from flexshop_gui.solvers.kernels.retiming import settle
from flexshop_gui.solvers.kernels.state import State, Workspace

_SWAPS, _RUNS = 0.25, 0.1
"""Shares of the small moves. The rest move one step."""
_TRUST = 0.7
"""In the estimate of what a half re-timed move will still cost."""
_DOUBT = 0.3
"""The temperatures by which a move's first estimate may be too high."""


class Course(NamedTuple):
    """One annealing. Work counts roughly in steps timed."""

    work: int
    hot: float
    cold: float
    guide: float
    """The price of a tick of machine time."""
    reinserting: float
    shifting: float
    """The shares of the work for the two moves of whole jobs."""
    low: int
    high: int
    """The ranks of the steps that it moves."""


@kernel
def anneal(model: Model, state: State, workspace: Workspace, course: Course) -> None:
    """Leaves the best plan met and the last one in the workspace."""
    tally, count = state.tally[0], len(model.steps)
    patience = 3 if model.facts[0].has_calendars else 2
    began, next_store, stale, temperature = tally.work, 0, 0, course.hot
    tally.guide = course.guide
    best = _objective(model, state)
    store(state, workspace.best)
    while tally.work - began < course.work and not workspace.halt[0]:
        if tally.moves & 63 == 0:
            temperature = course.hot * (course.cold / course.hot) ** ((tally.work - began) / course.work)
        cost, makespan, worked = tally.cost, tally.makespan, tally.work
        allowance, index = (
            temperature * exponential(state.dice),
            course.low + below(state.dice, course.high - course.low),
        )
        limit, hope = energy(model, state) + allowance, allowance + _DOUBT * temperature
        tally.moves, tally.work = tally.moves + 1, tally.work + 2
        if tally.reinserting_credit > 0:
            accepted = reinsert_jobs(model, state, workspace, index, limit, patience)
            tally.reinserting_credit -= tally.work - worked
        else:
            shifting = tally.shifting_credit > 0
            accepted = _move(model, state, workspace, state.order[index], hope, shifting)
            if accepted:
                tally.work += 6
                accepted = settle(model, state, limit, _TRUST, patience)
            tally.shifting_credit -= shifting * (tally.work - worked)
        tally.reinserting_credit += course.reinserting * (tally.work - worked)
        tally.shifting_credit += course.shifting * (tally.work - worked)
        if not accepted:
            if tally.trail:
                undo(model, state, 0, cost, makespan)
            continue
        stale, tally.trail = stale + tally.trail, 0
        if _objective(model, state) < best - 1.0 and tally.work >= next_store:
            # A large plan improves too often, and is too long, to be stored every time.
            best, next_store = _objective(model, state), tally.work + min(count * count // 2000, 2 * count)
            store(state, workspace.best)
        if stale > count:
            stale = 0
            refresh(model, state)
    refresh(model, state)
    if _objective(model, state) < best - 1.0:
        store(state, workspace.best)
    store(state, workspace.last)
    tally.guide = 0.0


@inlined
def _objective(model: Model, state: State) -> float:
    return float(state.tally[0].cost + model.facts[0].makespan_weight * state.tally[0].makespan)


@inlined
def _move(model: Model, state: State, workspace: Workspace, index: int, hope: float, shifting: bool) -> bool:
    if shifting:
        return move_job(model, state, workspace, index, hope)
    pick = uniform(state.dice)
    if pick < _SWAPS:
        return swap_steps(model, state, workspace, index, hope)
    if pick < _SWAPS + _RUNS:
        return move_run(model, state, workspace, index, hope)
    return move_step(model, state, workspace, index, hope)
