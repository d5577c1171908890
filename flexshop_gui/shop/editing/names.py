"""Records refer to one another by name, so a new name has to follow through."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Literal

from flexshop_gui.shop.editing.rewriting import with_each_operation
from flexshop_gui.shop.faults import InputError
from flexshop_gui.shop.problem import Operation, OperationType, Problem

Kind = Literal["machine", "type", "calendar", "product"]
"""The records that others refer to."""


class FreeNames:
    """Hands out names that nobody has, in constant time each."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._numbers: dict[str, Iterator[int]] = {}

    def like(self, name: str) -> str:
        """The name itself if it is free. Otherwise "Lathe" gives "Lathe 2", and "A-0071" gives "A-0072"."""
        numbered = re.fullmatch(r"(.*?)([0-9]{1,18})", name)
        stem, digits = numbered.groups() if numbered else (f"{name} " if name else "", "1")
        numbers = self._numbers.setdefault(stem, count(int(digits) + 1))
        while name in self._taken:
            name = f"{stem}{next(numbers):0{len(digits)}}"
        self._taken.add(name)
        return name


def all_types(problem: Problem) -> tuple[OperationType, ...]:
    """The listed types, then those that are only used."""
    listed = {kind.name for kind in problem.types}
    return (*problem.types, *(OperationType(name) for name in problem.type_names() if name not in listed))


def renames(kind: Kind, before: Sequence[str], after: Sequence[str]) -> dict[str, str]:
    """What references must follow when a list of names changes in place and may grow. Names may swap.

    A blank or taken name is refused, because it would merge two records for good. Where a file already has one name
    twice, references stay with the record that keeps it.
    """
    counts = Counter(after)
    kept = {old for old, new in zip(before, after, strict=False) if old == new}
    for index, name in enumerate(after):
        if index < len(before) and name == before[index]:
            continue
        if not name:
            raise InputError(f"A {kind} needs a name. To remove the {kind}, delete its row.")
        if counts[name] > 1:
            raise InputError(f"There is already a {kind} called {name}. Choose another name.")
    pairs = reversed(list(zip(before, after, strict=False)))
    return {old: new for old, new in pairs if old and old not in kept}


def with_references_renamed(problem: Problem, kind: Kind, names: Mapping[str, str]) -> Problem:
    if not names:
        return problem
    if kind == "machine":
        return _machines_renamed(problem, names)
    if kind == "type":
        return _types_renamed(problem, names)
    return with_links_changed(problem, kind, names)


def with_links_changed(problem: Problem, kind: Kind, names: Mapping[str, str | None]) -> Problem:
    """Points machines to another calendar, or jobs to another product, or to none."""
    if kind == "calendar":
        machines = (
            replace(m, calendar=names[m.calendar or ""]) if m.calendar in names else m for m in problem.machines
        )
        return replace(problem, machines=tuple(machines))
    jobs = (replace(job, product=names[job.product or ""]) if job.product in names else job for job in problem.jobs)
    return replace(problem, jobs=tuple(jobs))


def machines_named_by(step: Operation) -> set[str]:
    names = {*(step.machines or ()), *step.time_per_unit}
    names.update(record.machine for record in (step.pin, step.actual) if record)
    return names | {step.setting_up_on} if step.setting_up_on else names


def _rekeyed(times: Mapping[str, float], names: Mapping[str, str]) -> dict[str, float]:
    # A left-over entry under the new name gives way to that of the renamed record.
    taken = {names[name] for name in times if name in names}
    return {names.get(name, name): time for name, time in times.items() if name in names or name not in taken}


def _machines_renamed(problem: Problem, names: Mapping[str, str]) -> Problem:
    def new(name: str) -> str:
        return names.get(name, name)

    def renamed(step: Operation) -> Operation:
        if names.keys().isdisjoint(machines_named_by(step)):
            return step
        return replace(
            step,
            machines=step.machines and tuple(dict.fromkeys(map(new, step.machines))),
            time_per_unit=_rekeyed(step.time_per_unit, names),
            pin=step.pin and replace(step.pin, machine=new(step.pin.machine)),
            actual=step.actual and replace(step.actual, machine=new(step.actual.machine)),
            setting_up_on=step.setting_up_on and new(step.setting_up_on),
        )

    changeovers = (replace(row, machine=row.machine and new(row.machine)) for row in problem.changeovers)
    return replace(with_each_operation(problem, renamed), changeovers=tuple(changeovers))


def _types_renamed(problem: Problem, names: Mapping[str, str]) -> Problem:
    return replace(
        with_each_operation(problem, lambda step: replace(step, type=names[step.type]) if step.type in names else step),
        machines=tuple(replace(m, time_per_unit=_rekeyed(m.time_per_unit, names)) for m in problem.machines),
        changeovers=tuple(
            replace(row, from_type=names.get(row.from_type, row.from_type), to_type=names.get(row.to_type, row.to_type))
            for row in problem.changeovers
        ),
    )
