"""Putting steps on machines and taking them off, and undoing that."""

from flexshop_gui.solvers.kernels.compiling import inlined, routine
from flexshop_gui.solvers.kernels.model import NO_LIMIT, TICKS, Model, Record, setup_between
from flexshop_gui.solvers.kernels.state import FREE, MAX_LEAD, State

TIMED, PUT, TAKEN = 0, 1, 2


@inlined
def step_cost(step: Record, start: int, end: int) -> float:
    cost = step.weight * max(0, end - step.due)
    if start > step.deadline:
        cost += step.penalty * (start - step.deadline + step.pinned * TICKS)
    return float(cost)


@inlined
def energy(model: Model, state: State) -> float:
    """What the local search minimises: the objective, penalties, and the price of machine time."""
    tally = state.tally[0]
    return float(tally.cost + model.facts[0].makespan_weight * tally.makespan + tally.guide * tally.busy)


@inlined
def job_ready(model: Model, state: State, index: int) -> int:
    step = model.steps[index]
    if step.is_first:
        return int(step.earliest)
    return int(max(step.earliest, state.nodes[index - 1].end + model.steps[index - 1].min_lead))


@inlined
def setup_after(model: Model, state: State, prev: int, option: int) -> int:
    """`prev` may be a machine's head."""
    return setup_between(model, state.nodes[prev].option, option) if prev < len(model.steps) else 0


@inlined
def mark(state: State, index: int) -> None:
    tally, rank = state.tally[0], state.nodes[index].rank
    word, bit = rank >> 6, 1 << (rank & 63)
    tally.dirty += (state.dirty[word] & bit) == 0
    state.dirty[word] |= bit
    tally.lowest = min(tally.lowest, word)


@inlined
def seed(model: Model, state: State, index: int) -> None:
    """Marks a step whose neighbours changed. No change is judged before these are re-timed."""
    if index < len(model.steps):
        mark(state, index)
        state.tally[0].last_seed = max(state.tally[0].last_seed, state.nodes[index].rank)


@inlined
def connect(model: Model, state: State, prev: int, index: int) -> None:
    node, tally = state.nodes[index], state.tally[0]
    state.nodes[prev].next, node.prev = index, prev
    if index >= len(model.steps):
        return
    step = model.steps[index]
    setup, link_cost = 0, model.options[node.option].cost
    node.floor = step.earliest
    if prev >= len(model.steps):
        node.floor = max(node.floor, model.options[node.option].opening)
    else:
        setup = setup_between(model, state.nodes[prev].option, node.option)
    node.lead = NO_LIMIT if step.is_first else model.steps[index - 1].max_lead
    if prev == index - 1 and setup > node.lead:
        # No delay can mend this, but another job's step in between may.
        node.lead, link_cost = NO_LIMIT, model.facts[0].penalty
    tally.busy += setup - node.setup
    tally.cost += link_cost - node.link_cost
    node.setup, node.link_cost = setup, link_cost


@routine
def link(model: Model, state: State, index: int, option: int, prev: int) -> None:
    node, following = state.nodes[index], state.nodes[prev].next
    node.option, node.machine, node.duration = option, model.options[option].machine, model.options[option].duration
    state.tally[0].busy += node.duration
    connect(model, state, prev, index)
    connect(model, state, index, following)


@routine
def unlink(model: Model, state: State, index: int) -> None:
    node, tally = state.nodes[index], state.tally[0]
    tally.busy -= node.duration + node.setup
    tally.cost -= node.link_cost
    node.machine, node.setup, node.link_cost = -1, 0, 0.0
    connect(model, state, node.prev, node.next)


@inlined
def note(state: State, kind: int, index: int, first: int, second: int) -> None:
    entry, node = state.trail[state.tally[0].trail], state.nodes[index]
    entry.kind, entry.step, entry.start, entry.end = kind, index, first, second
    entry.period, entry.cause = node.period, node.cause
    state.tally[0].trail += 1


@inlined
def put(model: Model, state: State, index: int, option: int, prev: int) -> None:
    """The step keeps its old times until the state is settled."""
    note(state, PUT, index, 0, 0)
    link(model, state, index, option, prev)
    node = state.nodes[index]
    node.period = model.first_period[node.machine]
    seed(model, state, index)
    seed(model, state, node.next)


@inlined
def take(model: Model, state: State, index: int) -> None:
    node = state.nodes[index]
    note(state, TAKEN, index, node.option, node.prev)
    unlink(model, state, index)
    seed(model, state, node.next)


@routine
def take_out(model: Model, state: State, first: int, end: int) -> None:
    """Takes steps off and forgets their times. They are the last of their job that are on machines."""
    for index in range(first, end):
        node = state.nodes[index]
        take(model, state, index)
        note(state, TIMED, index, node.start, node.end)
        state.tally[0].cost += step_cost(model.steps[index], 0, 0) - step_cost(model.steps[index], node.start, node.end)
        node.start, node.end, node.cause = 0, 0, FREE
    if first > 0 and state.nodes[first - 1].cause == MAX_LEAD:
        node = state.nodes[first - 1]
        note(state, TIMED, first - 1, node.start, node.end)
        node.cause = FREE
        seed(model, state, first - 1)


@routine
def undo(model: Model, state: State, trail: int, cost: float, makespan: int) -> None:
    """Back to when the trail had this length, and the tally these values."""
    tally = state.tally[0]
    while tally.trail > trail:
        tally.trail -= 1
        entry = state.trail[tally.trail]
        node = state.nodes[entry.step]
        if entry.kind == TIMED:
            node.start, node.end = entry.start, entry.end
        elif entry.kind == PUT:
            unlink(model, state, entry.step)
        else:
            link(model, state, entry.step, entry.start, entry.end)
        node.period, node.cause = entry.period, entry.cause
    tally.cost, tally.makespan = cost, makespan
