"""The two local searches, as the population uses them."""

import math
import os
from typing import Protocol

import numpy as np

from flexshop_gui.solvers.construction import Builder, Solution
from flexshop_gui.solvers.encoding import Encoding
from flexshop_gui.solvers.hybrid.crossover import blend, mix_jobs
from flexshop_gui.solvers.kernels.annealing import anneal
from flexshop_gui.solvers.kernels.chance import new_dice
from flexshop_gui.solvers.kernels.graph import new_graph
from flexshop_gui.solvers.kernels.model import NO_LIMIT, TICKS, Integers
from flexshop_gui.solvers.kernels.tabu import tabu_search

X: dict = {}


class Improver(Protocol):
    work: int
    """For one child."""

    def cross(self, first: Integers, second: Integers, random: np.random.Generator) -> Integers: ...

    def improve(self, builder: Builder, table: Integers, is_new: bool, seed: int) -> Solution | None: ...


def is_plain(encoding: Encoding) -> bool:
    """Whether the makespan is all that counts, under none of the rules that the tabu search leaves out."""
    steps = encoding.model.steps
    limited = (steps["max_lead"] < NO_LIMIT) | (steps["deadline"] < NO_LIMIT) | (steps["weight"] * (steps["due"] < NO_LIMIT) > 0)
    has_setups = encoding.shop.has_setups and len(set(steps["type"].tolist())) > 1
    return not (limited.any() or has_setups or encoding.model.facts[0]["has_calendars"])


class TabuImprover:
    def __init__(self, encoding: Encoding, bound: float) -> None:
        self._model, facts = encoding.model, encoding.model.facts[0]
        count = len(self._model.steps)
        self.work = int(min(X.get("tw", 4) * count**2 + 300 * count, 6_000_000))
        self._enough = int((bound * TICKS - facts["settled_cost"]) / max(facts["makespan_weight"], 1e-9) + 0.5)

    def cross(self, first: Integers, second: Integers, random: np.random.Generator) -> Integers:
        return (mix_jobs if random.random() < X.get("mix", 0) else blend)(self._model, first, second, random)

    def improve(self, builder: Builder, table: Integers, is_new: bool, seed: int) -> Solution:
        random = np.random.default_rng(seed)
        graph, table = new_graph(self._model, new_dice(seed)), table.copy()
        graph.order[:-1] = np.lexsort((table[2], table[1]))
        graph.tuning[:8] = [random.choice(X.get("mu", [0, 0.5, 1.5])), X.get("t1", 5), X.get("t2", 0.4), X.get("t3", 4), X.get("t4", 0.15), 0, 0, X.get("t7", 3)]
        tabu_search(self._model, graph, table, self.work, min(self._enough, NO_LIMIT), builder.halt)
        builder.tally["moves"] += graph.iteration[0] - 1000
        return builder.solution(table)


class AnnealingImprover:
    def __init__(self, encoding: Encoding) -> None:
        self._model = model = encoding.model
        count = len(model.steps)
        self.work = int(X.get("aw", 100) * count**2 + 500 * count)
        dated = model.steps["weight"][model.steps["due"] < NO_LIMIT]
        self.weight = (float(dated.mean()) if len(dated) else 0.0) + X.get("mw", 0.2) * model.facts[0]["makespan_weight"] or 1.0
        self.heat = encoding.typical_duration * self.weight
        tied = float(np.mean(model.steps["max_lead"] < NO_LIMIT)) if count else 0.0
        self.reinserting = X.get("re0", 0.1) + X.get("re1", 0.8) * tied**2

    def cross(self, first: Integers, second: Integers, random: np.random.Generator) -> Integers:
        return (mix_jobs if random.random() < X.get("amix", 0.5) else blend)(self._model, first, second, random)

    def improve(self, builder: Builder, table: Integers, is_new: bool, seed: int) -> Solution | None:
        builder.load(table)
        if builder.completed() is None:
            return None
        hot = X.get("hot0", 0.6) if is_new else X.get("hot", 0.3)
        self.anneal(builder, self.work, hot, X.get("cold", 0.03), X.get("guide", 0.3), 0, len(self._model.steps))
        return builder.solution(builder.workspace.best)

    def anneal(self, builder: Builder, work: int, hot: float, cold: float, guide: float, low: int, high: int) -> None:
        builder.tally["best"], builder.tally["guide"] = math.inf, guide * self.weight
        builder.workspace.tuning[0] = self.reinserting
        for k, v in X.items():
            if isinstance(k, int):
                builder.workspace.tuning[k] = v
        anneal(self._model, builder.state, builder.workspace, work, hot * self.heat, cold * self.heat, low, high)
