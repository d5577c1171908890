"""Children of two or more tables. Their times only give the order; they are timed when they are loaded."""

from collections.abc import Sequence

import numpy as np

from flexshop_gui.solvers.kernels.model import Integers, Model


def blend(model: Model, first: Integers, second: Integers, random: np.random.Generator) -> Integers:
    """Each job takes its machines from one parent, and its times from between both. Shared orders are kept."""
    share = random.uniform(0.3, 0.7)
    child = first + (share * (second - first)).astype(np.int64)
    from_second = (random.random(len(model.jobs)) < share)[model.steps["job"]]
    child[0] = np.where(from_second, second[0], first[0])
    return in_job_order(model, child)


def mix_jobs(model: Model, first: Integers, second: Integers, random: np.random.Generator) -> Integers:
    """Each job comes whole from one parent."""
    from_second = (random.random(len(model.jobs)) < random.uniform(0.2, 0.5))[model.steps["job"]]
    return np.where(from_second, second, first)


def splice(parents: Sequence[Integers], cuts: Sequence[int]) -> tuple[Integers, Integers]:
    """Each parent gives the stretch of time up to its cut. Returns the child and its order."""
    child, stretch = parents[-1].copy(), np.full(parents[0].shape[1], len(cuts))
    for number in reversed(range(len(cuts))):
        taken = parents[number][1] < cuts[number]
        child[:, taken], stretch[taken] = parents[number][:, taken], number
    return child, np.lexsort((child[2], child[1], stretch))


def in_job_order(model: Model, table: Integers) -> Integers:
    """Rounding, or an edit to the data, can put a step ahead of the one before it."""
    follows = model.steps["is_first"][1:] == 0
    while len(early := np.flatnonzero(follows & (table[1, 1:] < table[2, :-1]))):
        table[1, early + 1] = table[2, early]
        table[2] = np.maximum(table[1], table[2])
    return table
