"""A lower bound on the objective, for a problem of any size."""

from flexshop_gui.shop.alone import earliest_alone
from flexshop_gui.shop.resolved import Shop


def lower_bound(shop: Shop) -> float:
    ends = [earliest_alone(shop, job)[-1].end for job in range(len(shop.job_steps))]
    weights = shop.problem.weights
    late = sum(
        job.priority * max(0.0, end - due) for job, end, due in zip(shop.problem.jobs, ends, shop.due, strict=True)
    )
    return weights.makespan * max(ends, default=0.0) + weights.tardiness * late
