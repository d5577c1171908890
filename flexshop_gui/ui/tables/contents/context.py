"""One state of the data, with the look-ups that cells need."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property

from flexshop_gui.shop.clock import Clock
from flexshop_gui.shop.editing.names import Kind
from flexshop_gui.shop.problem import Operation, Problem, Product


class Context:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.clock = Clock.of(problem)
        self._spellings: dict[Kind, dict[str, str]] = {}

    def names(self, kind: Kind) -> list[str]:
        problem = self.problem
        if kind == "type":
            return problem.type_names()
        records = {"machine": problem.machines, "calendar": problem.calendars, "product": problem.products}
        return list(dict.fromkeys(record.name for record in records[kind] if record.name))  # type: ignore[attr-defined]

    def known(self, kind: Kind, text: str) -> str | None:
        """The name that is meant, whatever the letter case."""
        if kind not in self._spellings:
            names = self.names(kind)
            self._spellings[kind] = {name.strip().casefold(): name for name in names} | {name: name for name in names}
        spellings = self._spellings[kind]
        return spellings.get(text) or spellings.get(text.casefold())

    @cached_property
    def products(self) -> dict[str, Product]:
        return {product.name: product for product in reversed(self.problem.products)}

    @cached_property
    def speeds(self) -> dict[str, dict[str, float]]:
        """By type and machine."""
        speeds: dict[str, dict[str, float]] = defaultdict(dict)
        for machine in self.problem.machines:
            for kind, speed in machine.time_per_unit.items():
                speeds[kind][machine.name] = speed
        return dict(speeds)

    @cached_property
    def own_timed(self) -> dict[str, set[str]]:
        """By type, the machines for which a step of a job has a time of its own."""
        machines: dict[str, set[str]] = defaultdict(set)
        for job in self.problem.jobs:
            for step in job.operations:
                if step.time_per_unit:
                    machines[step.type].update(step.time_per_unit)
        return dict(machines)

    @cached_property
    def steps_by_type(self) -> Counter[str]:
        return Counter(step.type for job in self.problem.jobs for step in job.operations)

    @cached_property
    def jobs_by_product(self) -> Counter[str | None]:
        return Counter(job.product for job in self.problem.jobs)

    def able(self, step: Operation) -> dict[str, float]:
        """The time per unit on each machine that could do a step."""
        return dict(step.time_per_unit or self.speeds.get(step.type, {}))

    def allowed(self, step: Operation) -> dict[str, float]:
        names: Iterable[str] | None = (step.pin.machine,) if step.pin else step.machines
        able = self.able(step)
        return able if names is None else {name: able[name] for name in names if name in able}
