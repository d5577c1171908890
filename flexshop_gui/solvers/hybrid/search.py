"""The hybrid GA as a method."""

import numpy as np

from flexshop_gui.solvers.construction import Solution
from flexshop_gui.solvers.dispatch import sound_start
from flexshop_gui.solvers.encoding import Encoding
from flexshop_gui.solvers.hybrid.crew import WORK_PER_SECOND, Crew
from flexshop_gui.solvers.hybrid.crossover import in_job_order
from flexshop_gui.solvers.hybrid.homing import draw_home
from flexshop_gui.solvers.hybrid.improvers import AnnealingImprover, TabuImprover, is_plain
from flexshop_gui.solvers.hybrid.lineage import cool
from flexshop_gui.solvers.hybrid.population import evolve
from flexshop_gui.solvers.hybrid.rule_search import FIRST_RULE, best_rule
from flexshop_gui.solvers.outcomes import sound_outcome
from flexshop_gui.solvers.task import Outcome, Task

_LEAST_CHILDREN = 40
"""A budget that allows fewer whole annealings goes into a single long one."""
_ALWAYS_POPULATION = 60
_LARGEST_POPULATION = 40


def search(task: Task) -> Outcome:
    def attempt(encoding: Encoding) -> Solution | None:
        with Crew(task, encoding) as crew:
            improve(crew)
        return crew.best

    return sound_outcome(task, attempt)


def improve(crew: Crew) -> None:
    task, encoding, builder = crew.task, crew.encoding, crew.builders[0]
    random = np.random.default_rng(task.settings.seed % 2**64)
    home = encoding.matched(task.start_from) if task.start_from else None
    carried = None if home is None else builder.build(FIRST_RULE, in_job_order(encoding.model, home.copy()))
    crew.offer(carried)
    crew.report()
    first = sound_start(builder, FIRST_RULE, task)
    crew.offer(first)
    if crew.best is None and not encoding.has_whole_horizon:
        return
    rule = best_rule(crew, first, random)
    if crew.best is None:
        return
    improver = TabuImprover(encoding, task.bound) if is_plain(encoding) else AnnealingImprover(encoding)
    rounds = task.settings.iterations or crew.seconds * WORK_PER_SECOND / improver.work
    children, count = rounds * len(crew.builders), len(encoding.planned)
    is_large = count > _ALWAYS_POPULATION and (crew.is_counted or children < _LEAST_CHILDREN)
    if isinstance(improver, AnnealingImprover) and is_large:
        cool(crew, improver, crew.best, random, is_ripe=crew.best is carried)
    else:
        evolve(crew, improver, rule, int(np.clip(children**0.5 / 2, 2, _LARGEST_POPULATION)), random)
    if task.stay_close and home is not None:
        draw_home(crew, home)
