"""Building a plan by a dispatching rule. Nothing that is placed moves again.

Whenever a machine falls free it takes the waiting step that the rule scores highest. Steps tied together by maximum
leads are placed as one chain, each in the first gap that suits it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flexshop_gui.solvers.kernels.compiling import inlined, kernel, routine
from flexshop_gui.solvers.kernels.gaps import best_gap, place_chain, place_pin
from flexshop_gui.solvers.kernels.linking import job_ready, setup_after
from flexshop_gui.solvers.kernels.loading import store
from flexshop_gui.solvers.kernels.model import (
    NEVER,
    NO_LIMIT,
    Integers,
    Model,
    Records,
    record_type,
)
from flexshop_gui.solvers.kernels.state import State

RULE = record_type(floats="arrival slack setup wait thrift allowance")
"""What a tick of each takes from a step's score. `thrift` is how far a machine that works less is worth a wait."""
QUEUE = record_type(integers="clock free", indices="first")
WAITING = record_type(integers="ready", indices="offers")

_MOST_LOOKED_AT = 300


class Dispatcher(NamedTuple):
    rule: Records
    scores: NDArray[np.float64]
    """By option, the part of the score that does not change."""
    jobs: Integers
    """In falling order of urgency."""
    queues: Records
    """By machine, a linked list of options."""
    next_option: Integers
    waiting: Records


@kernel
def dispatch(model: Model, state: State, dispatcher: Dispatcher, table: Integers, halt: Integers) -> None:
    """Adds the jobs that the state lacks. The table may break a pin or a lead, and is to be loaded and checked."""
    queues, nodes = dispatcher.queues, state.nodes
    for queue in queues:
        queue.clock, queue.free, queue.first = NO_LIMIT, 0, -1
    for index in range(len(model.steps)):
        dispatcher.waiting[index].offers = nodes[index].machine < 0
        if nodes[index].machine < 0 and model.steps[index].pinned:
            place_pin(model, state, index)
    for job in dispatcher.jobs:
        first, last = model.jobs[job].first, model.jobs[job].end - 1
        while dispatcher.waiting[first].offers and last >= first and model.steps[last].deadline == NO_LIMIT:
            last -= 1
        while dispatcher.waiting[model.jobs[job].first].offers and first <= last:
            first = place_chain(model, state, first, -1, dispatcher.rule[0].thrift)
    for position in range(len(model.jobs) - 1, -1, -1):
        job_steps = model.jobs[dispatcher.jobs[position]]
        for index in range(job_steps.first, job_steps.end):
            if nodes[index].machine < 0:
                _offer(model, state, dispatcher, index)
                break
    while not halt[0]:
        machine = 0
        for other in range(len(queues)):
            if queues[other].clock < queues[machine].clock:
                machine = other
        if queues[machine].clock == NO_LIMIT:
            break
        option = _choose(model, state, dispatcher, machine)
        if option >= 0:
            _take_or_decline(model, state, dispatcher, option)
    store(state, table)


@routine
def _offer(model: Model, state: State, dispatcher: Dispatcher, index: int) -> None:
    step, waiting = model.steps[index], dispatcher.waiting[index]
    waiting.ready, waiting.offers = min(job_ready(model, state, index), NEVER), step.end_option - step.first_option
    for option in range(step.first_option, step.end_option):
        queue = dispatcher.queues[model.options[option].machine]
        dispatcher.next_option[option], queue.first = queue.first, option
        queue.clock = min(queue.clock, max(queue.free, waiting.ready))


@inlined
def _choose(model: Model, state: State, dispatcher: Dispatcher, machine: int) -> int:
    """Takes the best option off the machine's queue; or moves its clock on and returns -1."""
    queue, rule = dispatcher.queues[machine], dispatcher.rule[0]
    last = state.nodes[len(model.steps) + machine].prev
    while last < len(model.steps) and state.nodes[last].start > queue.clock:
        last = state.nodes[last].prev
    best, before_best, best_score, soonest, looked_at = -1, -1, -np.inf, NO_LIMIT, 0
    before, option = -1, int(queue.first)
    while option >= 0 and looked_at < _MOST_LOOKED_AT:
        index, following = model.options[option].step, dispatcher.next_option[option]
        if state.nodes[index].machine >= 0:
            _remove(dispatcher, machine, before, option)
        else:
            step, ready = model.steps[index], dispatcher.waiting[index].ready
            setup = setup_after(model, state, last, option)
            due = model.steps[model.jobs[step.job].end - 1].due
            slack = min(due, NEVER) - queue.clock - rule.allowance * (model.options[option].duration + step.tail)
            score = dispatcher.scores[option] - rule.arrival * ready - rule.slack * max(0.0, slack)
            score -= rule.setup * setup + rule.wait * max(0, ready - queue.clock - setup)
            soonest, looked_at = min(soonest, ready), looked_at + 1
            if score > best_score:
                best, before_best, best_score = option, before, score
            before = option
        option = following
    state.tally[0].work += looked_at
    if soonest > queue.clock or best < 0:
        queue.clock = soonest
        return -1
    _remove(dispatcher, machine, before_best, best)
    return best


@inlined
def _remove(dispatcher: Dispatcher, machine: int, before: int, option: int) -> None:
    if before < 0:
        dispatcher.queues[machine].first = dispatcher.next_option[option]
    else:
        dispatcher.next_option[before] = dispatcher.next_option[option]


@inlined
def _take_or_decline(model: Model, state: State, dispatcher: Dispatcher, option: int) -> None:
    """A machine leaves a step to a better one, unless all the others have left it too."""
    index, thrift = int(model.options[option].step), dispatcher.rule[0].thrift
    waiting = dispatcher.waiting[index]
    waiting.offers -= 1
    if waiting.offers and best_gap(model, state, index, -1, waiting.ready, NO_LIMIT, thrift)[0] != option:
        return
    following = place_chain(model, state, index, option if thrift > 0 else -1, thrift)
    queue = dispatcher.queues[state.nodes[index].machine]
    queue.free = max(queue.free, min(state.nodes[index].end, NEVER))
    queue.clock = max(queue.clock, queue.free)
    if not model.steps[following - 1].is_last:
        _offer(model, state, dispatcher, following)
