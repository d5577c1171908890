"""The first plans: dispatching rules, whose weights are themselves evolved for a while."""

import math
from dataclasses import asdict

import numpy as np

from flexshop_gui.solvers.construction import Builder, Rule, Solution
from flexshop_gui.solvers.hybrid.crew import Crew

STARTING_RULES = (
    Rule(log_work_left=1, log_priority=-1, slack=0.15, setup=3, slowness=2, wait=3, thrift=4, allowance=2),
    Rule(work_left=-1, setup=3, slowness=1, wait=4, thrift=2),
    Rule(due=0.3, work_left=-0.3, log_priority=-0.3, setup=4, slowness=2, wait=4, thrift=3),
)


def varied(rule: Rule, random: np.random.Generator, spread: float = 0.4) -> Rule:
    def vary(name: str, weight: float) -> float:
        if random.random() < 0.5:
            return weight
        if weight == 0:
            return float(random.normal(0, 0.1 * spread)) if name != "arrival" else 0.0
        return weight * math.exp(random.normal(0, spread))

    return Rule(**{name: vary(name, weight) for name, weight in asdict(rule).items()})


def best_rule(crew: Crew, random: np.random.Generator, rounds: int, share: float) -> Rule:
    """Tries rules for this many rounds, or this share of a timed run. Their plans are offered to the crew."""
    untried = list(STARTING_RULES)
    best: tuple[Solution, Rule] | None = None
    for _ in range(rounds):
        if crew.is_done or (not crew.is_counted and not untried and crew.fraction > share):
            break
        rules = [untried.pop(0) if untried else varied(best[1] if best else STARTING_RULES[0], random) for _ in crew.builders]
        running = [crew.submit(Builder.build, thread, rule) for thread, rule in enumerate(rules)]
        for future, rule in zip(running, rules, strict=True):
            solution = crew.next_done([future]).result()
            crew.offer(solution)
            if solution and (best is None or solution.score <= best[0].score):
                best = solution, rule
    return best[1] if best else STARTING_RULES[0]
