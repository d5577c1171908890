"""The paper's GA (its section 3): decoding, crossover, mutation and tournaments."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flexshop_gui.solvers.kernels.chance import Dice, below, uniform
from flexshop_gui.solvers.kernels.compiling import inlined, kernel
from flexshop_gui.solvers.kernels.model import (
    NEVER,
    TICKS,
    Integers,
    Model,
    Records,
    after_work,
    pinned_times,
    place,
    record_type,
    setup_between,
)

Genes = NDArray[np.int32]
"""The machine string (as indices of options), then the priority string."""
Floats = NDArray[np.float64]

LINE = record_type(integers="end", indices="option period next_pin")


class Decoder(NamedTuple):
    """Room to work in, and the times of the last string decoded."""

    start: Integers
    end: Integers
    keys: Integers
    order: Integers
    counts: Integers
    """One for each priority, and one more."""
    lines: Records
    """By machine, what was last put on it."""
    first_pin: Integers
    """By machine, its first step with a pinned start, or -1."""
    next_pin: Integers


@kernel
def time_pins(model: Model, start: Integers, end: Integers) -> None:
    for index in range(len(model.steps)):
        if model.steps[index].pinned:
            start[index], end[index], _ = pinned_times(model, index)


@kernel
def decode(model: Model, decoder: Decoder, genes: Genes) -> float:
    """Times one string as early as possible, and returns its objective with the penalty for maximum leads.

    A step counts with the highest priority value of its job so far, which keeps every job in its own order.
    Pinned steps hold their places, and a step that would not be clear of one in time goes after it.
    """
    steps, count = model.steps, len(model.steps)
    _sort_by_priority(model, decoder, genes)
    for machine in range(len(decoder.lines)):
        line = decoder.lines[machine]
        line.option, line.period, line.next_pin = -1, model.first_period[machine], decoder.first_pin[machine]
        line.end = model.periods[line.period].begin
    for position in range(count):
        index = decoder.order[position]
        if not steps[index].pinned and not _append(model, decoder, genes, index):
            return np.inf
    facts = model.facts[0]
    makespan, cost = facts.least_makespan, facts.settled_cost
    for machine in range(len(decoder.lines)):
        line = decoder.lines[machine]
        while line.next_pin >= 0:
            cost += _pass_pin(model, decoder, genes, machine)
    for index in range(count):
        step, start = steps[index], decoder.start[index]
        makespan = max(makespan, decoder.end[index])
        cost += step.weight * max(0, decoder.end[index] - step.due)
        cost += facts.excess_weight * max(0, start - step.deadline)
        if not step.is_first:
            wait = start - decoder.end[index - 1]
            cost += facts.excess_weight * max(0, wait - steps[index - 1].max_lead)
            if wait < steps[index - 1].min_lead:
                return np.inf
    return float(cost + facts.makespan_weight * makespan) / TICKS


@inlined
def _sort_by_priority(model: Model, decoder: Decoder, genes: Genes) -> None:
    count, counts, key = len(model.steps), decoder.counts, 0
    for priority in range(len(counts)):
        counts[priority] = 0
    for index in range(count):
        key = genes[count + index] if model.steps[index].is_first else max(key, genes[count + index])
        decoder.keys[index] = key
        counts[key + 1] += 1
    for priority in range(1, len(counts)):
        counts[priority] += counts[priority - 1]
    for index in range(count):
        decoder.order[counts[decoder.keys[index]]] = index
        counts[decoder.keys[index]] += 1


@inlined
def _append(model: Model, decoder: Decoder, genes: Genes, index: int) -> bool:
    step, option = model.steps[index], model.options[genes[index]]
    line = decoder.lines[option.machine]
    ready = step.earliest
    if not step.is_first:
        ready = max(ready, decoder.end[index - 1] + model.steps[index - 1].min_lead)
    while True:
        free, period = _free_for(model, decoder, option.machine, genes[index])
        start, end, period = place(model.periods, period, max(ready, free), option.duration, step.pausable, 0)
        if line.next_pin < 0:
            break
        clear, _ = after_work(model.periods, period, end, setup_between(model, genes[index], genes[line.next_pin]))
        if clear <= decoder.start[line.next_pin]:
            break
        if _pass_pin(model, decoder, genes, option.machine) > 0:
            return False
    decoder.start[index], decoder.end[index] = start, end
    line.option, line.end, line.period = genes[index], end, period
    return bool(end < NEVER)


@inlined
def _free_for(model: Model, decoder: Decoder, machine: int, option: int) -> tuple[int, int]:
    line = decoder.lines[machine]
    if line.option < 0:
        return int(model.options[option].opening), int(line.period)
    return after_work(model.periods, line.period, line.end, setup_between(model, line.option, option))


@inlined
def _pass_pin(model: Model, decoder: Decoder, genes: Genes, machine: int) -> float:
    """Infinite if the machine is not ready for its next pinned step."""
    line = decoder.lines[machine]
    pin = line.next_pin
    free, period = _free_for(model, decoder, machine, genes[pin])
    while model.periods[period].end < decoder.end[pin]:
        period += 1
    line.option, line.end, line.period, line.next_pin = genes[pin], decoder.end[pin], period, decoder.next_pin[pin]
    return 0.0 if free <= decoder.start[pin] else np.inf


@kernel
def evaluate(model: Model, decoder: Decoder, genes: Genes, fitness: Floats, first: int, end: int) -> None:
    """Fills in the fitness of those individuals in the range that have none (NaN)."""
    for individual in range(first, end):
        if np.isnan(fitness[individual]):
            fitness[individual] = decode(model, decoder, genes[individual])


@kernel
def select(genes: Genes, fitness: Floats, chosen: Genes, chosen_fitness: Floats, size: int, dice: Dice) -> None:
    for place_taken in range(len(genes)):
        winner = below(dice, len(genes))
        for _ in range(size - 1):
            rival = below(dice, len(genes))
            if fitness[rival] < fitness[winner]:
                winner = rival
        chosen_fitness[place_taken] = fitness[winner]
        for locus in range(genes.shape[1]):
            chosen[place_taken, locus] = genes[winner, locus]


@kernel
def cross(genes: Genes, fitness: Floats, sites: int, rate: float, dice: Dice) -> None:
    """Pairs neighbours, which tournaments have put in random order. A site cuts both strings at the same step."""
    count = genes.shape[1] // 2
    for first in range(0, len(genes) - 1, 2):
        if uniform(dice) >= rate:
            continue
        fitness[first] = fitness[first + 1] = np.nan
        sites_left, exchanging = sites, False
        for step in range(1, count):
            if below(dice, count - step) < sites_left:
                sites_left, exchanging = sites_left - 1, not exchanging
            if exchanging:
                for locus in (step, count + step):
                    genes[first, locus], genes[first + 1, locus] = genes[first + 1, locus], genes[first, locus]


@kernel
def mutate(model: Model, genes: Genes, fitness: Floats, rate: float, max_priority: int, dice: Dice) -> None:
    count = len(model.steps)
    for individual in range(len(genes)):
        if uniform(dice) >= rate:
            continue
        locus, lowest, choices = below(dice, 2 * count), 0, max_priority + 1
        if locus < count:
            lowest = model.steps[locus].first_option
            choices = model.steps[locus].end_option - lowest
        genes[individual, locus] = lowest + (genes[individual, locus] - lowest + 1 + below(dice, choices - 1)) % choices
        fitness[individual] = np.nan
