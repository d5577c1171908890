"""For shops too large to anneal many times over: one line of descent, cooled once.

In each generation every thread anneals a child of the same parent, each in its own stretch of time. A crossover at
the stretches' borders joins their gains, and the best of all these is the next parent.
"""

from itertools import pairwise

import numpy as np

from flexshop_gui.solvers.construction import Builder, Solution
from flexshop_gui.solvers.hybrid.crew import Crew
from flexshop_gui.solvers.hybrid.crossover import splice
from flexshop_gui.solvers.hybrid.improvers import AnnealingImprover
from flexshop_gui.solvers.kernels.model import Integers

_HOT, _WARM, _COLD = 0.8, 0.3, 0.035
_GUIDE = 1.0
_SLICE_WORK, _SLICE_WORK_PER_STEP = 400_000, 80
_SHORTEST_STRETCH = 50


def cool(
    crew: Crew, improver: AnnealingImprover, parent: Solution, random: np.random.Generator, *, is_ripe: bool
) -> None:
    """A ripe parent is an earlier search's plan, which full heat would undo."""
    count, threads = parent.table.shape[1], len(crew.builders)
    hot, began, work = _WARM if is_ripe else _HOT, crew.fraction, _SLICE_WORK + _SLICE_WORK_PER_STEP * count
    stretches = max(1, min(threads, count // _SHORTEST_STRETCH))

    def child(builder: Builder, table: Integers, done: float, ranks: tuple[int, int]) -> list[Solution]:
        if builder.load(table):
            return []
        heat = hot * (_COLD / hot) ** done
        improver.anneal(builder, work, heat, heat, _GUIDE * (1 - done) ** 0.75, ranks)
        return [builder.solution(builder.workspace.best), builder.solution(builder.workspace.last)]

    while not crew.is_done:
        done = min(1.0, (crew.fraction - began) / (1 - began))
        borders = ((np.arange(1, stretches) + random.uniform(-0.4, 0.4)) * count / stretches).astype(int).tolist()
        ranks = list(pairwise([0, *borders, count]))
        results = crew.all_done(
            [crew.submit(child, t, parent.table, done, ranks[t % stretches]) for t in range(threads)]
        )
        crew.rounds += 1
        for result in filter(None, results):
            crew.offer(result[0])
        children = [result[1] for result in results if result]
        if len(children) == threads and borders:
            fittest = [min(children[s::stretches], key=lambda one: one.score).table for s in range(stretches)]
            builder, cuts = crew.builders[0], np.sort(parent.table[1])[borders].tolist()
            if not builder.load(*splice(fittest, cuts)) and (joined := builder.completed()):
                crew.offer(joined)
                children.append(joined)
        parent = min(children, key=lambda one: one.score, default=parent)
        crew.mean = float(np.mean([one.score.objective for one in children or [parent]]))
