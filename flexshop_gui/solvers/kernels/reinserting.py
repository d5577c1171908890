"""Taking whole jobs out and putting each back in its best places, by a depth-first search over its steps.

Single steps can hardly move between tight maximum leads; whole jobs can.
"""

import numpy as np

from flexshop_gui.solvers.kernels.chance import below, uniform
from flexshop_gui.solvers.kernels.compiling import inlined, kernel, routine
from flexshop_gui.solvers.kernels.linking import energy, put, step_cost, take_out, undo
from flexshop_gui.solvers.kernels.loading import refresh, store
from flexshop_gui.solvers.kernels.model import NO_LIMIT, Model, setup_between
from flexshop_gui.solvers.kernels.retiming import settle
from flexshop_gui.solvers.kernels.state import WIDTH, State, Workspace

_MOST_REMOVED = 6


@kernel
def complete(model: Model, state: State, workspace: Workspace, tries: int) -> bool:
    """Puts in every job that is missing, pushing others aside, and stores the plan as the best."""
    for job in range(len(model.jobs)):
        if state.nodes[model.jobs[job].first].machine < 0:
            if workspace.halt[0] or not insert_job(model, state, workspace, job, np.inf, tries, 0.0, 30):
                return False
            state.tally[0].trail = 0
            refresh(model, state)
    store(state, workspace.best)
    return True


@routine
def reinsert_jobs(model: Model, state: State, workspace: Workspace, limit: float, patience: int) -> bool:
    """One move: a few jobs that run at about the same time. On failure the caller undoes it."""
    count = len(model.steps)
    tuning = workspace.tuning
    removed = workspace.levels
    centre, jobs = below(state.dice, count), 0
    spread = min(count, int(tuning[11]))
    for attempt in range(1 + below(state.dice, int(tuning[10]))):
        rank = centre if attempt == 0 else (centre + count + below(state.dice, spread) - spread // 2) % count
        job = model.steps[state.order[rank]].job
        if state.nodes[model.jobs[job].first].machine >= 0:
            take_out(model, state, int(model.jobs[job].first), int(model.jobs[job].end))
            workspace.removed[jobs], jobs = job, jobs + 1
    if not settle(model, state, np.inf, 0.0, patience + 2):
        return False
    for position in range(jobs):
        if not insert_job(model, state, workspace, workspace.removed[position], limit, int(tuning[12]), tuning[13], patience):
            return False
    return True


@routine
def insert_job(
    model: Model, state: State, workspace: Workspace, job: int, limit: float, tries: int, noise: float, patience: int
) -> bool:
    """Leaves the job in the best places found within `tries` re-timings for each step, if any is within `limit`."""
    first, length = int(model.jobs[job].first), model.jobs[job].end - model.jobs[job].first
    levels, tally = workspace.levels, state.tally[0]
    found, depth, budget = False, 0, tries * length
    _list_places(model, state, workspace, first, 0, limit, noise)
    while depth >= 0:
        level = levels[depth]
        undo(model, state, level.trail, level.cost, level.makespan)
        if level.tried == level.count or budget <= 0:
            depth -= 1
            continue
        candidate = workspace.candidates[depth * WIDTH + level.tried]
        level.tried += 1
        if candidate.floor > limit:
            continue
        budget -= 1
        put(model, state, first + depth, int(candidate.option), int(candidate.prev))
        if not settle(model, state, limit, 0.0, patience):
            continue
        if depth + 1 < length:
            depth += 1
            _list_places(model, state, workspace, first + depth, depth, limit, noise)
            continue
        if limit == np.inf:
            budget = min(budget, 8 * length)
        found, limit = True, energy(model, state) - 1e-3
        for passed in range(length):
            chosen = workspace.candidates[passed * WIDTH + levels[passed].tried - 1]
            levels[passed].option, levels[passed].prev = chosen.option, chosen.prev
    for depth in range(length if found else 0):
        put(model, state, first + depth, int(levels[depth].option), int(levels[depth].prev))
        found = found and settle(model, state, np.inf, 0.0, patience)
    tally.work += length
    return found


@inlined
def _list_places(
    model: Model, state: State, workspace: Workspace, index: int, depth: int, limit: float, noise: float
) -> None:
    """The most promising places for a step, best first. The estimates leave calendars out."""
    nodes, tally, count = state.nodes, state.tally[0], len(model.steps)
    step, level, makespan_weight = model.steps[index], workspace.levels[depth], model.facts[0].makespan_weight
    level.trail, level.cost, level.makespan, level.count, level.tried = tally.trail, tally.cost, tally.makespan, 0, 0
    last, now = model.steps[model.jobs[step.job].end - 1], energy(model, state)
    ready, latest = step.earliest, NO_LIMIT
    if not step.is_first:
        ready = max(ready, nodes[index - 1].end + model.steps[index - 1].min_lead)
        latest = nodes[index - 1].end + model.steps[index - 1].max_lead
    bias = workspace.tuning[14] * (makespan_weight + last.weight + 1e-6)
    for option in range(step.first_option, step.end_option):
        duration, prev = model.options[option].duration, count + model.options[option].machine
        while nodes[prev].next < count and nodes[nodes[prev].next].end < ready - workspace.tuning[15] * duration:
            prev = nodes[prev].next
        while True:
            tally.work += 1
            following = nodes[prev].next
            setup = setup_between(model, nodes[prev].option, option) if prev < count else 0
            start = max(ready, nodes[prev].end + setup)
            finish = start + duration + step.tail
            floor = now + last.weight * max(0, finish - last.due) + makespan_weight * max(0, finish - tally.makespan)
            if floor > limit:
                if nodes[prev].end > ready:
                    break
            else:
                rank = floor + step_cost(step, start, 0) + bias * (start + duration - ready + max(0, start - latest))
                if following < count:
                    onward = setup_between(model, option, nodes[following].option)
                    delay = max(0, start + duration + onward - nodes[following].start)
                    rank += delay * (nodes[following].flow + workspace.tuning[16] * bias)
                    setup += onward - nodes[following].setup
                rank += tally.guide * (duration + setup) + noise * bias * duration * uniform(state.dice)
                if limit == np.inf and following >= count:
                    # The end of a machine is the likeliest place to work at all, so it is always listed.
                    _keep(workspace, depth, rank, floor, option, int(prev), True)
                else:
                    _keep(workspace, depth, rank, floor, option, int(prev), False)
            if following >= count:
                break
            prev = following


@inlined
def _keep(workspace: Workspace, depth: int, rank: float, floor: float, option: int, prev: int, surely: bool) -> None:
    level, candidates, base = workspace.levels[depth], workspace.candidates, depth * WIDTH
    if level.count == WIDTH and not surely and rank >= candidates[base + WIDTH - 1].rank:
        return
    slot = base + min(level.count, WIDTH - 1)
    level.count = min(level.count + 1, WIDTH)
    while slot > base and candidates[slot - 1].rank > rank:
        candidates[slot] = candidates[slot - 1]
        slot -= 1
    candidate = candidates[slot]
    candidate.rank, candidate.floor, candidate.option, candidate.prev = rank, floor, option, prev
