"""The explanation of a job's time, in sentences."""

import math
from collections import defaultdict

from flexshop_gui.shop.checker import TOLERANCE
from flexshop_gui.shop.plan import Plan
from flexshop_gui.shop.reports.job_time import Wait

_MOST_NAMED_JOBS = 3


def standing_text(plan: Plan, job: int) -> str:
    clock, due = plan.shop.clock, plan.shop.due[job]
    if plan.lateness[job]:
        return f"{clock.span_text(plan.lateness[job])} late"
    if due == math.inf:
        return "No due date"
    slack = due - plan.job_end(job)
    return f"On time, with {clock.span_text(slack)} to spare" if slack > TOLERANCE else "Just on time"


def wait_text(plan: Plan, wait: Wait) -> str:
    shop = plan.shop
    waits = f"Step {shop.steps[wait.step].number} waits {shop.clock.span_text(wait.time)}"
    if not wait.behind:
        return f"{waits} because {wait.cause}."
    queue = f"for {plan.problem.machines[wait.machine].name}, behind {_jobs_ahead(plan, wait)}"
    return f"{waits} because {wait.cause}, which waits {queue}." if wait.cause else f"{waits} {queue}."


def empty_shop_text(plan: Plan, job: int, earliest: float) -> str:
    """`earliest` is from `explaining.earliest_end`."""
    clock, over = plan.shop.clock, earliest - plan.shop.due[job]
    when = clock.time_text(earliest)
    subject = "From where it stands now, it" if plan.shop.now else "It"
    if over > TOLERANCE:
        return f"{subject} could not be on time even in an empty shop. Its earliest possible end is {when}."
    return f"{subject} could end at {when} if it had the shop to itself."


def _jobs_ahead(plan: Plan, wait: Wait) -> str:
    """Those that took longest first."""
    times: dict[str, float] = defaultdict(float)
    for index, time in wait.behind.items():
        times[plan.problem.jobs[plan.shop.steps[index].job].name] += time
    names = sorted(times, key=lambda name: -times[name])
    if len(names) > _MOST_NAMED_JOBS + 1:
        names[_MOST_NAMED_JOBS:] = [f"{len(names) - _MOST_NAMED_JOBS} other jobs"]
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
