"""Placing steps in the gaps of a plan, without moving any that are there."""

import numpy as np

from flexshop_gui.solvers.kernels.chance import below
from flexshop_gui.solvers.kernels.compiling import inlined, routine
from flexshop_gui.solvers.kernels.linking import job_ready, link, setup_after, unlink
from flexshop_gui.solvers.kernels.model import NEVER, NO_LIMIT, Model, after_work, pinned_times, place, setup_between
from flexshop_gui.solvers.kernels.state import State

_MOST_GAPS = 250
_GREEDY_TRIES = 40
"""After these, a chain tries other machines at random."""
_MOST_TRIES = 400


@inlined
def place_pin(model: Model, state: State, index: int) -> None:
    step, node = model.steps[index], state.nodes[index]
    option = model.options[step.first_option]
    node.start, node.end, node.period = pinned_times(model, index)
    prev = state.nodes[len(model.steps) + option.machine].prev
    while prev < len(model.steps) and (state.nodes[prev].start, state.nodes[prev].end) > (node.start, node.end):
        prev = state.nodes[prev].prev
    link(model, state, index, step.first_option, prev)


@routine
def place_chain(model: Model, state: State, first: int, first_option: int, thrift: float) -> int:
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
            ready = min(job_ready(model, state, index), NEVER)
            option, prev, node.start, node.end, node.period = best_gap(model, state, index, only, ready, latest, thrift)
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
def best_gap(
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
            setup = setup_after(model, state, prev, option)
            following = int(nodes[prev].next)
            state.tally[0].work += 1
            if following >= count or nodes[following].start - max(nodes[prev].end + setup, ready) >= duration:
                free, period = after_work(model.periods, nodes[prev].period, nodes[prev].end, setup)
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
