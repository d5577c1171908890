"""Products hold a routing once. Jobs hold a copy, with their own pins and progress on top."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from flexshop_gui.shop.faults import InputError
from flexshop_gui.shop.problem import Job, Moment, Operation, Problem, Product

Routing = tuple[Operation, ...]


def find_product(problem: Problem, name: str | None) -> Product | None:
    return next((product for product in problem.products if product.name == name), None)


def routing_of(operations: Sequence[Operation]) -> Routing:
    """The steps without what belongs to one job alone: pins and progress."""
    return tuple(
        replace(step, pin=None, actual=None, setting_up_on=None) if _has_state(step) else step for step in operations
    )


def job_from_product(problem: Problem, product: str, name: str, quantity: float, due: Moment | None) -> Job:
    found = find_product(problem, product)
    if found is None:
        raise InputError(f"There is no product called {product}. Add it under Products, or choose another.")
    return Job(name, quantity, routing_of(found.operations), due=due, product=product)


def departs(problem: Problem, job: Job) -> bool:
    """Whether its steps differ from its product's routing. A job without a product has nothing to depart from."""
    product = find_product(problem, job.product)
    return product is not None and differs(job, product)


def differs(job: Job, product: Product) -> bool:
    return routing_of(job.operations) != routing_of(product.operations)


def with_routing(problem: Problem, product_index: int, operations: Sequence[Operation]) -> Problem:
    """Changes a routing and the jobs that follow it.

    A job whose progress does not fit the new routing keeps its steps, and so departs from now on.
    """
    product = problem.products[product_index]
    old, new = routing_of(product.operations), routing_of(operations)
    is_followed = find_product(problem, product.name) is product

    def updated(job: Job) -> Job:
        if not is_followed or job.product != product.name or routing_of(job.operations) != old:
            return job
        steps = _with_state(job.operations, new)
        return job if steps is None else replace(job, operations=steps)

    products = list(problem.products)
    products[product_index] = replace(product, operations=new)
    return replace(problem, products=tuple(products), jobs=tuple(map(updated, problem.jobs)))


def following(job: Job, product: Product) -> Job:
    """The job with this product's routing in place of its own steps, keeping its pins and progress."""
    routing = routing_of(product.operations)
    steps = _with_state(job.operations, routing)
    if steps is None:
        raise InputError(
            f"{job.name} has steps that have started and do not begin the routing of {product.name}. "
            "Clear their actual times first, or keep the job's own steps."
        )
    return replace(job, operations=steps, product=product.name)


def with_product_from_job(problem: Problem, job_index: int, name: str) -> Problem:
    if not name or find_product(problem, name):
        raise InputError(f"There is already a product called {name}." if name else "A product needs a name.")
    jobs = list(problem.jobs)
    jobs[job_index] = job = replace(jobs[job_index], product=name)
    return replace(problem, products=(*problem.products, Product(name, routing_of(job.operations))), jobs=tuple(jobs))


def _has_state(step: Operation) -> bool:
    return step.pin is not None or step.actual is not None or step.setting_up_on is not None


def _with_state(steps: Routing, routing: Routing) -> Routing | None:
    """None where a step that has started would be lost, or would come after one that has not."""
    if not any(map(_has_state, steps)):
        return routing
    origins = _origins(routing_of(steps), routing)
    started = [index for index, step in enumerate(steps) if step.actual]
    if [origins.get(index) for index in started] != started:
        return None
    result = list(routing)
    for index, origin in origins.items():
        old = steps[origin]
        result[index] = replace(routing[index], pin=old.pin, actual=old.actual, setting_up_on=old.setting_up_on)
    return tuple(result)


def _origins(old: Routing, new: Routing) -> dict[int, int]:
    """For each new step, the old one that it stands for: unchanged ends first, then ever looser matches."""
    origins: dict[int, int] = {}
    olds, news = list(range(len(old))), list(range(len(new)))
    for end in (0, -1):
        while olds and news and old[olds[end]] == new[news[end]]:
            origins[news.pop(end)] = olds.pop(end)
    tests: list[Callable[[int, int], bool]] = [
        lambda was, now: old[was] == new[now],
        lambda was, now: old[was].type == new[now].type,
        lambda was, now: was == now and len(old) == len(new),
    ]
    for matches in tests:
        for now in news:
            was = None if now in origins else next((was for was in olds if matches(was, now)), None)
            if was is not None:
                origins[now] = was
                olds.remove(was)
    return origins
