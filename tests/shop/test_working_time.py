"""Working time against a plain list of which quarter hours are worked."""

import math
import random
from datetime import datetime, timedelta
from itertools import accumulate

import pytest

from flexshop_gui.shop.clock import Clock
from flexshop_gui.shop.problem import Calendar, Period, Shift
from flexshop_gui.shop.working_time import WorkingTime

SLOT = 15
DAY = 24 * 60 // SLOT
SLOTS = 150 * DAY


class Grid:
    """Counts in slots. It is long enough for the calendar to have to grow."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        start = datetime(2027, 3, rng.randint(20, 31)) + timedelta(minutes=SLOT * rng.randrange(DAY))
        shifts = [
            Shift(tuple(rng.sample(range(7), rng.randint(2, 6))), SLOT * rng.randrange(DAY), SLOT * rng.randint(0, DAY))
            for _ in range(rng.randint(1, 3))
        ]
        closed, overtime, down = ([self._period() for _ in range(rng.randint(0, 4))] for _ in range(3))
        self.open = [False] * SLOTS
        has_calendar = seed % 5 > 0
        for day in range(-2, SLOTS // DAY + 2):
            midnight = day * DAY - (start.hour * 60 + start.minute) // SLOT
            for shift in shifts:
                if (start + timedelta(day)).weekday() in shift.days:
                    end = shift.end if shift.end > shift.begin else shift.end + 24 * 60
                    self._fill(midnight + shift.begin // SLOT, midnight + end // SLOT, True)
        for periods, state in ((closed, False), (overtime if has_calendar else [(0, SLOTS)], True), (down, False)):
            for begin, end in periods:
                self._fill(begin, end, state)
        self.worked = [0, *accumulate(self.open)]
        unit, self.slot = rng.choice([("minutes", SLOT), ("hours", SLOT / 60), ("seconds", SLOT * 60)])
        calendar = Calendar("Week", tuple(shifts), self._periods(closed), self._periods(overtime))
        self.working = WorkingTime(Clock(unit, start), calendar if has_calendar else None, self._periods(down))

    def _period(self):
        begin = self.rng.randrange(-DAY, 12 * DAY)
        return begin, begin + self.rng.randint(0, 2 * DAY)

    def _periods(self, spans):
        return tuple(Period(begin * self.slot, end * self.slot) for begin, end in spans)

    def _fill(self, begin, end, state):
        for slot in range(max(0, begin), min(SLOTS, end)):
            self.open[slot] = state

    def touches_work(self, time):
        return self.open[time] or (time > 0 and self.open[time - 1])

    def some_time(self):
        return self.rng.randrange(self.rng.choice([14, 70]) * DAY)

    def earliest_place(self, earliest, duration, pausable, least_end):
        for start in filter(self.touches_work, range(earliest, SLOTS - 40 * DAY)):
            end = max(start + duration, least_end if pausable and duration else 0)
            while pausable and (self.worked[end] - self.worked[start] < duration or not self.touches_work(end)):
                end += 1
            if end >= least_end and self.worked[end] - self.worked[start] == duration:
                return start, end
        return math.inf, math.inf


@pytest.mark.parametrize("seed", range(25))
def test_sums_in_working_time_match_the_grid(seed):
    grid = Grid(seed)
    working, slot = grid.working, grid.slot
    for _ in range(20):
        begin = grid.some_time()
        end = begin + grid.rng.randrange(5 * DAY)
        work = grid.worked[end] - grid.worked[begin]
        assert working.between(begin * slot, end * slot) == pytest.approx(work * slot)
        periods = working.periods(begin * slot, end * slot)
        listed = [s for low, high in periods for s in range(round(low / slot), round(high / slot))]
        assert listed == [s for s in range(begin, end) if grid.open[s]]
        if work:
            assert working.after(begin * slot, work * slot) == pytest.approx((listed[-1] + 1) * slot)
            assert working.before(end * slot, work * slot) == pytest.approx(listed[0] * slot)


@pytest.mark.parametrize("seed", range(25))
def test_a_step_is_placed_as_early_as_the_grid_allows(seed):
    grid = Grid(seed)
    rng, slot = grid.rng, grid.slot
    for _ in range(8):
        earliest, duration, pausable = grid.some_time(), rng.choice([0, 1, 3, 8]), rng.random() < 0.6
        least_end = rng.choice([0, earliest + rng.randrange(DAY)])
        expected = grid.earliest_place(earliest, duration, pausable, least_end)
        found = grid.working.place(earliest * slot, duration * slot, pausable, least_end * slot)
        assert found == pytest.approx(tuple(time * slot for time in expected))


def test_a_calendar_without_working_time_never_opens():
    working = WorkingTime(Clock("hours", datetime(2027, 1, 1)), Calendar("Shut", overtime=(Period(2, 5),)))
    assert working.place(0, 3, pausable=True) == (2, 5)
    assert working.place(0, 4, pausable=True)[1] == working.next_open(6) == math.inf
