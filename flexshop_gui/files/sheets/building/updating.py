"""What the project keeps of a job or product that the file brings again."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from flexshop_gui.files.sheets.building.routings import Routing
from flexshop_gui.shop.problem import Operation, Problem

_COLUMNS = {
    "setup_before": {"setup_before"},
    "setup_after": {"setup_after"},
    "min_lead": {"min_lead"},
    "max_lead": {"max_lead"},
    "per_product": {"per_product", "batch_time"},
    "quantity": {"step_quantity", "batch_time"},
}
"""By a step's attribute, the columns that can give it."""


def with_unlisted_values(
    old: Sequence[Operation], new: tuple[Operation, ...], given: Collection[str]
) -> tuple[Operation, ...]:
    """A maximum lead that was typed into the project outlasts an export that has no column for it."""
    unlisted = [name for name, columns in _COLUMNS.items() if columns.isdisjoint(given)]
    if not old or not unlisted:
        return new
    by_type: dict[str, list[Operation]] = {}
    for step in reversed(old):
        by_type.setdefault(step.type, []).append(step)
    result = []
    for step in new:
        was = by_type[step.type].pop() if by_type.get(step.type) else step
        result.append(replace(step, **{name: getattr(was, name) for name in unlisted}))
    return tuple(result)


def project_routings(problem: Problem) -> dict[str, Routing]:
    """A product does not record that a step runs in whole batches, but a job with a part-filled batch shows it."""
    routings = {product.name: Routing(operations=product.operations) for product in problem.products}
    for job in problem.jobs:
        if routing := routings.get(job.product or ""):
            for index, (own, usual) in enumerate(zip(job.operations, routing.operations, strict=False)):
                if own.quantity is not None and usual.quantity is None and 0 < usual.per_product < 1:
                    batched = Routing(operations=(usual,), batch_sizes={0: 1 / usual.per_product})
                    if batched.for_quantity(job.quantity)[0].quantity == own.quantity:
                        routing.batch_sizes[index] = 1 / usual.per_product
    return routings
