"""The hybrid GA as a method."""

import numpy as np

from flexshop_gui.shop.resolved import Placement
from flexshop_gui.solvers.construction import Solution
from flexshop_gui.solvers.dispatch import sound_start
from flexshop_gui.solvers.encoding import Encoding, Timetable, within_horizon
from flexshop_gui.solvers.failure import none_found
from flexshop_gui.solvers.hybrid.crew import WORK_PER_SECOND, Crew
from flexshop_gui.solvers.hybrid.crossover import in_job_order
from flexshop_gui.solvers.hybrid.improvers import AnnealingImprover, TabuImprover, X, is_plain
from flexshop_gui.solvers.hybrid.lineage import cool
from flexshop_gui.solvers.hybrid.population import evolve
from flexshop_gui.solvers.hybrid.rule_search import STARTING_RULES, best_rule
from flexshop_gui.solvers.task import Outcome, Task


def search(task: Task) -> Outcome:
    last_try: list[tuple[Encoding, Solution]] = []

    def attempt(encoding: Encoding) -> list[Placement] | None:
        if not encoding.planned:
            return encoding.placements(Timetable(*np.zeros((3, 0), np.int64)))
        with Crew(task, encoding) as crew:
            _search(crew)
        X["moves"] = sum(int(builder.tally["moves"]) for builder in crew.builders)
        X["stats"] = crew.builders[0].workspace.stats
        if crew.best and crew.best.score.broken:
            last_try.append((encoding, crew.best))
        return encoding.placements(Timetable(*crew.best.table)) if crew.best and not crew.best.score.broken else None

    placements = within_horizon(task.shop, attempt)
    if placements is None:
        raise none_found(task, *(last_try[0] if last_try else ()))
    return Outcome(placements)


def _search(crew: Crew) -> None:
    task, encoding, builder = crew.task, crew.encoding, crew.builders[0]
    random = np.random.default_rng(task.settings.seed % 2**64)
    if task.start_from:
        begun = in_job_order(encoding.model, np.array(encoding.matched(task.start_from)))
        crew.offer(builder.build(STARTING_RULES[0], begun))
    if crew.best is None or crew.best.score.broken:
        crew.offer(sound_start(builder, STARTING_RULES[0], task))
    if crew.best is None:
        return
    crew.report()
    count = len(encoding.planned)
    rule = best_rule(crew, random, min(X.get("rr", 200), 2 + count // 10, 2 + (task.settings.iterations or 1000)), X.get("rs", 0.2))
    X["rule"] = rule, crew.best.score.objective
    improver = TabuImprover(encoding, task.bound) if is_plain(encoding) else AnnealingImprover(encoding)
    rounds = task.settings.iterations or crew.seconds * WORK_PER_SECOND / improver.work
    children = rounds * len(crew.builders)
    if isinstance(improver, AnnealingImprover) and (count > X.get("small", 150)):
        cool(crew, improver, crew.best, random)
    else:
        evolve(crew, improver, rule, int(np.clip(X.get("pop", 0.5) * children**0.5, 2, 40)), random)
