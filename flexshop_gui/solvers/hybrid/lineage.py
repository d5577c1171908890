"""For shops too large to anneal many times over: one line of descent, cooled once.

In each generation every thread anneals a child of the same parent, each in its own stretch of time, and a crossover
at the stretches' borders joins their gains.
"""

import numpy as np

from flexshop_gui.solvers.construction import Builder, Solution
from flexshop_gui.solvers.hybrid.crew import Crew
from flexshop_gui.solvers.hybrid.crossover import splice
from flexshop_gui.solvers.hybrid.improvers import AnnealingImprover, X
from flexshop_gui.solvers.kernels.model import Integers


def cool(crew: Crew, improver: AnnealingImprover, parent: Solution, random: np.random.Generator) -> None:
    count, threads = parent.table.shape[1], len(crew.builders)
    hot, cold, began = X.get("H", 2.0), X.get("C", 0.05), crew.fraction
    work = X.get("slice", 300_000) + 40 * count
    wins = 0

    def child(builder: Builder, table: Integers, heat: float, low: int, high: int) -> tuple[Solution, Solution] | None:
        if builder.load(table):
            return None
        improver.anneal(builder, work, heat, heat, X.get("G", 0.3) * (heat / hot) ** X.get("GE", 0), low, high)
        return builder.solution(builder.workspace.best), builder.solution(builder.workspace.last)

    while not crew.is_done:
        heat = hot * (cold / hot) ** ((crew.fraction - began) / (1 - began))
        shares = (np.arange(1, threads) + random.uniform(-0.4, 0.4)) / threads
        borders = [0, *(shares * count).astype(int).tolist(), count]
        split = X.get("split", 1)
        running = [crew.submit(child, t, parent.table, heat, *((borders[t], borders[t + 1]) if split else (0, count))) for t in range(threads)]
        results = [result for result in crew.all_done(running) if result]
        crew.rounds += 1
        children = [last for _, last in results]
        for best, _ in results:
            crew.offer(best)
        if len(children) == threads > 1 and split:
            cuts = np.sort(parent.table[1])[borders[1:-1]].tolist()
            builder = crew.builders[0]
            if not builder.load(*splice([one.table for one in children], cuts)) and (joined := builder.completed()):
                crew.offer(joined)
                children = [joined] if split == 2 else [*children, joined]
        parent = min(children, key=lambda one: one.score, default=parent)
        crew.mean = parent.score.objective
