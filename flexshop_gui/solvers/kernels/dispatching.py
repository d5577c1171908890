"""Building a plan by a dispatching rule. Nothing that is placed moves again.

Whenever a machine falls free it takes the waiting step that the rule scores highest. Steps tied together by maximum
leads are placed as one chain, each in the first gap that suits it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flexshop_gui.solvers.kernels.chance import below
from flexshop_gui.solvers.kernels.compiling import inlined, kernel, routine
from flexshop_gui.solvers.kernels.linking import link, unlink
from flexshop_gui.solvers.kernels.loading import store
from flexshop_gui.solvers.kernels.model import (
    NEVER, NO_LIMIT, Integers, Model, Records, after_work, place, record_type, setup_between,
)
from flexshop_gui.solvers.kernels.state import State

RULE = record_type(floats="arrival slack setup wait thrift allowance")
"""What a tick of each takes from a step's score. `thrift` is how far a machine that works less is worth a wait."""
QUEUE = record_type(integers="clock free", indices="first")
WAITING = record_type(integers="ready", indices="offers")

_MOST_LOOKED_AT = 300
_MOST_GAPS = 250
_GREEDY_TRIES = 40
_MOST_TRIES = 400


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
def dispatch(model: Model, state: State, dispatcher: Dispatcher, table: Integers) -> None:
    """Adds the jobs that the state lacks. The table may break a pin or a lead, and is to be loaded and checked."""
    queues, nodes = dispatcher.queues, state.nodes
    for queue in queues:
        queue.clock, queue.free, queue.first = NO_LIMIT, 0, -1
    for index in range(len(model.steps)):
        dispatcher.waiting[index].offers = nodes[index].machine < 0
        if nodes[index].machine < 0 and model.steps[index].pinned:
            _place_pin(model, state, index)
    for job in dispatcher.jobs:
        first, last = model.jobs[job].first, model.jobs[job].end - 1
        while dispatcher.waiting[first].offers and last >= first and model.steps[last].deadline == NO_LIMIT:
            last -= 1
        while dispatcher.waiting[model.jobs[job].first].offers and first <= last:
            first = _place_chain(model, state, int(first), -1, dispatcher.rule[0].thrift)
    for position in range(len(model.jobs) - 1, -1, -1):
        job_steps = model.jobs[dispatcher.jobs[position]]
        for index in range(job_steps.first, job_steps.end):
            if nodes[index].machine < 0:
                _offer(model, state, dispatcher, index)
                break
    while True:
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


@inlined
def _ready(model: Model, state: State, index: int) -> int:
    step = model.steps[index]
    return int(step.earliest if step.is_first else max(step.earliest, state.nodes[index - 1].end + model.steps[index - 1].min_lead))


@routine
def _offer(model: Model, state: State, dispatcher: Dispatcher, index: int) -> None:
    step, waiting = model.steps[index], dispatcher.waiting[index]
    waiting.ready, waiting.offers = min(_ready(model, state, index), NEVER), step.end_option - step.first_option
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
            setup = setup_between(model, state.nodes[last].option, option) if last < len(model.steps) else 0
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
    if waiting.offers and _best_gap(model, state, index, -1, waiting.ready, NO_LIMIT, thrift)[0] != option:
        return
    following = _place_chain(model, state, index, option if thrift > 0 else -1, thrift)
    queue = dispatcher.queues[state.nodes[index].machine]
    queue.free = max(queue.free, min(state.nodes[index].end, NEVER))
    queue.clock = max(queue.clock, queue.free)
    if not model.steps[following - 1].is_last:
        _offer(model, state, dispatcher, following)


@inlined
def _place_pin(model: Model, state: State, index: int) -> None:
    step, node = model.steps[index], state.nodes[index]
    option = model.options[step.first_option]
    first_period = model.first_period[option.machine]
    node.start, node.end, node.period = place(model.periods, first_period, step.earliest, option.duration, step.pausable, 0)
    prev = state.nodes[len(model.steps) + option.machine].prev
    while prev < len(model.steps) and (state.nodes[prev].start, state.nodes[prev].end) > (node.start, node.end):
        prev = state.nodes[prev].prev
    link(model, state, index, int(step.first_option), int(prev))


@routine
def _place_chain(model: Model, state: State, first: int, first_option: int, thrift: float) -> int:
    """Returns the step after the chain. Where a step would wait too long, the one before it is placed later."""
    steps, nodes, trials = model.steps, state.nodes, state.trials
    end = first + 1
    while steps[end - 1].max_lead < NO_LIMIT:
        end += 1
    for index in range(first, end):
        trials[index].least_end = 0
    index, tries = first, 0
    while index < end:
        step, node = steps[index], nodes[index]
        latest = step.deadline if index == first else nodes[index - 1].end + steps[index - 1].max_lead
        option = prev = -1
        if not step.pinned:
            only = first_option if index == first and tries == 0 else -1
            if tries > _GREEDY_TRIES + end - first and below(state.dice, 2):
                only = step.first_option + below(state.dice, step.end_option - step.first_option)
            if step.deadline < NO_LIMIT and index == first:
                thrift = 0.0
            ready = min(_ready(model, state, index), NEVER)
            option, prev, node.start, node.end, node.period = _best_gap(model, state, index, only, ready, latest, thrift)
        may_go_back = index > first and not steps[index - 1].pinned and tries < _MOST_TRIES + 4 * (end - first) ** 2
        if may_go_back and latest < node.start < NEVER:
            index, tries = index - 1, tries + 1
            trials[index].least_end = node.start - steps[index].max_lead
            unlink(model, state, index)
            continue
        if not step.pinned:
            node.start, node.end = min(node.start, NEVER), min(node.end, NEVER)
            link(model, state, index, option, prev)
        index += 1
    for index in range(first, end):
        trials[index].least_end = 0
    return end


@routine
def _best_gap(
    model: Model, state: State, index: int, only: int, ready: int, latest: int, thrift: float
) -> tuple[int, int, int, int, int]:
    """The option, step before, start, end and period. A start by `latest` beats any other."""
    step, nodes, count = model.steps[index], state.nodes, len(model.steps)
    least_end = state.trials[index].least_end
    best, best_rank = (-1, -1, 0, 0, 0), (NO_LIMIT, np.inf)
    for option in range(step.first_option, step.end_option):
        if 0 <= only != option:
            continue
        duration = model.options[option].duration
        prev = int(nodes[count + model.options[option].machine].prev)
        for _ in range(_MOST_GAPS):
            if prev >= count or nodes[prev].start < max(ready, least_end - duration) or nodes[prev].end <= ready:
                break
            prev = int(nodes[prev].prev)
        while True:
            setup = setup_between(model, nodes[prev].option, option) if prev < count else 0
            following = int(nodes[prev].next)
            state.tally[0].work += 1
            if following >= count or nodes[following].start - max(nodes[prev].end + setup, ready) >= duration:
                free, period = after_work(model.periods, int(nodes[prev].period), nodes[prev].end, setup)
                free = max(free, ready, model.options[option].opening if prev >= count else 0)
                start, end, period = place(model.periods, period, free, duration, step.pausable, least_end)
                if following >= count:
                    break
                onward = setup_between(model, option, nodes[following].option)
                if after_work(model.periods, period, end, onward)[0] <= nodes[following].start:
                    setup += onward - nodes[following].setup
                    break
            prev = following
        rank = (max(0, min(start, NEVER) - latest), end + thrift * (duration + setup))
        if best[0] < 0 or rank < best_rank:
            best, best_rank = (option, prev, start, end, period), rank
    return best
