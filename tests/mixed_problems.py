"""Seeded random problems that are part of the way through, or have twins among their jobs and machines."""

import random
from dataclasses import replace

from flexshop_gui.shop.problem import Actual, Weights
from tests.random_problems import random_problem


def mixed_problem(seed):
    """By turns a fresh problem, one with progress, and one with twins. All are small enough to enumerate."""
    makers = (random_problem, problem_with_progress, problem_with_twins, _long_jobs)
    return makers[seed % len(makers)](seed)


def problem_with_progress(seed):
    """What has happened need not have kept any rule."""
    rng = random.Random(-seed)
    problem = random_problem(seed, jobs=3, steps=3)
    now = rng.randint(3, 14)
    jobs = []
    for job in problem.jobs:
        operations, clock = list(job.operations), rng.randint(0, 4)
        for index in range(max(len(operations) - 2, rng.randint(0, len(operations)))):
            end = min(now, clock + rng.randint(0, 4))
            actual = Actual(rng.choice(problem.machines).name, min(clock, now), end)
            lead = operations[index].min_lead + rng.choice([0, 3, 12])
            operations[index] = replace(operations[index], actual=actual, max_lead=rng.choice([None, lead, lead]))
            clock = end + rng.randint(0, 2)
        done = sum(operation.actual is not None for operation in operations)
        if done and rng.random() < 0.3:
            operations[done - 1] = replace(operations[done - 1], actual=replace(operations[done - 1].actual, end=None))
        if done < len(operations) and rng.random() < 0.2:
            operations[done] = replace(operations[done], setting_up_on=rng.choice(problem.machines).name)
        jobs.append(replace(job, operations=tuple(operations)))
    weights = rng.choice([problem.weights, Weights(1, 1, 0)])
    return replace(problem, jobs=tuple(jobs), now=now, weights=weights)


def problem_with_twins(seed):
    problem = random_problem(seed, jobs=2, machines=1, pins=False)
    return replace(
        problem,
        machines=(*problem.machines, replace(problem.machines[0], name="M2")),
        jobs=(*problem.jobs, replace(problem.jobs[0], name="Twin")),
    )


def _long_jobs(seed):
    return random_problem(seed, jobs=2, steps=3, machines=1 + seed // 4 % 3)
