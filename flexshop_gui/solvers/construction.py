"""Whole plans from nothing, or from part of one: a dispatching rule first, then whatever it takes to keep the rules."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flexshop_gui.solvers.encoding import Encoding
from flexshop_gui.solvers.kernels.annealing import Course, anneal
from flexshop_gui.solvers.kernels.chance import new_dice
from flexshop_gui.solvers.kernels.dispatching import QUEUE, RULE, WAITING, Dispatcher, dispatch
from flexshop_gui.solvers.kernels.loading import load
from flexshop_gui.solvers.kernels.model import NEVER, TICKS, Integers
from flexshop_gui.solvers.kernels.reinserting import complete
from flexshop_gui.solvers.kernels.state import new_state, new_workspace


@dataclass(frozen=True, slots=True)
class Rule:
    """What each feature takes from a waiting step's score. Times count in typical durations."""

    arrival: float = 0
    duration: float = 0
    due: float = 0
    work_left: float = 0
    log_duration: float = 0
    log_work_left: float = 0
    log_priority: float = 0
    slack: float = 0
    setup: float = 0
    slowness: float = 0
    wait: float = 1e4
    thrift: float = 0
    allowance: float = 1
    """Slack is the time to the due date, less this many times the work left."""


class Score(NamedTuple):
    """Lower is better, in this order."""

    broken: int
    """Pins and leads that are not kept, so that it is no plan."""
    missed: int
    """Ticks by which leads after steps that have happened are exceeded."""
    objective: float


class Solution(NamedTuple):
    score: Score
    table: Integers
    """As `Encoding.placements` takes it."""


class Builder:
    """One thread's plan in the making."""

    def __init__(self, encoding: Encoding, *seed: int) -> None:
        self.encoding, self.model = encoding, encoding.model
        self.state = new_state(self.model, new_dice(*seed))
        self.workspace = new_workspace(self.model)
        self.halt = self.workspace.halt
        self.tally = self.state.tally[0]

    def load(self, table: Integers, order: Integers | None = None) -> int:
        """Returns the number of jobs that are missing from it or had to be left out."""
        self.state.order[:] = np.lexsort((table[2], table[1])) if order is None else order
        return load(self.model, self.state, table.copy())

    def build(self, rule: Rule, begun: Integers | None = None) -> Solution | None:
        """None if some job finds no place, or it is halted."""
        table = np.full((3, len(self.model.steps)), -1, np.int64) if begun is None else begun.copy()
        if self.load(table):
            dispatch(self.model, self.state, self._dispatcher(rule), table, self.halt)
            if self.halt[0]:
                return None
            self.load(table)
        return self.completed()

    def completed(self) -> Solution | None:
        """The loaded plan with its missing jobs put in."""
        if not complete(self.model, self.state, self.workspace):
            return None
        return self.solution(self.workspace.best)

    def mend(self, solution: Solution, work: int) -> Solution:
        """Anneals briefly, which is what frees pins that the rule has blocked."""
        if self.load(solution.table):
            return solution
        heat = self.encoding.typical_duration * float(self.model.steps["penalty"].max(initial=1))
        course = Course(work, heat, heat * 1e-8, 0.0, 0.5, 0.1, 0, len(self.model.steps))
        anneal(self.model, self.state, self.workspace, course)
        return min(solution, self.solution(self.workspace.best), key=lambda one: one.score)

    def solution(self, table: Integers) -> Solution:
        steps, facts = self.model.steps, self.model.facts[0]
        _, start, end = table
        overdue = np.maximum(0, start - steps["deadline"])
        too_long = start[1:] - end[:-1] > steps["max_lead"][:-1]
        broken = int(np.count_nonzero(overdue * steps["pinned"]) + np.count_nonzero(too_long))
        missed = int(overdue.sum(where=steps["pinned"] == 0))
        cost = facts["settled_cost"] + facts["excess_weight"] * missed
        cost += facts["makespan_weight"] * end.max(initial=facts["least_makespan"])
        cost += (steps["weight"] * np.maximum(0, end - steps["due"])).sum()
        return Solution(Score(broken, missed, round(float(cost) / TICKS, 6)), table.copy())

    def _dispatcher(self, rule: Rule) -> Dispatcher:
        model, unit = self.model, self.encoding.typical_duration
        options, steps = model.options, model.steps[self.model.options["step"]]
        last = model.steps[model.jobs["end"] - 1]
        dated = last["due"][last["due"] < NEVER]
        due = np.minimum(last["due"], dated.max(initial=0) + 100 * unit)[steps["job"]] / unit
        duration = options["duration"] / unit
        shortest = np.minimum.reduceat(duration, model.steps["first_option"])[options["step"]]
        work_left = shortest + steps["tail"] / unit
        scores = -(
            rule.duration * duration
            + rule.due * due
            + rule.work_left * work_left
            + rule.log_duration * np.log(duration + 0.01)
            + rule.log_work_left * np.log(work_left + 0.01)
            + rule.log_priority * np.log(steps["weight"] + 1e-9)
            + rule.slowness * (duration - shortest)
        )
        first = model.steps[model.jobs["first"]]
        urgency = scores[first["first_option"]] - rule.slack * due[first["first_option"]]
        deadline = np.minimum.reduceat(model.steps["deadline"], model.jobs["first"])
        per_tick = [value / unit for value in (rule.arrival, rule.slack, rule.setup, rule.wait)]
        return Dispatcher(
            rule=np.array([(*per_tick, rule.thrift, rule.allowance)], RULE),
            scores=scores,
            jobs=np.lexsort((-urgency, first["earliest"], deadline)),
            queues=np.zeros(len(model.first_period), QUEUE),
            next_option=np.zeros(len(options), np.int64),
            waiting=np.zeros(len(model.steps), WAITING),
        )
