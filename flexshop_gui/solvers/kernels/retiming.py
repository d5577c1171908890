"""Re-timing only what a change touches, and giving up as soon as the change looks too costly."""

from numba.cpython.unsafe.numbers import trailing_zeros

from flexshop_gui.solvers.kernels.compiling import inlined, routine
from flexshop_gui.solvers.kernels.linking import TIMED, energy, mark, note, step_cost
from flexshop_gui.solvers.kernels.model import NEVER, NO_LIMIT, Model, after_work, place
from flexshop_gui.solvers.kernels.state import FREE, JOB_ORDER, MACHINE, MAX_LEAD, State

_MOST_CHAIN_DELAYS = 400
_TRAIL_RESERVE = 6
"""Entries kept free for each step of the problem, for the changes between two checks."""


@routine
def settle(model: Model, state: State, limit: float, trust: float, patience: int) -> bool:
    """Re-times the marked steps and all that follows from them. False leaves the times half done, to be undone.

    It fails once the energy, with `trust` times the change still expected, passes `limit`; or when maximum leads
    and machine orders chase one another, which shows as one step being delayed more than `patience` times.
    """
    tally, nodes, first_entry = state.tally[0], state.nodes, state.tally[0].trail
    makespan_weight = model.facts[0].makespan_weight
    room = limit - tally.guide * tally.busy
    tally.pending, tally.peak = 0.0, tally.makespan
    most_entries = len(state.trail) - _TRAIL_RESERVE * len(model.steps)
    sound, chained = True, False
    while tally.dirty:
        while state.dirty[tally.lowest] == 0:
            tally.lowest += 1
        rank = (tally.lowest << 6) + trailing_zeros(state.dirty[tally.lowest])
        index = state.order[rank]
        node = nodes[index]
        _unmark(state, index)
        if not sound or node.machine < 0:
            continue
        tally.work += 1
        before = nodes[node.prev]
        job_ready = 0 if model.steps[index].is_first else nodes[index - 1].end + model.steps[index - 1].min_lead
        start, end, period, cause = _earliest(model, state, index, before.end, before.period, job_ready, 0)
        if node.cause == MAX_LEAD or (
            index > 0 and (nodes[index - 1].cause == MAX_LEAD or start - nodes[index - 1].end > node.lead)
        ):
            sound, chained = _time_chain(model, state, index, patience), True
        else:
            sound = end < NEVER
            _commit(model, state, index, start, end, period, cause)
        if tally.trail > most_entries or (
            rank >= tally.last_seed and tally.cost + makespan_weight * tally.peak + trust * tally.pending > room
        ):
            sound = False
        if not sound:
            tally.culprit = index
    tally.lowest, tally.last_seed = len(state.dirty), 0
    if chained:
        for entry in range(first_entry, tally.trail):
            state.trials[state.trail[entry].step].delays = 0
    if sound:
        tally.makespan = model.facts[0].least_makespan
        for head in range(len(model.steps), len(nodes)):
            if nodes[head].prev != head:
                tally.makespan = max(tally.makespan, nodes[nodes[head].prev].end)
    return sound and energy(model, state) <= limit


@inlined
def _unmark(state: State, index: int) -> None:
    tally, node = state.tally[0], state.nodes[index]
    word, bit = node.rank >> 6, 1 << (node.rank & 63)
    tally.dirty -= (state.dirty[word] & bit) != 0
    state.dirty[word] &= ~bit
    tally.pending -= node.expected
    node.expected = 0.0


@inlined
def _earliest(
    model: Model, state: State, index: int, free: int, period: int, job_ready: int, least_end: int
) -> tuple[int, int, int, int]:
    node = state.nodes[index]
    ready, cause = node.floor, FREE
    # Within one change the step before may still carry its times from another machine.
    while free > model.periods[period].end:
        period += 1
    free, period = after_work(model.periods, period, free, node.setup)
    if job_ready > ready:
        ready, cause = job_ready, JOB_ORDER
    if free >= ready:
        ready, cause = free, MACHINE
    start, end, period = place(model.periods, period, ready, node.duration, model.steps[index].pausable, least_end)
    return start, end, period, MAX_LEAD if least_end else cause


@routine
def _time_chain(model: Model, state: State, index: int, patience: int) -> bool:
    """Times afresh the steps of one job that delay one another through maximum leads."""
    nodes, trials = state.nodes, state.trials
    low = high = index
    while low > 0 and nodes[low - 1].cause == MAX_LEAD:
        low -= 1
    while nodes[high].cause == MAX_LEAD:
        high += 1
    for member in range(low, high + 1):
        trials[member].least_end = 0
    member, delays = low, 0
    while member <= high:
        node, trial = nodes[member], trials[member]
        free, period = nodes[node.prev].end, nodes[node.prev].period
        if low <= node.prev < member:
            free, period = trials[node.prev].end, trials[node.prev].period
        job_end = job_ready = 0
        if not model.steps[member].is_first:
            job_end = trials[member - 1].end if member > low else nodes[member - 1].end
            job_ready = job_end + model.steps[member - 1].min_lead
        trial.start, trial.end, trial.period, trial.cause = _earliest(
            model, state, member, free, period, job_ready, trial.least_end
        )
        state.tally[0].work += 1
        if trial.end >= NEVER or delays > _MOST_CHAIN_DELAYS + 4 * (high - low) ** 2:
            return False
        if trial.start - job_end > node.lead:
            member, delays = member - 1, delays + 1
            trials[member].least_end = trial.start - node.lead
            low = min(low, member)
            while member == low and low > 0 and nodes[low - 1].cause == MAX_LEAD:
                low, member = low - 1, low - 1
                trials[low].least_end = 0
        else:
            member += 1
    for member in range(low, high + 1):
        trial = trials[member]
        if trial.end > nodes[member].end and trial.least_end:
            if trial.delays >= patience:
                return False
            trial.delays += 1
        _unmark(state, member)
        _commit(model, state, member, trial.start, trial.end, trial.period, trial.cause)
    return True


@inlined
def _commit(model: Model, state: State, index: int, start: int, end: int, period: int, cause: int) -> None:
    node, step, tally = state.nodes[index], model.steps[index], state.tally[0]
    if start == node.start and end == node.end and cause == node.cause and period == node.period:
        return
    note(state, TIMED, index, node.start, node.end)
    shift = end - node.end
    tally.cost += step_cost(step, start, end) - step_cost(step, node.start, node.end)
    if shift < 0 and node.end == tally.makespan:
        tally.pending += model.facts[0].makespan_weight * shift
    tally.peak = max(tally.peak, end)
    node.start, node.end, node.period, node.cause = start, end, period, cause
    if shift == 0:
        return
    if node.next < len(model.steps):
        _pass_on(state, node.next, MACHINE, shift, end + state.nodes[node.next].setup, False)
    if not step.is_last and state.nodes[index + 1].machine >= 0:
        _pass_on(state, index + 1, JOB_ORDER, shift, end + step.min_lead, step.max_lead < NO_LIMIT)


@inlined
def _pass_on(state: State, index: int, arc: int, shift: int, ready: int, tied: bool) -> None:
    node = state.nodes[index]
    if node.cause == arc:
        expected = node.flow * shift
    elif shift > 0 or tied or node.cause == MAX_LEAD:
        expected = node.flow * max(0, ready - node.start)
    else:
        return
    if node.expected > 0:
        expected = max(expected, node.expected)
    elif expected == 0:
        expected = node.expected
    state.tally[0].pending += expected - node.expected
    node.expected = expected
    mark(state, index)
