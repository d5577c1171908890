"""The first plans: dispatching rules, whose weights are themselves evolved for a while."""

import math
from dataclasses import asdict

import numpy as np

from flexshop_gui.solvers.construction import Builder, Rule, Solution
from flexshop_gui.solvers.dispatch import RULES
from flexshop_gui.solvers.hybrid.crew import Crew

FIRST_RULE = Rule(log_work_left=1.5, log_priority=-1.2, slack=0.15, setup=3, slowness=2, wait=3, thrift=4, allowance=2)
_OTHER_RULES = (
    Rule(work_left=-1, setup=3, slowness=1, wait=4, thrift=2),
    Rule(due=0.3, work_left=-0.3, log_priority=-0.3, setup=4, slowness=2, wait=4, thrift=3),
    *RULES.values(),
)
_TIME_SHARE = 0.05


def varied(rule: Rule, random: np.random.Generator, spread: float = 0.4) -> Rule:
    def vary(name: str, weight: float) -> float:
        if random.random() < 0.5:
            return weight
        if weight == 0:
            return float(random.normal(0, 0.1 * spread)) if name != "arrival" else 0.0
        return weight * math.exp(random.normal(0, spread))

    return Rule(**{name: vary(name, weight) for name, weight in asdict(rule).items()})


def best_rule(crew: Crew, first: Solution | None, random: np.random.Generator) -> Rule:
    """`first` is the plan of FIRST_RULE. All plans are offered to the crew; while it has none, this keeps trying."""
    untried, rule, best = list(_OTHER_RULES), FIRST_RULE, first
    rounds = min(200, len(crew.encoding.planned) // 10, crew.task.settings.iterations or 200)
    while not crew.is_done:
        has_time = rounds > 0 and (crew.is_counted or crew.fraction < _TIME_SHARE)
        if crew.best and not (untried or has_time):
            break
        rounds -= not untried
        crew.rounds += crew.best is None and not untried
        rules = [untried.pop(0) if untried else varied(rule, random) for _ in crew.builders]
        running = [crew.submit(Builder.build, thread, variant) for thread, variant in enumerate(rules)]
        for future, variant in zip(running, rules, strict=True):
            solution = crew.next_done([future]).result()
            crew.offer(solution)
            if solution and (best is None or solution.score <= best.score):
                best, rule = solution, variant
    return rule
