"""A group of machines as one machine, which works at the sum of their paces and may split and interrupt steps."""

import numpy as np

from flexshop_gui.shop.working_time import EPSILON
from flexshop_gui.solvers.relaxation.demand import Demand, Floats, Group, Integers

_CALENDAR_REACH = 8
"""Calendars are followed for this many times the group's work, and count as always open from there."""
_MOST_CALENDAR_DAYS = 3 * 366


class Pool:
    """Any `worth` of each machine's time gives true bounds. It is best where the loads balance at those prices."""

    def __init__(self, demand: Demand, group: Group, worth: Floats, work: Floats) -> None:
        self.demand, self.group = demand, group
        self.worth = worth[group.machines]
        self.work, self.head, self.tail = work[group.steps], demand.head[group.steps], demand.tail[group.steps]
        is_member = np.zeros(len(demand.steps), dtype=bool)
        is_member[group.steps] = True
        options = np.flatnonzero(is_member[demand.option_step])
        self.machine_head, self.machine_tail = np.full((2, len(group.machines)), np.inf)
        where = np.searchsorted(group.machines, demand.option_machine[options])
        np.minimum.at(self.machine_head, where, demand.option_head[options])
        np.minimum.at(self.machine_tail, where, demand.tail[demand.option_step[options]])
        self._times, self._paces = self._pace_changes()
        gains = np.diff(self._times) * self._paces[:-1]
        self._done = np.concatenate(([0.0], np.cumsum(gains)))
        self._moment = np.concatenate(([0.0], np.cumsum(gains * (self._times[:-1] + self._times[1:]) / 2)))

    def done_by(self, times: Floats) -> Floats:
        """The most work that the pool can have done."""
        stretch = np.maximum(np.searchsorted(self._times, times, side="right") - 1, 0)
        done: Floats = self._done[stretch] + np.maximum(times - self._times[stretch], 0) * self._paces[stretch]
        return done

    def when_done(self, amounts: Floats) -> Floats:
        return self._locate(amounts)[0]

    def moment(self, amounts: Floats) -> Floats:
        """The sum of time × work over the first amount of work, done without delay."""
        times, stretch = self._locate(amounts)
        return self._moment[stretch] + (amounts - self._done[stretch]) * (self._times[stretch] + times) / 2

    def _locate(self, amounts: Floats) -> tuple[Floats, Integers]:
        # The slack keeps a rounding error from putting an end on the far side of a weekend.
        slack = 10 * EPSILON * self.worth.sum()
        stretch = np.maximum(np.searchsorted(self._done, amounts - slack) - 1, 0)
        return self._times[stretch] + (amounts - self._done[stretch]) / self._paces[stretch], stretch

    def _pace_changes(self) -> tuple[Floats, Floats]:
        shop, total = self.demand.shop, self.worth.sum()
        reach = self.head.max() + _CALENDAR_REACH * self.work.sum() / total + 7 * shop.clock.day
        reach = max(min(reach, shop.now + _MOST_CALENDAR_DAYS * shop.clock.day), self.machine_head.max()) + 1
        edges, changes = [np.array([reach])], [np.array([total])]
        for machine, worth, head in zip(self.group.machines, self.worth, self.machine_head, strict=True):
            periods = np.array(shop.working[machine].periods(head, reach), dtype=float)
            edges.append(periods.ravel())
            changes.append(np.tile((worth, -worth), len(periods)))
        times, where = np.unique(np.concatenate(edges), return_inverse=True)
        paces = np.cumsum(np.bincount(where, np.concatenate(changes)), dtype=np.float64)
        paces[paces < self.worth.min() / 2] = 0
        first = np.argmax(paces > 0)
        return times[first:], paces[first:]
