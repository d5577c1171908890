"""The two local searches, as the population uses them."""

from typing import Protocol

import numpy as np

from flexshop_gui.solvers.construction import Builder, Solution
from flexshop_gui.solvers.encoding import Encoding
from flexshop_gui.solvers.hybrid.crossover import blend, mix_jobs
from flexshop_gui.solvers.kernels.annealing import Course, anneal
from flexshop_gui.solvers.kernels.chance import new_dice
from flexshop_gui.solvers.kernels.graph import new_graph
from flexshop_gui.solvers.kernels.model import NO_LIMIT, TICKS, Integers
from flexshop_gui.solvers.kernels.tabu import tabu_search

# Which value suits a shop is not known beforehand, so children differ and selection decides.
_THRIFTS = (0.0, 0.5, 1.5)
_GUIDES = (0.0, 0.2)

_MOST_TABU_WORK = 6_000_000
_FOUNDER_HEAT, _CHILD_HEAT, _FINAL_HEAT = 0.6, 0.3, 0.03
_CRITICAL_MACHINES, _MOST_MAKESPAN_SHARE = 2.5, 0.2
"""A delay costs the makespan weight only on the few machines that are critical."""
_REINSERTING_UP_TO = 1500
"""Beyond this many steps, putting a job back re-times too much to pay."""


class Improver(Protocol):
    work: int
    """For one child."""

    def cross(self, better: Integers, other: Integers, random: np.random.Generator) -> Integers: ...

    def improve(self, builder: Builder, table: Integers, is_founder: bool, seed: int) -> Solution | None: ...


def is_plain(encoding: Encoding) -> bool:
    """Whether the makespan is all that counts, under none of the rules that the tabu search leaves out."""
    steps = encoding.model.steps
    is_dated = (steps["due"] < NO_LIMIT) & (steps["weight"] > 0)
    is_limited = (steps["max_lead"] < NO_LIMIT) | (steps["deadline"] < NO_LIMIT)
    has_setups = encoding.shop.has_setups and steps["type"].any()
    return not (is_dated.any() or is_limited.any() or has_setups or encoding.model.facts[0]["has_calendars"])


class TabuImprover:
    def __init__(self, encoding: Encoding, bound: float) -> None:
        self._model, facts, count = encoding.model, encoding.model.facts[0], len(encoding.planned)
        self.work = min(4 * count**2 + 300 * count, _MOST_TABU_WORK)
        enough = (bound * TICKS - facts["settled_cost"]) / max(facts["makespan_weight"], 1e-9)
        self._enough = int(np.clip(enough + 0.5, -1, NO_LIMIT))

    def cross(self, better: Integers, other: Integers, random: np.random.Generator) -> Integers:
        """In a very large shop the parents are far from done, and carrying on gains more than mixing."""
        return (
            better
            if self.work == _MOST_TABU_WORK and random.random() < 0.8
            else blend(self._model, better, other, random)
        )

    def improve(self, builder: Builder, table: Integers, is_founder: bool, seed: int) -> Solution:
        graph, table = new_graph(self._model, new_dice(seed)), table.copy()
        graph.order[:-1] = np.lexsort((table[2], table[1]))
        tabu_search(self._model, graph, table, self.work, _THRIFTS[seed % len(_THRIFTS)], self._enough, builder.halt)
        builder.tally["moves"] += graph.iteration[0]
        return builder.solution(table)


class AnnealingImprover:
    def __init__(self, encoding: Encoding) -> None:
        self._model = model = encoding.model
        steps, count = model.steps, len(model.steps)
        self.work = 100 * count**2 + 500 * count
        dated = steps["weight"][steps["due"] < NO_LIMIT]
        share = min(_MOST_MAKESPAN_SHARE, _CRITICAL_MACHINES / len(model.first_period))
        weight = (dated.mean() if len(dated) else 0.0) + share * model.facts[0]["makespan_weight"]
        self._weight = float(weight) or 1.0
        self.heat = encoding.typical_duration * self._weight
        """The cost of a typical delay, in which temperatures are given."""
        tied = float(np.mean(steps["max_lead"] < NO_LIMIT)) ** 2
        self._reinserting = (0.3 + 0.65 * tied) * min(1.0, _REINSERTING_UP_TO / count) ** 2
        self._shifting = (0.15 + 0.4 * tied) * (1 - self._reinserting)

    def cross(self, better: Integers, other: Integers, random: np.random.Generator) -> Integers:
        return (mix_jobs if random.random() < 0.5 else blend)(self._model, better, other, random)

    def improve(self, builder: Builder, table: Integers, is_founder: bool, seed: int) -> Solution | None:
        builder.load(table)
        if builder.completed() is None:
            return None
        hot, guide = _FOUNDER_HEAT if is_founder else _CHILD_HEAT, _GUIDES[seed % len(_GUIDES)]
        self.anneal(builder, self.work, hot, _FINAL_HEAT, guide, (0, table.shape[1]))
        return builder.solution(builder.workspace.best)

    def anneal(
        self, builder: Builder, work: int, hot: float, cold: float, guide: float, ranks: tuple[int, int]
    ) -> None:
        """`guide` prices machine time, as a share of the price of a delay: less work now is room for later moves."""
        shares = self._reinserting, self._shifting
        course = Course(work, hot * self.heat, cold * self.heat, guide * self._weight, *shares, *ranks)
        anneal(builder.model, builder.state, builder.workspace, course)
