"""Seeded random problems with all rules mixed. Some have no plan."""

import random
from datetime import datetime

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

TYPES = ("Cut", "Weld", "Bake")


def random_problem(seed, *, jobs=3, steps=2, machines=2, calendars=True, pins=True, max_leads=True):
    """`steps` is the most that a job has."""
    rng = random.Random(seed)
    with_calendar = calendars and rng.random() < 0.6
    park = [_machine(rng, index, machines, with_calendar, calendars) for index in range(machines)]
    shifts = rng.choice(
        [(Shift((0, 1, 2, 3, 4), 480, 960),), (Shift((0, 1, 2, 3, 4, 5), 1320, 360), Shift((1, 3), 420, 740))]
    )
    return Problem(
        name=f"Random {seed}",
        time_unit="hours",
        start=datetime(2027, 2, rng.randint(1, 7), rng.choice([0, 9])) if with_calendar else None,
        weights=rng.choice([Weights(), Weights(1, 0, 0.5), Weights(0, 1, 0.5)]),
        calendars=(Calendar("Week", shifts, (Period(48, 72),), (Period(16, 19),)),) if with_calendar else (),
        types=tuple(OperationType(name, name != "Bake") for name in TYPES),
        machines=tuple(park),
        changeovers=tuple(
            Changeover(first, second, rng.randint(0, 6), rng.choice([None, "M1"]))
            for first in TYPES
            for second in TYPES
            if first != second and rng.random() < 0.25
        ),
        jobs=tuple(
            Job(
                f"J{index + 1}",
                rng.randint(1, 2),
                tuple(_operation(rng, park, pins and index < 2, max_leads) for _ in range(rng.randint(1, steps))),
                due=rng.choice([None, rng.randint(2, 12 * jobs)]),
                release=rng.choice([None, rng.randint(0, 10)]),
                priority=rng.choice([1, 1, 3]),
            )
            for index in range(jobs)
        ),
    )


def _machine(rng, index, count, with_calendar, with_downtime):
    able = [name for i, name in enumerate(TYPES) if i % count == index or rng.random() < 0.6]
    down_from = rng.randint(0, 20)
    return Machine(
        f"M{index + 1}",
        {name: rng.choice([0.5, 1, 1.5, 2, 3]) for name in able},
        "Week" if with_calendar and rng.random() < 0.8 else None,
        (Period(down_from, down_from + rng.randint(1, 5)),) if with_downtime and rng.random() < 0.3 else (),
    )


def _operation(rng, park, pins, max_leads):
    kind = rng.choice(TYPES)
    able = [machine.name for machine in park if kind in machine.time_per_unit]
    min_lead = rng.choice([0, 0, 1, 2.5])
    pinned = pins and rng.random() < 0.12
    return Operation(
        kind,
        machines=(rng.choice(able),) if not pinned and rng.random() < 0.15 else None,
        quantity=rng.choice([None] * 10 + [0, 1]),
        setup_before=rng.choice([0, 1, 2]),
        setup_after=rng.choice([0, 0, 1, 5]),
        min_lead=min_lead,
        max_lead=min_lead + rng.choice([0, 1, 4]) if max_leads and rng.random() < 0.4 else None,
        pin=Pin(rng.choice(able), rng.choice([None, rng.randint(5, 35)])) if pinned else None,
    )


def plain_problem(seed, *, jobs, steps, machines):
    """Only the makespan counts, with releases and minimum leads but no other rule."""
    rng = random.Random(seed)
    names = [f"M{index + 1}" for index in range(machines)]

    def operation():
        times = {name: rng.randint(0, 9) for name in rng.sample(names, rng.randint(1, min(3, machines)))}
        return Operation("Work", time_per_unit=times, min_lead=rng.choice([0, 0, 3]))

    return Problem(
        weights=Weights(1, 0, 0),
        machines=tuple(map(Machine, names)),
        jobs=tuple(
            Job(f"J{index + 1}", 1, tuple(operation() for _ in range(steps)), release=rng.choice([0, 0, 7]))
            for index in range(jobs)
        ),
    )
