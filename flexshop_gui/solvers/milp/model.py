"""The variables of the MILP, the rules within a job, and the objective."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, TypeAlias

import pulp

from flexshop_gui.shop.resolved import Shop
from flexshop_gui.solvers.milp.windows import Window

Term: TypeAlias = Any
"""A PuLP variable or linear expression."""


class Model:
    """Holds the steps that are still to be planned. `formulation.formulate` adds the rules of the machines."""

    def __init__(self, shop: Shop, windows: dict[int, Window]) -> None:
        self.shop, self.windows = shop, windows
        self.program = pulp.LpProblem("flexshop", pulp.LpMinimize)
        self.start: dict[int, Term] = {}
        self.end: dict[int, Term] = {}
        self.duration: dict[int, Term] = {}
        self.on: dict[tuple[int, int], Term] = {}
        """By step and machine, whether it runs there."""
        self.before: dict[tuple[int, int], Term] = {}
        """By two steps, whether they share a machine and run in this order. Missing where they cannot."""
        self.candidates: dict[int, list[int]] = defaultdict(list)
        """By machine, the steps that it may get."""
        self.setups: dict[int, list[Term]] = defaultdict(list)
        """Terms that sum to a machine's set-up time, where the model knows its neighbours."""
        for index in windows:
            self._add_step(index)
        self.work_start = dict(self.start)
        """The working time that a step's machine has had when the step starts."""
        self._add_leads()
        self.makespan = self._makespan()
        self.excess = self._excess()
        weights = shop.problem.weights
        self.objective = (
            weights.makespan * self.makespan + weights.tardiness * self._tardiness() + weights.lead_excess * self.excess
        )

    def number(self, name: str, low: float = 0, high: float | None = None) -> Term:
        return self.program.add_variable(name, low, high)

    def binary(self, name: str) -> Term:
        return self.program.add_variable(name, 0, 1, pulp.LpInteger)

    def require(self, constraint: Term) -> None:
        self.program.addConstraint(constraint)

    def aim_at(self, cost: Term) -> None:
        # Given an empty objective, PuLP 3 would add a variable of its own and so renumber all others.
        self.program.setObjective(cost if cost.keys() else pulp.lpSum([self.number("nothing", 0, 0)]))

    def name(self, index: int) -> str:
        """Numbers stand for the planner's names, which LP and MPS files cannot hold."""
        step = self.shop.steps[index]
        return f"j{step.job + 1}s{step.number}"

    def by_machine(self, index: int, values: dict[int, float]) -> Term:
        """The value that belongs to the machine that a step gets."""
        return pulp.lpSum(value * self.on[index, machine] for machine, value in values.items() if value)

    def queues(self, value: Callable[[Term], float]) -> list[list[int]]:
        """The machine orders of a solution."""
        queues: list[list[int]] = [[] for _ in self.shop.problem.machines]
        for machine, candidates in self.candidates.items():
            chosen = [index for index in candidates if value(self.on[index, machine]) > 0.5]
            ahead = {j: sum(value(self.before[i, j]) for i in chosen if (i, j) in self.before) for j in chosen}
            queues[machine] = sorted(chosen, key=ahead.__getitem__)
        return queues

    def exclude(self, queues: Sequence[Sequence[int]]) -> None:
        """Forbids this one set of machine orders."""
        choices = [self.on.get((index, machine)) for machine, queue in enumerate(queues) for index in queue]
        choices += [self.before.get(pair) for queue in queues for pair in pairwise(queue)]
        if all(choice is not None for choice in choices):
            self.require(pulp.lpSum(choices) <= len(choices) - 1)

    def _add_step(self, index: int) -> None:
        window, name, step = self.windows[index], self.name(index), self.shop.steps[index]
        for machine in window.earliest:
            self.on[index, machine] = self.binary(f"on_{name}_m{machine + 1}")
            self.candidates[machine].append(index)
        self.require(pulp.lpSum(self.on[index, machine] for machine in window.earliest) == 1)
        self.start[index] = self.number(f"start_{name}", window.earliest_start, window.latest_start)
        self.end[index] = self.number(f"end_{name}", window.earliest_end, window.latest_end)
        self.duration[index] = self.by_machine(index, {m: step.durations[m] for m in window.earliest})
        if step.pausable and not all(self.shop.working[machine].always for machine in window.earliest):
            self.require(self.end[index] >= self.start[index] + self.duration[index])
        else:
            self.require(self.end[index] == self.start[index] + self.duration[index])

    def _add_leads(self) -> None:
        for index in self.windows:
            step = self.shop.steps[index]
            if not step.is_last:
                wait = self.start[index + 1] - self.end[index]
                self.require(wait >= step.min_lead)
                if step.max_lead < math.inf:
                    self.require(wait <= step.max_lead)

    def _makespan(self) -> Term:
        makespan = self.number("makespan", max((step.fact.end for step in self.shop.steps if step.fact), default=0))
        for steps in self.shop.job_steps:
            if steps[-1] in self.end:
                self.require(makespan >= self.end[steps[-1]])
        return makespan

    def _tardiness(self) -> Term:
        terms = []
        for job, (steps, due) in enumerate(zip(self.shop.job_steps, self.shop.due, strict=True)):
            if due < math.inf:
                fact = self.shop.steps[steps[-1]].fact
                late = self.number(f"late_j{job + 1}")
                self.require(late >= (fact.end if fact else self.end[steps[-1]]) - due)
                terms.append(self.shop.problem.jobs[job].priority * late)
        return pulp.lpSum(terms)

    def _excess(self) -> Term:
        terms = []
        for step, following in pairwise(self.shop.steps):
            if step.fact and step.max_lead < math.inf:
                start = following.fact.start if following.fact else self.start[following.index]
                terms.append(self.number(f"excess_{self.name(step.index)}"))
                self.require(terms[-1] >= start - (step.fact.end + step.max_lead))
        return pulp.lpSum(terms)
