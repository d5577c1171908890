"""What a move would cost, estimated from its neighbours' times and flows. Calendars are left out."""

import numpy as np

from flexshop_gui.solvers.kernels.compiling import inlined
from flexshop_gui.solvers.kernels.linking import job_ready, setup_after
from flexshop_gui.solvers.kernels.model import Model, setup_between
from flexshop_gui.solvers.kernels.state import JOB_ORDER, MACHINE, State

_MOST_PASSED = 21


@inlined
def onward_cost(model: Model, state: State, index: int, end: int) -> float:
    """Of a step's new end, for its own job."""
    step, node = model.steps[index], state.nodes[index]
    if step.is_last:
        return float(step.weight * (max(0, end - step.due) - max(0, node.end - step.due)))
    following = state.nodes[index + 1]
    if following.cause == JOB_ORDER:
        return float(following.flow * (end - node.end))
    return float(following.flow * max(0, end + step.min_lead - following.start))


@inlined
def neighbour_cost(model: Model, state: State, following: int, option: int, end: int) -> float:
    """Of a new step before `following`, which ends then; with option -1, of there being none."""
    tally = state.tally[0]
    if following >= len(model.steps):
        old_end = state.nodes[state.nodes[following].prev].end
        shift = end - tally.makespan
        return float(model.facts[0].makespan_weight * (shift if old_end == tally.makespan else max(0, shift)))
    node = state.nodes[following]
    setup = setup_between(model, option, node.option) if option >= 0 else 0
    if node.cause == MACHINE:
        shift = max(
            end + setup - state.nodes[node.prev].end - node.setup, job_ready(model, state, following) - node.start
        )
    else:
        shift = max(0, end + setup - node.start)
    return float(node.flow * shift + tally.guide * (setup - node.setup))


@inlined
def gap_cost(model: Model, state: State, first: int, last: int) -> float:
    """Of closing the gap that these neighbours leave."""
    prev = state.nodes[first].prev
    option = state.nodes[prev].option if prev < len(model.steps) else -1
    return neighbour_cost(model, state, state.nodes[last].next, option, state.nodes[prev].end)


@inlined
def slot_cost(model: Model, state: State, index: int, option: int, prev: int, following: int) -> float:
    """Of a step between two others on another machine."""
    node, setup, duration = state.nodes[index], setup_after(model, state, prev, option), model.options[option].duration
    start = max(job_ready(model, state, index), state.nodes[prev].end + setup)
    cost = onward_cost(model, state, index, start + duration)
    cost += neighbour_cost(model, state, following, option, start + duration)
    cost += model.options[option].cost - model.options[node.option].cost
    return float(cost + state.tally[0].guide * (duration + setup - node.duration - node.setup))


@inlined
def reorder_cost(model: Model, state: State, first: int, last: int, prev: int) -> float:
    """Of moving neighbours along their machine to after `prev`, from the new times of all that they pass."""
    nodes = state.nodes
    later = prev < len(model.steps) and nodes[prev].start > nodes[first].start
    if later:
        before, index, turn, jump, final = nodes[first].prev, nodes[last].next, prev, first, last
        beyond = nodes[prev].next
    else:
        before, index, turn, jump, final = prev, first, last, nodes[prev].next, nodes[first].prev
        beyond = nodes[last].next
    cost, end = 0.0, nodes[before].end
    for _ in range(_MOST_PASSED):
        node = nodes[index]
        setup = setup_after(model, state, before, node.option)
        end = max(job_ready(model, state, index), end + setup) + node.duration
        cost += onward_cost(model, state, index, end) + state.tally[0].guide * (setup - node.setup)
        state.tally[0].work += 1
        if index == final:
            return float(cost + neighbour_cost(model, state, beyond, node.option, end))
        before, index = index, jump if index == turn else node.next
        if index >= len(model.steps):
            break
    return np.inf
