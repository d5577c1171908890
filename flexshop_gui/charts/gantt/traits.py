"""What the chart needs of a shop, whatever the plan. Worked out once for all the plans of a live run."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from flexshop_gui.charts.canvas import Floats
from flexshop_gui.shop.resolved import Shop

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

_LONG_NUMBER = 3
_known: "WeakKeyDictionary[Shop, Traits]" = WeakKeyDictionary()


class Label(NamedTuple):
    name: str
    short: str


class Traits:
    def __init__(self, shop: Shop) -> None:
        steps, problem = shop.steps, shop.problem
        used = {step.type for step in steps}
        self.type_names = [name for name in problem.type_names() if name in used]
        type_index = {name: index for index, name in enumerate(self.type_names)}
        self.job = np.array([step.job for step in steps], dtype=np.intp)
        self.type = np.array([type_index[step.type] for step in steps], dtype=np.intp)
        actuals = [step.operation.actual for step in steps]
        started = np.array([actual is not None for actual in actuals], dtype=np.bool_)
        self.done = np.array([actual is not None and actual.end is not None for actual in actuals], dtype=np.bool_)
        self.running = started & ~self.done
        self.pinned = np.array([step.operation.pin is not None for step in steps], dtype=np.bool_) & ~started
        self.due = np.array(shop.due, dtype=np.float64)
        self.job_labels = labels_for([job.name for job in problem.jobs])
        self.machine_labels = labels_for([machine.name for machine in problem.machines])
        self.downtime = [
            [(shop.clock.time(period.begin), shop.clock.time(period.end)) for period in machine.down]
            for machine in problem.machines
        ]
        self._working_times = [working for working in dict.fromkeys(shop.working) if not working.always]
        index_of = {working: index for index, working in enumerate(self._working_times)}
        self.calendar = np.array([index_of.get(working, -1) for working in shop.working], dtype=np.intp)
        """By machine, a number that those with the same working time share; -1 if it always works."""
        self._periods: dict[int, tuple[float, Floats, Floats]] = {}

    def periods(self, calendar: int, until: float) -> tuple[Floats, Floats]:
        """When work opens and closes, from time 0 to at least this time."""
        known = self._periods.get(calendar)
        if known is None or known[0] < until:
            reach = 1.5 * max(until, 1)
            table = np.array(self._working_times[calendar].periods(0, reach), dtype=np.float64).reshape(-1, 2)
            self._periods[calendar] = known = reach, table[:, 0].copy(), table[:, 1].copy()
        return known[1], known[2]


def traits_of(shop: Shop) -> Traits:
    if shop not in _known:
        _known[shop] = Traits(shop)
    return _known[shop]


def _shared_beginning(names: Sequence[str]) -> str:
    first, last = min(names, default=""), max(names, default="")
    return first[: next((i for i, (a, b) in enumerate(zip(first, last, strict=False)) if a != b), len(first))]


def _telling_numbers(names: Sequence[str]) -> list[str]:
    """A short number stands for a name only where most names are numbered alike, so not in "5-axis mill"."""
    numbers = [max(re.findall(r"\d+", name), key=len, default="") for name in names]
    stems = [name[: name.index(number)] if number else None for name, number in zip(names, numbers, strict=True)]
    alike = Counter(stems)
    return [
        number if len(number) >= _LONG_NUMBER or 2 * alike[stem] > len(names) else ""
        for number, stem in zip(numbers, stems, strict=True)
    ]


def labels_for(names: Sequence[str]) -> list[Label]:
    """For narrow bars: "1001" for "Order 1001" or "SO-1001 Flange", where no other name has that number."""
    shared = re.sub(r"[^\W_]+$", "", _shared_beginning(names))
    numbers = _telling_numbers([name[len(shared) :] for name in names])
    taken = Counter(numbers)
    return [
        Label(name, number if number and taken[number] == 1 else name[len(shared) :] or name)
        for name, number in zip(names, numbers, strict=True)
    ]
