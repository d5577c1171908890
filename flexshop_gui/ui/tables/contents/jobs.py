"""The jobs and the products."""

from collections.abc import Sequence
from dataclasses import replace

from flexshop_gui.shop.editing.products import differs, following, routing_of
from flexshop_gui.shop.faults import Place
from flexshop_gui.shop.problem import Job, Problem, Product
from flexshop_gui.ui.tables.contents.cells import Cell, Number, Reference
from flexshop_gui.ui.tables.contents.context import Context
from flexshop_gui.ui.tables.contents.moment_cell import MomentCell
from flexshop_gui.ui.tables.contents.sheet import Column, NamedSheet, ReferencedSheet, attribute, says


class JobsSheet(NamedSheet):
    table, noun, make = "jobs", "job", Job

    def columns(self, context: Context) -> list[Column]:
        return [
            attribute("Job", "name", Cell(), "The order's name or number", width=20),
            attribute(
                "Product",
                "product",
                Reference("product"),
                "Gives the job its steps",
                width=18,
                put=_with_product,
                note=_unknown_product,
            ),
            attribute("Quantity", "quantity", Number(), "How many to make"),
            attribute(
                "Due",
                "due",
                MomentCell(end_of_day=True),
                "A date, or a time since the start. A date without a time means the end of that day.",
                width=21,
            ),
            attribute("Release", "release", MomentCell(), "The job does not begin before this", width=21),
            attribute("Priority", "priority", Number(1), "Lateness counts this many times, so higher is more urgent"),
            Column(
                "Steps",
                Cell(),
                _job_steps,
                field="operations",
                tip="Edit them in the table below",
                width=24,
                hint=says("None yet"),
                note=_departure,
            ),
        ]

    def copies(self, problem: Problem, records: Sequence[Job]) -> list[Job]:
        """A job that keeps its name was cut out, and keeps its pins and progress too."""
        pairs = zip(records, super().copies(problem, records), strict=True)
        return [job if job == copy else replace(copy, operations=routing_of(job.operations)) for job, copy in pairs]

    def locate(self, place: Place) -> tuple[int | None, str | None] | None:
        """A fault of a job as a whole is one of its steps."""
        found = super().locate(place)
        return (place.row, "operations") if found and place.row is not None and place.field is None else found


class ProductsSheet(ReferencedSheet):
    table, noun, make = "products", "product", Product

    def columns(self, context: Context) -> list[Column]:
        return [
            attribute("Product", "name", Cell(), "The product's name or item number", width=24),
            Column("Jobs", Number(), lambda p, context: context.jobs_by_product[p.name], tip="How many jobs make it"),
            Column(
                "Routing",
                Cell(),
                lambda product, _: _chain(product),
                field="operations",
                tip="Edit it in the table below",
                width=24,
                hint=says("No steps yet"),
            ),
        ]


def _with_product(job: Job, name: str | None, context: Context) -> Job:
    return following(job, context.products[name]) if name in context.products else replace(job, product=name)


def _unknown_product(_: int, job: Job, context: Context) -> str:
    is_unknown = job.product and job.product not in context.products
    return f"There is no product {job.product}, so this job has its own steps" if is_unknown else ""


def _chain(owner: Job | Product) -> str:
    return " → ".join(step.type or "?" for step in owner.operations)


def _departure(_: int, job: Job, context: Context) -> str:
    product = context.products.get(job.product or "")
    return f"Departs from the routing of {job.product}" if product and differs(job, product) else ""


def _job_steps(job: Job, context: Context) -> str:
    return f"Departs: {_chain(job) or 'no steps'}" if _departure(0, job, context) else _chain(job)
