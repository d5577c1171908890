"""The small moves of the annealing. Each changes the machine orders and returns True, or does nothing.

Most moves are bad. An estimate from the neighbours' flows drops them before anything is re-timed: `hope` is the
estimated cost up to which a move is still tried.
"""

import numpy as np

from flexshop_gui.solvers.kernels.chance import below, exponential, uniform
from flexshop_gui.solvers.kernels.compiling import inlined, routine
from flexshop_gui.solvers.kernels.estimates import gap_cost, neighbour_cost, onward_cost, reorder_cost, slot_cost
from flexshop_gui.solvers.kernels.linking import job_ready, put, setup_after, take
from flexshop_gui.solvers.kernels.model import NO_LIMIT, Model, option_on, setup_between
from flexshop_gui.solvers.kernels.state import State, Workspace

_STEP_REACH, _JOB_REACH = 3, 2
"""How far they move on average, in their own durations."""
_LONGEST_RUN = 5


@inlined
def _needed(model: Model, state: State, index: int) -> int:
    """The start of the job's next step."""
    return NO_LIMIT if model.steps[index].is_last else int(state.nodes[index + 1].start)


@inlined
def _last_ending_by(model: Model, state: State, workspace: Workspace, option: int, time: int) -> int:
    """On the option's machine; its head if there is none."""
    nodes, count, machine = state.nodes, len(model.steps), model.options[option].machine
    found = workspace.near[option]
    if nodes[found].machine != machine:
        found = count + machine
    while found < count and nodes[found].end > time:
        found = nodes[found].prev
    while nodes[found].next < count and nodes[nodes[found].next].end <= time:
        found = nodes[found].next
    workspace.near[option] = found
    return int(found)


@inlined
def _some_place(model: Model, state: State, workspace: Workspace, index: int, option: int) -> int:
    """A random step to follow, such that the job's other steps need not move much."""
    nodes, count = state.nodes, len(model.steps)
    reach = int(_STEP_REACH * exponential(state.dice) * (nodes[index].duration + nodes[index].setup + 1))
    lowest = max(job_ready(model, state, index), nodes[index].start - reach)
    highest = min(_needed(model, state, index), nodes[index].end + reach)
    time = lowest + int(uniform(state.dice) * (highest - lowest))
    prev = _last_ending_by(model, state, workspace, option, time)
    if nodes[prev].next < count and uniform(state.dice) < 0.4:
        prev = nodes[prev].next
    return prev


@inlined
def _some_option(model: Model, state: State, index: int) -> int:
    step = model.steps[index]
    return int(step.first_option + below(state.dice, step.end_option - step.first_option))


@inlined
def move_step(model: Model, state: State, workspace: Workspace, index: int, hope: float) -> bool:
    node, option = state.nodes[index], _some_option(model, state, index)
    prev = _some_place(model, state, workspace, index, option)
    if prev == index or prev == node.prev:
        return False
    if option == node.option:
        cost = reorder_cost(model, state, index, index, prev)
    else:
        cost = gap_cost(model, state, index, index)
        cost += slot_cost(model, state, index, option, prev, state.nodes[prev].next)
    if cost > hope:
        return False
    take(model, state, index)
    put(model, state, index, option, prev)
    return True


@inlined
def swap_steps(model: Model, state: State, workspace: Workspace, index: int, hope: float) -> bool:
    """Two steps change places, on one machine or on two."""
    nodes, option = state.nodes, _some_option(model, state, index)
    other = _some_place(model, state, workspace, index, option)
    if other >= len(model.steps) or other == index or other == nodes[index].prev or other == nodes[index].next:
        return False
    other_option = option_on(model, other, nodes[index].machine)
    if other_option < 0:
        return False
    prev, other_prev = int(nodes[index].prev), int(nodes[other].prev)
    cost = slot_cost(model, state, index, option, other_prev, nodes[other].next)
    if cost + slot_cost(model, state, other, other_option, prev, nodes[index].next) > hope:
        return False
    take(model, state, index)
    take(model, state, other)
    put(model, state, index, option, other_prev)
    put(model, state, other, other_option, prev)
    return True


@routine
def move_run(model: Model, state: State, workspace: Workspace, index: int, hope: float) -> bool:
    """Neighbours of one type move together, which keeps the set-ups that they save."""
    nodes, steps, count = state.nodes, model.steps, len(model.steps)
    last, length = index, 1
    while length < _LONGEST_RUN and nodes[last].next < count and steps[nodes[last].next].type == steps[index].type:
        last, length = int(nodes[last].next), length + 1
    if length == 1:
        return False
    option = _some_option(model, state, index)
    machine, prev = model.options[option].machine, _some_place(model, state, workspace, index, option)
    if option == nodes[index].option:
        if prev < count and nodes[index].start <= nodes[prev].start <= nodes[last].start:
            prev = int(nodes[last].next)
            if prev >= count or nodes[prev].start <= nodes[last].start:
                return False
        if prev == nodes[index].prev or reorder_cost(model, state, index, last, prev) > hope:
            return False
    else:
        cost, member, end = gap_cost(model, state, index, last), index, nodes[prev].end
        before = int(nodes[prev].option) if prev < count else -1
        for _ in range(length):
            option = option_on(model, member, machine)
            if option < 0:
                return False
            setup, duration = setup_between(model, before, option) if before >= 0 else 0, model.options[option].duration
            end = max(job_ready(model, state, member), end + setup) + duration
            cost += onward_cost(model, state, member, end)
            cost += state.tally[0].guide * (duration + setup - nodes[member].duration - nodes[member].setup)
            before, member = option, int(nodes[member].next)
        if cost + neighbour_cost(model, state, nodes[prev].next, option, end) > hope:
            return False
    for _ in range(length):
        following = int(nodes[index].next)
        take(model, state, index)
        put(model, state, index, option_on(model, index, machine), prev)
        prev, index = index, following
    return True


@routine
def move_job(model: Model, state: State, workspace: Workspace, index: int, hope: float) -> bool:
    """Consecutive steps of one job shift in time together, each to the place that looks best."""
    nodes, steps = state.nodes, model.steps
    first = last = index
    while not steps[first].is_first and (steps[first - 1].max_lead < NO_LIMIT or below(state.dice, 2)):
        first -= 1
    while not steps[last].is_last and (steps[last].max_lead < NO_LIMIT or below(state.dice, 2)):
        last += 1
    if first == last:
        return False
    reach = _JOB_REACH * exponential(state.dice) * (nodes[index].duration + nodes[index].setup + 1)
    ready = job_ready(model, state, first)
    aim = max(ready, nodes[first].start + int(reach if below(state.dice, 2) else -reach))
    urgency = steps[last].weight + model.facts[0].makespan_weight
    total, end, changed = 0.0, 0, False
    for member in range(first, last + 1):
        cost, end = _choose_place(model, state, workspace, member, (first, last), ready, aim, urgency)
        if cost == np.inf:
            return False
        changed |= state.trials[member].prev != nodes[member].prev
        total, ready = total + cost, end + steps[member].min_lead
        aim = max(ready, aim)
    if not changed or total + onward_cost(model, state, last, end) > hope:
        return False
    for member in range(first, last + 1):
        take(model, state, member)
    for member in range(first, last + 1):
        prev = int(state.trials[member].prev)
        while first <= nodes[prev].next < member:
            prev = int(nodes[prev].next)
        put(model, state, member, state.trials[member].option, prev)
    return True


@inlined
def _choose_place(
    model: Model,
    state: State,
    workspace: Workspace,
    index: int,
    moving: tuple[int, int],
    ready: int,
    aim: int,
    urgency: float,
) -> tuple[float, int]:
    """Notes in the step's trial the best of two places near `aim` on each machine. Returns its cost and end."""
    nodes, node, trial = state.nodes, state.nodes[index], state.trials[index]
    gap, best, best_rank = gap_cost(model, state, index, index), (np.inf, 0), np.inf
    for option in range(model.steps[index].first_option, model.steps[index].end_option):
        prev, duration = _last_ending_by(model, state, workspace, option, aim), model.options[option].duration
        for _ in range(2):
            following, cost = int(nodes[prev].next), gap
            if following == index:
                following, cost = int(node.next), 0.0
            if not moving[0] <= prev <= moving[1]:
                state.tally[0].work += 2
                setup = setup_after(model, state, prev, option)
                end = max(ready, nodes[prev].end + setup) + duration
                cost += neighbour_cost(model, state, following, option, end)
                cost += state.tally[0].guide * (duration + setup - node.duration - node.setup)
                rank = cost + urgency * (max(0, end - aim) + duration * uniform(state.dice))
                if rank < best_rank:
                    best, best_rank, trial.option, trial.prev = (cost, end), rank, option, prev
            if following >= len(model.steps):
                break
            prev = following
    return best
