"""The steps of one job, and the routing of one product."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from flexshop_gui.shop.clock import number_text
from flexshop_gui.shop.editing.products import routing_of, with_routing
from flexshop_gui.shop.problem import Actual, Moment, Operation, Pin, Problem
from flexshop_gui.ui.tables.contents.cells import Cell, Duration, Number, Reference
from flexshop_gui.ui.tables.contents.context import Context
from flexshop_gui.ui.tables.contents.list_cells import Machines, MachineTimes
from flexshop_gui.ui.tables.contents.moment_cell import MomentCell
from flexshop_gui.ui.tables.contents.sheet import ChildSheet, Column, Records, attribute


class _Steps(ChildSheet):
    noun, field, is_sequence = "step", "operations", True

    def new(self, problem: Problem, count: int) -> list[Operation]:
        return [Operation("")] * count

    def copies(self, problem: Problem, records: Sequence[Operation]) -> list[Operation]:
        return list(routing_of(records))

    def columns(self, context: Context) -> list[Column]:
        def duration(title: str, field: str, tip: str, blank: float | None = 0) -> Column:
            return attribute(title, field, Duration(blank), tip, unit=context.clock.symbol)

        return [
            attribute("Type", "type", Reference("type", ""), "The kind of work. A new name makes a type.", width=16),
            attribute(
                "Allowed machines",
                "machines",
                Machines(),
                "Leave it empty to allow every machine that can do the step",
                width=18,
                choices=_able,
                hint=lambda step, context: f"Any: {', '.join(able)}" if (able := context.able(step)) else "",
            ),
            attribute(
                "Own times",
                "time_per_unit",
                MachineTimes(),
                "Times per unit for this step alone, such as Lathe = 1.5; Mill = 2. They replace the machines' speeds.",
                unit=f"{context.clock.symbol}/unit",
                width=14,
                choices=lambda step, context: list(dict.fromkeys([*_able(step, context), *context.names("machine")])),
            ),
            duration("Set-up before", "setup_before", "Needed when the machine did another type before"),
            duration("Set-up after", "setup_after", "Needed when the machine does another type next"),
            duration("Min lead", "min_lead", "The least time between this step's end and the next step's start"),
            duration("Max lead", "max_lead", "The longest wait for the next step. Empty: any. 0: no waiting.", None),
            attribute("Per product", "per_product", Number(1), "Multiplies the job's quantity, as for 4 legs"),
            attribute("Own quantity", "quantity", Number(), "Replaces the job's quantity, such as 1 for one oven load"),
        ]


class RoutingSheet(_Steps):
    table, owners = "routings", "products"

    def stored(self, problem: Problem, records: Records) -> Problem:
        assert self.parent is not None
        return with_routing(problem, self.parent, records)


class JobStepsSheet(_Steps):
    table, owners = "operations", "jobs"

    def columns(self, context: Context) -> list[Column]:
        routing = [replace(column, note=partial(self._departure, column)) for column in super().columns(context)]
        machine, moment = Reference("machine"), MomentCell()

        def state(title: str, field: str, part: str, cell: Cell, tip: str) -> Column:
            return Column(
                title,
                cell,
                lambda step, _: getattr(getattr(step, field), part, None),
                partial(_with_pin if field == "pin" else _with_actual, part),
                field,
                tip,
                width=12 if cell is machine else 14,
                choices=_able if (field, part) == ("pin", "machine") else None,
            )

        return [
            *routing,
            Column("Takes", Cell(), self._takes, tip="On its fastest and slowest machine", unit=context.clock.symbol),
            state("Pinned machine", "pin", "machine", machine, "Every plan keeps the step on this machine"),
            state("Pinned start", "pin", "start", moment, "Every plan starts the step at this time"),
            state("Actual machine", "actual", "machine", machine, "Where the step ran or is running"),
            state("Actual start", "actual", "start", moment, "When the step really began"),
            replace(state("Actual end", "actual", "end", moment, "Empty while the step is running"), hint=_running),
        ]

    def _takes(self, step: Operation, context: Context) -> str:
        quantity = step.units(getattr(self.owner(context.problem), "quantity", None))
        times = sorted(quantity * speed for speed in context.allowed(step).values())
        return "–".join(dict.fromkeys(number_text(time) for time in times[:1] + times[-1:]))

    def _departure(self, column: Column, index: int, step: Operation, context: Context) -> str:
        product = context.products.get(getattr(self.owner(context.problem), "product", None) or "")
        if product is None:
            return ""
        if index >= len(product.operations):
            return f"{product.name} has no step {index + 1}" if column.field == "type" else ""
        usual = product.operations[index]
        if column.get(usual, context) == column.get(step, context):
            return ""
        return f"{product.name} has {column.shown(usual, context) or 'nothing'} here"


def _able(step: Operation, context: Context) -> list[str]:
    return list(context.able(step))


def _running(step: Operation, _: Context) -> str:
    return "Running" if step.actual else ""


def _only_machine(step: Operation, context: Context, column: str) -> str:
    allowed = context.allowed(step)
    if len(allowed) != 1:
        raise ValueError(f"Choose the {column} first.")
    return next(iter(allowed))


def _with_pin(part: str, step: Operation, value: str | Moment | None, context: Context) -> Operation:
    if isinstance(value, str):
        return replace(step, pin=Pin(value, step.pin.start if step.pin else None))
    if part == "machine":
        return replace(step, pin=None)
    return replace(
        step, pin=Pin(step.pin.machine if step.pin else _only_machine(step, context, "pinned machine"), value)
    )


def _with_actual(part: str, step: Operation, value: str | Moment | None, context: Context) -> Operation:
    actual = step.actual
    if isinstance(value, str):
        now = context.problem.now or context.clock.moment(0)
        return replace(step, actual=replace(actual, machine=value) if actual else Actual(value, now))
    if part == "end":
        if actual is None:
            raise ValueError("Enter the actual start first.")
        return replace(step, actual=replace(actual, end=value))
    if value is None:
        return replace(step, actual=None)
    actual = actual or Actual(_only_machine(step, context, "actual machine"), value)
    return replace(step, actual=replace(actual, start=value))
