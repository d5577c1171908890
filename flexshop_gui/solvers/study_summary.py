"""What a study found, as in the paper's Tables 3 and 4, and how long the rest of it will take."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from statistics import fmean, stdev

from flexshop_gui.shop.checker import TOLERANCE
from flexshop_gui.solvers.methods import METHODS
from flexshop_gui.solvers.study import Study, Trial
from flexshop_gui.solvers.warm_up import is_compiled

# Rough costs on one ordinary core. They serve only until a method's first trial has been timed.
_GA_SECONDS_PER_GENE = 1e-7
_CHECKING_SECONDS_PER_OPERATION = 1e-4


@dataclass(frozen=True, slots=True)
class Sample:
    """The trials of one method under one weighting, best first."""

    method: str
    weighting: str
    trials: tuple[Trial, ...]
    misses: tuple[str, ...]
    """The reason for each trial without a plan."""
    record: float | None
    """The least objective of any method's sound plan under this weighting."""

    @property
    def objectives(self) -> list[float]:
        return [trial.figures.objective for trial in self.trials]

    @property
    def mean(self) -> float:
        return fmean(self.objectives)

    @property
    def deviation(self) -> float | None:
        """The sample standard deviation."""
        return stdev(self.objectives) if len(self.trials) > 1 else None

    @property
    def seconds(self) -> float:
        return fmean(trial.seconds for trial in self.trials)

    @property
    def unsound(self) -> int:
        return sum(not trial.is_sound for trial in self.trials)

    @property
    def is_proved(self) -> bool:
        return any(trial.status == "optimal" for trial in self.trials)

    @property
    def at_record(self) -> int:
        limit = -math.inf if self.record is None else self.record + TOLERANCE
        return sum(trial.is_sound and trial.figures.objective <= limit for trial in self.trials)


def summarise(study: Study) -> list[Sample]:
    """By weighting and then by method, leaving out those that have not had a turn yet."""
    trials: dict[tuple[str, str], list[Trial]] = defaultdict(list)
    misses: dict[tuple[str, str], list[str]] = defaultdict(list)
    records: dict[str, float] = {}
    for trial in sorted(study.trials, key=lambda trial: (trial.figures.objective, not trial.is_sound)):
        trials[trial.method, trial.weighting].append(trial)
        if trial.is_sound:
            records.setdefault(trial.weighting, trial.figures.objective)
    for miss in study.misses:
        misses[miss.method, miss.weighting].append(miss.reason)
    keys = ((method, weighting) for weighting in study.design.weightings for method in study.design.methods)
    return [
        Sample(*key, tuple(trials[key]), tuple(misses[key]), records.get(key[1]))
        for key in keys
        if trials[key] or misses[key]
    ]


def seconds_left(study: Study) -> float:
    """Counts time limits in full until trials show that they end sooner."""
    design = study.design
    done = Counter(trial.method for trial in study.trials) + Counter(miss.method for miss in study.misses)
    total = 0.0
    for method in design.methods:
        if left := design.repeats(method) * len(design.weightings) - done[method]:
            total += math.ceil(left / design.cores) * _trial_seconds(study, method)
    return total


def progress_text(study: Study) -> str:
    if not is_compiled():
        return "Preparing the solver. This is needed only once."
    return f"{study.done:,} of {study.design.size:,} trials done, {waiting_text(seconds_left(study))} left."


def waiting_text(seconds: float) -> str:
    if seconds < 5:
        return "a few seconds"
    if seconds < 88:
        return f"about {5 * round(seconds / 5)} s"
    return f"about {math.ceil(seconds / 60)} min" if seconds < 7200 else f"about {seconds / 3600:.0f} h"


def _trial_seconds(study: Study, method: str) -> float:
    design, operations = study.design, study.problem.operation_count
    checking = operations * _CHECKING_SECONDS_PER_OPERATION
    if METHODS[method].kind != "exact" and (timed := [t.seconds for t in study.trials if t.method == method]):
        return checking + fmean(timed)
    if method == "ga":
        return checking + design.ga.population * design.ga.generations * operations * _GA_SECONDS_PER_GENE
    return checking + (design.settings(method, 0).time_limit or 0.0)
