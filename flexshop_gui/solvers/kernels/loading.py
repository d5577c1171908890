"""Between a table of options and times and a state, and bringing a state's summaries up to date."""

import numpy as np

from flexshop_gui.solvers.kernels.compiling import inlined, kernel, routine
from flexshop_gui.solvers.kernels.linking import link, mark, step_cost
from flexshop_gui.solvers.kernels.model import Integers, Model
from flexshop_gui.solvers.kernels.retiming import settle
from flexshop_gui.solvers.kernels.state import FREE, JOB_ORDER, MACHINE, MAX_LEAD, State

_PATIENCE = 30


@kernel
def load(model: Model, state: State, table: Integers) -> int:
    """Lines the steps up in `state.order` and times them. Jobs that cannot be timed so are left out, and counted.

    The rows of `table` are option, start and end. An option of -1 leaves the job out.
    """
    while True:
        missing = _line_up(model, state, table)
        if settle(model, state, np.inf, 0.0, _PATIENCE):
            state.tally[0].trail = 0
            refresh(model, state)
            return missing
        table[0, _to_blame(model, state, state.tally[0].culprit)] = -1


@inlined
def _to_blame(model: Model, state: State, index: int) -> int:
    """Going back along what delays a step, the first that a maximum lead holds back."""
    found = index
    for _ in range(len(model.steps)):
        node = state.nodes[found]
        if node.cause == MAX_LEAD:
            return found
        if node.cause == FREE or (node.cause == MACHINE and node.prev >= len(model.steps)):
            break
        found = node.prev if node.cause == MACHINE else found - 1
    return index


@inlined
def _line_up(model: Model, state: State, table: Integers) -> int:
    nodes, tally, count = state.nodes, state.tally[0], len(model.steps)
    tally.cost, tally.busy, tally.trail, tally.makespan = 0.0, 0, 0, 0
    for machine in range(len(model.first_period)):
        head = nodes[count + machine]
        head.prev = head.next = count + machine
        head.machine, head.period = machine, model.first_period[machine]
        head.end = model.periods[head.period].begin
    missing = 0
    for job in model.jobs:
        whole = True
        for index in range(job.first, job.end):
            whole &= table[0, index] >= 0
        missing += not whole
        for index in range(job.first, job.end):
            node = nodes[index]
            node.machine, node.setup, node.link_cost, node.cause, node.flow = -1, 0, 0.0, FREE, 0.0
            node.option = table[0, index] if whole else -1
            node.start, node.end = (table[1, index], table[2, index]) if whole else (0, 0)
            tally.cost += step_cost(model.steps[index], node.start, node.end)
    for rank in range(count):
        index = state.order[rank]
        node = nodes[index]
        node.rank = rank
        if node.option >= 0:
            machine = model.options[node.option].machine
            link(model, state, index, node.option, nodes[count + machine].prev)
            node.period = model.first_period[machine]
            mark(state, index)
    return missing


@routine
def store(state: State, table: Integers) -> None:
    for index in range(table.shape[1]):
        node = state.nodes[index]
        table[0, index], table[1, index], table[2, index] = node.option, node.start, node.end


@routine
def refresh(model: Model, state: State) -> None:
    """Sorts the steps by start, sums the cost without drift, and works out what a delay to each step would cost."""
    nodes, order, tally, count = state.nodes, state.order, state.tally[0], len(model.steps)
    for rank in range(1, count):
        index = order[rank]
        start = nodes[index].start
        while rank > 0 and nodes[order[rank - 1]].start > start:
            order[rank] = order[rank - 1]
            rank -= 1
        order[rank] = index
    cost, last = 0.0, 0
    for rank in range(count):
        node, step = nodes[order[rank]], model.steps[order[rank]]
        node.rank = rank
        node.flow = (step.weight if node.end > step.due else 0.0) + (
            step.penalty if node.start > step.deadline else 0.0
        )
        cost += step_cost(step, node.start, node.end) + node.link_cost
        if node.end == tally.makespan:
            last = order[rank]
    tally.cost = cost
    tally.work += count // 3
    if count:
        nodes[last].flow += model.facts[0].makespan_weight
    for rank in range(count - 1, -1, -1):
        index = order[rank]
        flow = nodes[index].flow
        # A step held by a maximum lead hands its flow to a later one, which has had its turn: follow it back.
        for _ in range(12):
            node = nodes[index]
            if flow == 0 or node.cause == FREE or (node.cause == MACHINE and node.prev >= count):
                break
            index = node.prev if node.cause == MACHINE else index - 1 if node.cause == JOB_ORDER else index + 1
            if nodes[index].rank == rank:
                break
            nodes[index].flow += flow
            if nodes[index].rank < rank:
                break
