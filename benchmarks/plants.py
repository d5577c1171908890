"""Made-up plants of any size, from a seed. `python -m benchmarks.plants FOLDER` writes the set that the docs use."""

import argparse
import random
from datetime import datetime
from pathlib import Path

from flexshop_gui.shop.problem import (
    Calendar,
    Changeover,
    Job,
    Machine,
    Operation,
    OperationType,
    Period,
    Problem,
    Shift,
)
from flexshop_gui.shop.project import Project

_TYPES_PER_AREA = 4
_STANDARD_SET = ((200, False), (200, True), (1000, False), (1000, True), (5000, False), (20000, True))


def plant(operations: int, seed: int, shifts: bool) -> Problem:
    """Areas of unequal machines, products that visit several areas, and more orders than can be on time."""
    rng = random.Random(seed)
    areas = [
        [f"Area {a + 1} type {t + 1}" for t in range(_TYPES_PER_AREA)]
        for a in range(max(3, round(operations**0.5 / 4)))
    ]
    machines = [machine for number, types in enumerate(areas, 1) for machine in _machines(rng, number, types, shifts)]
    routings = [_routing(rng, areas) for _ in range(3 * len(areas))]
    span = 100 * operations / len(machines) * (2.1 if shifts else 1)
    jobs: list[Job] = []
    while operations:
        steps = rng.choice(routings)[:operations]
        operations -= len(steps)
        release = rng.choice([0, 0, round(rng.uniform(0, 0.4 * span))])
        due = release + round(120 * len(steps) + rng.uniform(0, 1.1 * span))
        jobs.append(Job(f"Order {len(jobs) + 1}", rng.randint(8, 45), steps, due, release, rng.choice([1, 1, 1, 1, 3])))
    return Problem(
        name=f"Made-up plant, seed {seed}",
        start=datetime(2027, 4, 5, 6) if shifts else None,
        calendars=(Calendar("Two shifts", (Shift((0, 1, 2, 3, 4), 6 * 60, 22 * 60),)),) if shifts else (),
        types=tuple(OperationType(name, pausable=index > 0) for index, types in enumerate(areas) for name in types),
        machines=tuple(machines),
        changeovers=tuple(Changeover(types[-1], types[0], rng.choice([15, 45])) for types in areas),
        jobs=tuple(jobs),
    )


def _machines(rng: random.Random, area: int, types: list[str], shifts: bool) -> list[Machine]:
    machines = []
    for index in range(rng.randint(3, 4)):
        speeds = {name: rng.randint(4, 10) / 2 for name in (rng.sample(types, 3) if index else types)}
        stoppage = rng.randrange(0, 4000, 60)
        down = (Period(stoppage, stoppage + 300),) if shifts and rng.random() < 0.15 else ()
        machines.append(Machine(f"Area {area} machine {index + 1}", speeds, "Two shifts" if shifts else None, down))
    return machines


def _routing(rng: random.Random, areas: list[list[str]]) -> tuple[Operation, ...]:
    steps = []
    for types in rng.sample(areas, rng.randint(3, min(7, len(areas)))):
        least = rng.choice([0, 0, 0, 0, 15, 45])
        most = least + rng.choice([10, 30, 90]) if rng.random() < 0.25 else None
        before, after = rng.randint(10, 40), rng.randint(5, 20)
        steps.append(
            Operation(rng.choice(types), setup_before=before, setup_after=after, min_lead=least, max_lead=most)
        )
    return tuple(steps)


def main() -> None:
    from flexshop_gui.files.project_file import save_project

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    for operations, shifts in _STANDARD_SET:
        path = folder / f"{'shifts' if shifts else 'plant'}-{operations}.flexshop"
        save_project(Project(plant(operations, 1, shifts)), path, backup=False)


if __name__ == "__main__":
    main()
