"""The rules between steps on one machine: no overlap, and room for set-ups."""

import math
from collections import defaultdict
from itertools import combinations, permutations

import pulp

from flexshop_gui.shop.working_time import EPSILON
from flexshop_gui.solvers.milp.gaps import Gaps
from flexshop_gui.solvers.milp.model import Model, Term


def add_sequencing(model: Model, gaps: dict[int, Gaps]) -> None:
    for index in model.windows:
        _add_machine_window(model, index, gaps)
    for first, second in combinations(model.windows, 2):
        _add_pair(model, first, second, gaps)
    for machine in model.candidates:
        if gaps[machine].has_detours:
            _add_neighbours(model, machine, gaps[machine])
    _forbid_instant_circles(model)


def _add_machine_window(model: Model, index: int, gaps: dict[int, Gaps]) -> None:
    window, ready = model.windows[index], {}
    for machine, (start, _) in window.earliest.items():
        if gaps[machine].least_opening[index] > window.latest_starts[machine] + EPSILON:
            model.require(model.on[index, machine] <= 0)
        else:
            ready[machine] = max(start, gaps[machine].least_opening[index])
    if any(start > window.earliest_start for start in ready.values()):
        model.require(model.start[index] >= model.by_machine(index, ready))


def _add_pair(model: Model, first: int, second: int, gaps: dict[int, Gaps]) -> None:
    shared = [machine for machine in model.windows[first].earliest if machine in model.windows[second].earliest]
    orders = []
    for i, j in ((first, second), (second, first)):
        least = {m: gaps[m].least[i][j] for m in shared if _may_precede(model, m, i, j, gaps[m].least[i][j])}
        if least:
            model.before[i, j] = model.binary(f"before_{model.name(i)}_{model.name(j)}")
            _separate(model, i, j, model.before[i, j], least)
            orders.append((model.before[i, j], least))
    if len(orders) == 2:
        model.require(orders[0][0] + orders[1][0] <= 1)
    for machine in shared:
        ordered = pulp.lpSum(before for before, machines in orders if machine in machines)
        model.require(model.on[first, machine] + model.on[second, machine] - ordered <= 1)


def _may_precede(model: Model, machine: int, first: int, second: int, gap: float) -> bool:
    if first > second and model.shop.steps[first].job == model.shop.steps[second].job:
        return False
    ready = model.shop.working[machine].after(model.windows[first].earliest[machine][1], gap)
    return ready <= model.windows[second].latest_starts[machine] + EPSILON


def _separate(model: Model, first: int, second: int, condition: Term, gaps: dict[int, float]) -> None:
    """Under the condition, the second step starts at least the machine's gap after the first has ended."""
    earlier, later, working = model.windows[first], model.windows[second], model.shop.working
    shortest, longest = min(gaps.values()), max(gaps.values())
    gap = shortest + model.by_machine(first, {machine: value - shortest for machine, value in gaps.items()})

    def require(room: Term, most_overlap: float) -> None:
        if (big_m := most_overlap + longest) > 0:
            model.require(room - gap + big_m * (1 - condition) >= 0)

    require(model.start[second] - model.end[first], earlier.latest_end - later.earliest_start)
    if any(value and not working[machine].always for machine, value in gaps.items()):
        most = max(working[machine].worked(earlier.latest_end) for machine in earlier.earliest)
        least = min(working[machine].worked(start) for machine, (start, _) in later.earliest.items())
        require(model.work_start[second] - model.work_start[first] - model.duration[first], most - least)


def _add_neighbours(model: Model, machine: int, gaps: Gaps) -> None:
    """Charges full set-ups between neighbours. The orders force these variables to 0 or 1."""
    candidates = model.candidates[machine]
    arriving: dict[int, list[Term]] = defaultdict(list)
    leaving: dict[int, list[Term]] = defaultdict(list)
    for i, j in permutations(candidates, 2):
        if (i, j) in model.before and _may_precede(model, machine, i, j, gaps.setup[i][j]):
            follows = model.number(f"next_{model.name(i)}_{model.name(j)}_m{machine + 1}", 0, 1)
            model.require(follows <= model.before[i, j])
            leaving[i].append(follows)
            arriving[j].append(follows)
            model.setups[machine].append(gaps.setup[i][j] * follows)
            if gaps.setup[i][j] > gaps.least[i][j]:
                _separate(model, i, j, follows, {machine: gaps.setup[i][j]})
    firsts = []
    for index in candidates:
        if gaps.opening[index] < math.inf:
            firsts.append(model.number(f"first_{model.name(index)}_m{machine + 1}", 0, 1))
            arriving[index].append(firsts[-1])
            earliest = model.windows[index].earliest_start
            if gaps.opening[index] > earliest:
                model.require(model.start[index] >= earliest + (gaps.opening[index] - earliest) * firsts[-1])
        model.require(model.on[index, machine] == pulp.lpSum(arriving[index]))
        model.require(model.on[index, machine] >= pulp.lpSum(leaving[index]))
    if firsts:
        model.require(pulp.lpSum(firsts) <= 1)


def _forbid_instant_circles(model: Model) -> None:
    """Steps of no length could each come before the next in a circle, at one instant. Ranks rule that out."""
    steps = model.shop.steps
    instant = [index for index in model.windows if min(steps[index].durations.values()) < EPSILON]
    rank = {index: model.number(f"rank_{model.name(index)}", 0, len(instant) - 1) for index in instant}
    for i, j in permutations(instant, 2):
        if steps[i].job == steps[j].job and i < j:
            model.require(rank[j] >= rank[i] + 1)
        elif (i, j) in model.before:
            model.require(rank[j] >= rank[i] + 1 - len(instant) * (1 - model.before[i, j]))
