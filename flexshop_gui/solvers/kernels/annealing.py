"""Simulated annealing under all rules."""

import numpy as np

from flexshop_gui.solvers.kernels.chance import below, exponential, uniform
from flexshop_gui.solvers.kernels.compiling import inlined, kernel
from flexshop_gui.solvers.kernels.linking import energy, undo
from flexshop_gui.solvers.kernels.loading import refresh, store
from flexshop_gui.solvers.kernels.model import Model
from flexshop_gui.solvers.kernels.moves import move_job, move_run, move_step, swap_steps
from flexshop_gui.solvers.kernels.reinserting import reinsert_jobs
from flexshop_gui.solvers.kernels.retiming import settle
from flexshop_gui.solvers.kernels.state import State, Workspace


@kernel
def anneal(
    model: Model, state: State, workspace: Workspace, work: int, hot: float, cold: float, low: int, high: int
) -> None:
    """Cools from `hot` to `cold` over this much work, moving steps with ranks from `low` to `high`."""
    tally, count, tuning = state.tally[0], len(model.steps), workspace.tuning
    patience = 3 if model.facts[0].has_calendars else 2
    began, next_store, stale, temperature = tally.work, 0, 0.0, hot
    reinserting = 0
    while tally.work - began < work and not workspace.halt[0]:
        tally.moves += 1
        tally.work += 2
        if tally.moves & 255 == 0:
            temperature = hot * (cold / hot) ** ((tally.work - began) / work)
        cost, makespan, before, worked = tally.cost, tally.makespan, energy(model, state), tally.work
        allowance = temperature * exponential(state.dice)
        if reinserting < tuning[0] * (tally.work - began):
            kind = 4
            accepted = reinsert_jobs(model, state, workspace, before + allowance, patience)
            reinserting += tally.work - worked
        else:
            index, pick = state.order[low + below(state.dice, high - low)], uniform(state.dice)
            hope = allowance * tuning[5] + tuning[6] * temperature
            if pick < tuning[1]:
                kind, made = 0, swap_steps(model, state, workspace, index, hope)
            elif pick < tuning[1] + tuning[2]:
                kind, made = 1, move_run(model, state, workspace, index, hope)
            elif pick < tuning[1] + tuning[2] + tuning[3]:
                kind, made = 2, move_job(model, state, workspace, index, hope)
            else:
                kind, made = 3, move_step(model, state, workspace, index, hope)
            workspace.stats[kind, 0] += 1
            if not made:
                continue
            tally.work += 6
            accepted = settle(model, state, before + allowance, tuning[4], patience)
        workspace.stats[kind, 1] += 1
        workspace.stats[kind, 3] += tally.work - worked
        if not accepted:
            undo(model, state, 0, cost, makespan)
            continue
        workspace.stats[kind, 2] += 1
        workspace.stats[kind, 4] += abs(energy(model, state) - before) > 1
        stale += tally.trail
        tally.trail = 0
        objective = energy(model, state) - tally.guide * tally.busy
        if objective < tally.best - 1.0 and tally.work >= next_store:
            tally.best, next_store = objective, tally.work + count * count // 2000
            store(state, workspace.best)
        if stale > tuning[7] * count:
            stale = 0.0
            refresh(model, state)
    refresh(model, state)
    objective = energy(model, state) - tally.guide * tally.busy
    if objective < tally.best - 1.0:
        tally.best = objective
        store(state, workspace.best)
    store(state, workspace.last)
