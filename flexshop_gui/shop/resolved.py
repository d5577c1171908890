"""A problem worked out for use: numbered steps and machines, durations, set-ups and working time."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from flexshop_gui.shop.clock import Clock
from flexshop_gui.shop.problem import Job, Operation, Period, Problem
from flexshop_gui.shop.working_time import EPSILON, WorkingTime


class Placement(NamedTuple):
    machine: int
    start: float
    end: float


@dataclass(slots=True)
class Step:
    """One operation of one job. A job's steps have consecutive indices, and its facts come first."""

    index: int
    job: int
    number: int
    """Counted from 1 within the job."""
    operation: Operation
    type: str
    durations: dict[int, float]
    """By machine, for those that it may use."""
    pausable: bool
    is_last: bool
    min_lead: float
    max_lead: float
    """To the job's next step; infinite where there is no maximum or no next step."""
    earliest: float
    """From the release, "now" and a step before it that has happened."""
    pinned_start: float | None = None
    fact: Placement | None = None
    """Where it ran or is running. No rule applies to a fact, and no method moves it."""


class Shop:
    """Read-only once built, and built only from a problem without faults."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.clock = clock = Clock.of(problem)
        self.machine_index = {machine.name: index for index, machine in enumerate(problem.machines)}
        self.job_index = {job.name: index for index, job in enumerate(problem.jobs)}
        self.due = [math.inf if job.due is None else clock.time(job.due) for job in problem.jobs]
        self.release = [max(0.0, clock.time(job.release or 0)) for job in problem.jobs]
        self.working = self._working_times()
        self.now = self._latest_known_time()
        """Nothing is planned before this: 0, or the later of "now" and the last actual time."""
        self.changeovers = {
            (row.from_type, row.to_type, -1 if row.machine is None else self.machine_index[row.machine]): row.time
            for row in problem.changeovers
        }
        """By the two types and the machine, which is -1 for all."""
        self._speeds: dict[str, dict[int, float]] = defaultdict(dict)
        for index, machine in enumerate(problem.machines):
            for kind, speed in machine.time_per_unit.items():
                self._speeds[kind][index] = speed
        self._unpausable = {kind.name for kind in problem.types if not kind.pausable}
        self.steps: list[Step] = []
        self.job_steps: list[range] = []
        self.last_fact: dict[int, Step] = {}
        """By machine, the step that it ran last."""
        for index, job in enumerate(problem.jobs):
            self._add_job(index, job)
        self.has_setups = any(self.changeovers.values()) or any(
            step.operation.setup_before or step.operation.setup_after for step in self.steps
        )
        self.overtaken_pins = self._release_overtaken_pins() if self.now else []
        """Steps whose pinned start can no longer be kept because of what has happened. They keep their machine."""

    def label(self, step: int) -> str:
        return f"{self.problem.jobs[self.steps[step].job].name} step {self.steps[step].number}"

    def setup(self, machine: int, before: Step, after: Step) -> float:
        """The working time that a machine needs between two neighbours."""
        if before.type == after.type:
            return 0.0
        changeover = self.changeovers.get((before.type, after.type, machine))
        if changeover is None:
            changeover = self.changeovers.get((before.type, after.type, -1), 0.0)
        return before.operation.setup_after + after.operation.setup_before + changeover

    def opening(self, machine: int, step: Step) -> float:
        """When a machine is ready for a step that is the first to be planned on it."""
        last = self.last_fact.get(machine)
        if last is None or last.fact is None:
            return self.now
        under_way = step.operation.setting_up_on == self.problem.machines[machine].name
        free = last.fact.end if under_way else max(last.fact.end, self.now)
        return max(self.now, self.working[machine].after(free, self.setup(machine, last, step)))

    def _working_times(self) -> list[WorkingTime]:
        calendars = {calendar.name: calendar for calendar in self.problem.calendars}
        shared: dict[tuple[str | None, tuple[Period, ...]], WorkingTime] = {}
        for machine in self.problem.machines:
            if (machine.calendar, machine.down) not in shared:
                calendar = calendars[machine.calendar] if machine.calendar else None
                shared[machine.calendar, machine.down] = WorkingTime(self.clock, calendar, machine.down)
        return [shared[machine.calendar, machine.down] for machine in self.problem.machines]

    def _latest_known_time(self) -> float:
        actuals = (op.actual for job in self.problem.jobs for op in job.operations if op.actual)
        moments = [self.problem.now or 0, *(actual.start if actual.end is None else actual.end for actual in actuals)]
        return max(0.0, *map(self.clock.time, moments))

    def _add_job(self, job_index: int, job: Job) -> None:
        first = len(self.steps)
        earliest = max(self.release[job_index], self.now)
        for number, operation in enumerate(job.operations, 1):
            is_last = number == len(job.operations)
            step = Step(
                index=len(self.steps),
                job=job_index,
                number=number,
                operation=operation,
                type=operation.type,
                durations=self._durations(job, operation),
                pausable=operation.type not in self._unpausable,
                is_last=is_last,
                min_lead=0 if is_last else operation.min_lead,
                max_lead=math.inf if is_last or operation.max_lead is None else operation.max_lead,
                earliest=earliest,
            )
            self.steps.append(step)
            if fact := self._fact(step):
                step.fact = fact
                earliest = max(self.now, fact.end + step.min_lead)
                last = self.last_fact.get(fact.machine)
                if last is None or last.fact is None or (last.fact.end, last.fact.start) <= (fact.end, fact.start):
                    self.last_fact[fact.machine] = step
            elif operation.pin and operation.pin.start is not None:
                step.pinned_start = self.clock.time(operation.pin.start)
        self.job_steps.append(range(first, len(self.steps)))

    def _durations(self, job: Job, operation: Operation) -> dict[int, float]:
        quantity = operation.units(job.quantity)
        speeds = self._speeds[operation.type]
        if operation.time_per_unit:
            speeds = {self.machine_index[name]: speed for name, speed in operation.time_per_unit.items()}
        names = (operation.pin.machine,) if operation.pin else operation.machines
        allowed = speeds if names is None else [self.machine_index[name] for name in names]
        return {machine: quantity * speeds[machine] for machine in allowed if machine in speeds}

    def _fact(self, step: Step) -> Placement | None:
        actual = step.operation.actual
        if actual is None:
            return None
        machine, start = self.machine_index[actual.machine], self.clock.time(actual.start)
        if actual.end is not None:
            return Placement(machine, start, self.clock.time(actual.end))
        duration = step.durations.get(machine, min(step.durations.values(), default=0))
        expected = self.working[machine].after(start, duration)
        return Placement(machine, start, max(self.now, expected if expected < math.inf else start + duration))

    def _release_overtaken_pins(self) -> list[int]:
        overtaken = []
        for indices in self.job_steps:
            ready = 0.0
            for step in (self.steps[index] for index in indices if self.steps[index].fact is None):
                options = (
                    self.working[m].place(max(ready, step.earliest, self.opening(m, step)), duration, step.pausable)
                    for m, duration in step.durations.items()
                )
                start, end = min(options, key=lambda span: span[1], default=(ready, ready))
                if step.pinned_start is not None and step.pinned_start < start - EPSILON:
                    step.pinned_start = None
                    overtaken.append(step.index)
                ready = end + step.min_lead
        return overtaken
