"""What uses a record, and what becomes of it when the record is deleted."""

from collections.abc import Sequence, Set
from dataclasses import replace

from flexshop_gui.shop.editing.names import Kind, machines_named_by, with_links_changed
from flexshop_gui.shop.editing.rewriting import with_each_operation
from flexshop_gui.shop.problem import Changeover, Job, Operation, Problem, Product
from flexshop_gui.shop.wording.counting import counted

CONSEQUENCES: dict[Kind, str] = {
    "machine": "Its pins and changeovers go with it. Steps that ran on it, or have no other machine, will need fixing.",
    "type": "Its speeds and changeovers go with it. Its steps will need another type.",
    "calendar": "Its machines will work around the clock.",
    "product": "Its jobs will keep their steps as their own.",
}
_MOST_NAMED = 5


def users(problem: Problem, kind: Kind, names: Set[str]) -> list[str]:
    """A line for each sort of record that uses one of these, such as "2 jobs: Order 7 step 1, Order 9 step 3"."""
    if kind == "calendar":
        return _line("machine", [machine.name for machine in problem.machines if machine.calendar in names])
    if kind == "product":
        return _line("job", [job.name for job in problem.jobs if job.product in names])
    their_types = {name for machine in problem.machines if machine.name in names for name in machine.time_per_unit}

    def is_user(step: Operation) -> bool:
        if kind == "type":
            return step.type in names
        by_speed = step.machines is None and not step.time_per_unit and step.type in their_types
        return by_speed or not names.isdisjoint(machines_named_by(step))

    def steps_of(owners: Sequence[Job | Product]) -> list[str]:
        found = ((owner, [str(n) for n, step in enumerate(owner.operations, 1) if is_user(step)]) for owner in owners)
        return [f"{owner.name} (step {', '.join(numbers)})" for owner, numbers in found if numbers]

    able = [m.name for m in problem.machines if kind == "type" and not names.isdisjoint(m.time_per_unit)]
    changeovers = [f"{row.from_type} to {row.to_type}" for row in problem.changeovers if _mentions(row, kind, names)]
    return [
        *_line("job", steps_of(problem.jobs)),
        *_line("product", steps_of(problem.products)),
        *_line("machine", able),
        *_line("changeover", changeovers),
    ]


def without_references(problem: Problem, kind: Kind, names: Set[str]) -> Problem:
    """Does what CONSEQUENCES says."""
    if kind in ("calendar", "product"):
        return with_links_changed(problem, kind, dict.fromkeys(names))
    problem = replace(problem, changeovers=tuple(row for row in problem.changeovers if not _mentions(row, kind, names)))
    if kind == "machine":
        return with_each_operation(problem, lambda step: _without_machines(step, names))
    return replace(
        with_each_operation(problem, lambda step: replace(step, type="") if step.type in names else step),
        machines=tuple(
            replace(m, time_per_unit={name: time for name, time in m.time_per_unit.items() if name not in names})
            for m in problem.machines
        ),
    )


def _line(noun: str, names: list[str]) -> list[str]:
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return [f"{counted(len(names), noun)}: {', '.join(names[:_MOST_NAMED])}{more}"] if names else []


def _mentions(row: Changeover, kind: Kind, names: Set[str]) -> bool:
    return row.machine in names if kind == "machine" else row.from_type in names or row.to_type in names


def _without_machines(step: Operation, names: Set[str]) -> Operation:
    if names.isdisjoint(machines_named_by(step)):
        return step
    # The last entry of a list stays and shows as a fault: an empty list would open the step to other machines.
    times = {name: time for name, time in step.time_per_unit.items() if name not in names}
    return replace(
        step,
        machines=tuple(name for name in step.machines or () if name not in names) or step.machines,
        time_per_unit=times or step.time_per_unit,
        pin=None if step.pin and step.pin.machine in names else step.pin,
        setting_up_on=None if step.setting_up_on in names else step.setting_up_on,
    )
