"""One small case for each rule of the model, with its optimum or the names that its refusal must give."""

from datetime import datetime
from typing import NamedTuple

from flexshop_gui.shop.problem import (
    Calendar,
    Changeover,
    Job,
    Machine,
    Operation,
    OperationType,
    Period,
    Pin,
    Problem,
    Shift,
    Weights,
)

MONDAY = datetime(2027, 2, 1)
WORKDAYS = (0, 1, 2, 3, 4)
DAY_SHIFT = Shift(WORKDAYS, 8 * 60, 16 * 60)
UNBROKEN_BAKE = (OperationType("Bake", pausable=False),)


class Case(NamedTuple):
    problem: Problem
    optimum: float | None
    refusal_names: tuple[str, ...] = ()


def job(name, *steps, quantity=1, **details):
    """A step without details is given as its type."""
    return Job(name, quantity, tuple(Operation(s) if isinstance(s, str) else s for s in steps), **details)


def shop(speeds, *jobs, shifts=(), closed=(), start=MONDAY, weights=None, **details):
    """In hours, and judged by makespan. `speeds` is by machine and type; all machines work the same `shifts`."""
    return Problem(
        time_unit="hours",
        start=start if shifts else None,
        weights=weights or Weights(1, 0, 0.5),
        calendars=(Calendar("Week", tuple(shifts), tuple(closed)),) if shifts else (),
        machines=tuple(Machine(name, times, "Week" if shifts else None) for name, times in speeds.items()),
        jobs=jobs,
        **details,
    )


def _without_waiting(name, *hours):
    return job(name, *(Operation(kind, quantity=amount, max_lead=0) for kind, amount in zip("ABC", hours, strict=True)))


def _refused(problem, *names):
    return Case(problem, None, ("Order 17", *names))


CASES = {
    "setup-both-parts": Case(
        shop(
            {"Press": {"A": 4, "B": 4}},
            job("J1", Operation("A", setup_before=5, setup_after=1)),
            job("J2", Operation("B", setup_before=2, setup_after=7)),
        ),
        4 + (1 + 2) + 4,
    ),
    "setup-families": Case(
        shop(
            {"Booth": {"Red": 2, "Blue": 2}},
            *(job(f"J{n}", Operation(colour, setup_before=3)) for n, colour in enumerate(["Red", "Blue"] * 2, 1)),
        ),
        4 * 2 + 3,
    ),
    "setup-before-arrival": Case(
        shop(
            {"Saw": {"Cut": 6}, "Mill": {"Mill": 2, "Drill": 1}},
            job("J1", "Cut", Operation("Mill", setup_before=4)),
            job("J2", Operation("Drill", setup_before=9)),
        ),
        6 + 2,
    ),
    "detour-changeovers": Case(
        shop(
            {"Mixer": dict.fromkeys("ABC", 7)},
            *(job(f"J{kind}", kind) for kind in "CAB"),
            changeovers=tuple(
                Changeover(a, b, 2 if a + b in ("AB", "BC") else 60) for a in "ABC" for b in "ABC" if a != b
            ),
        ),
        3 * 7 + 2 * 2,
    ),
    "detour-same-type": Case(
        shop(
            {"Press": {"A": 1, "B": 1}},
            job("J1", Operation("A", setup_after=20)),
            job("J2", Operation("A", setup_after=1)),
            job("J3", Operation("B", setup_after=20)),
        ),
        3 + 1,
    ),
    "max-lead-delays-first-step": Case(
        shop(
            {"Heater": {"Heat": 2}, "Press": {"Forge": 3, "Trim": 8}, "Packer": {"Pack": 9}},
            job("J1", Operation("Heat", max_lead=1), "Forge"),
            job("J2", "Trim", "Pack"),
        ),
        8 + 9,
    ),
    "no-wait-chain": Case(
        shop(
            {"M1": {"A": 1}, "M2": {"B": 1}, "M3": {"C": 1}},
            _without_waiting("J1", 1, 1, 6),
            _without_waiting("J2", 1, 5, 1),
            _without_waiting("J3", 6, 1, 1),
        ),
        11,
    ),
    "fractions": Case(
        shop(
            {"Lathe": {"Turn": 0.35}, "Mill": {"Mill": 1 / 3}},
            job("J1", Operation("Turn", min_lead=0.25), Operation("Mill", per_product=3), quantity=7),
        ),
        9.7,
    ),
    "idle-machines": Case(
        shop(
            {"M1": {"A": 5}, "M2": {"A": 3}, "M3": {"A": 4}, "Spare": {"B": 1}},
            job("J1", Operation("A", setup_before=2, machines=("M1", "M3"))),
        ),
        4,
    ),
    "priority-and-release": Case(
        shop(
            {"M1": {"A": 4}},
            job("Low", "A", due=4),
            job("Rush", "A", due=5, release=1, priority=5),
            weights=Weights(0, 1, 0.5),
        ),
        5,
    ),
    "pause-overnight": Case(
        shop(
            {"Mill": {"A": 9}},
            job("J1", "A"),
            shifts=[Shift(WORKDAYS, 7 * 60, 11 * 60), Shift(WORKDAYS, 12 * 60, 15 * 60)],
        ),
        24 + 9,
    ),
    "days-off-in-a-row": Case(
        shop(
            {"Mill": {"A": 3}},
            job("J1", "A", release=datetime(2027, 2, 6, 9)),
            shifts=[DAY_SHIFT],
            closed=[Period(datetime(2027, 2, 8), datetime(2027, 2, 9))],
        ),
        8 * 24 + 11,
    ),
    "night-shift": Case(
        shop({"Mill": {"A": 10}}, job("J1", "A"), shifts=[Shift((4, 5), 22 * 60, 6 * 60)], start=datetime(2027, 3, 27)),
        24 + 2,
    ),
    "setup-needs-working-time": Case(
        shop(
            {"Mill": {"A": 8, "B": 8}},
            job("J1", Operation("A", setup_before=2)),
            job("J2", Operation("B", setup_before=2)),
            shifts=[DAY_SHIFT],
        ),
        2 * 24 + 10,
    ),
    "lead-runs-overnight": Case(
        shop(
            {"Booth": {"Paint": 8}, "Bench": {"Fit": 1}},
            job("J1", Operation("Paint", min_lead=12), "Fit"),
            shifts=[DAY_SHIFT],
        ),
        24 + 9,
    ),
    "unbroken-waits": Case(
        shop({"Oven": {"Bake": 6}}, job("J1", "Bake", release=12), shifts=[DAY_SHIFT], types=UNBROKEN_BAKE), 24 + 14
    ),
    "zero-duration": Case(shop({"M1": {"A": 5, "Check": 0}}, job("J1", "A", "Check", "A")), 10),
    "pinned": Case(
        shop({"M1": {"A": 4}, "M2": {"A": 20}}, job("J1", Operation("A", pin=Pin("M1", 3))), job("J2", "A")), 3 + 4 + 4
    ),
    "refuse-leads-crossed": _refused(
        shop({"M1": {"A": 1}}, job("Order 17", Operation("A", min_lead=6, max_lead=3), "A"))
    ),
    "refuse-no-machine": _refused(shop({"M1": {"A": 1}}, job("Order 17", "A", "Welding")), "Welding"),
    "refuse-setup-beats-lead": _refused(
        shop({"Press": {"A": 1, "B": 1}}, job("Order 17", Operation("A", max_lead=2), Operation("B", setup_before=5)))
    ),
    "refuse-never-fits": _refused(
        shop({"Oven": {"Bake": 9}}, job("Order 17", "Bake"), shifts=[DAY_SHIFT], types=UNBROKEN_BAKE)
    ),
}
