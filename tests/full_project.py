"""A small made-up shop that uses every key of the project file, and plans made without a solver."""

from dataclasses import replace
from datetime import datetime

from flexshop_gui.shop.checker import checked_plan
from flexshop_gui.shop.problem import (
    Actual,
    Calendar,
    Changeover,
    Job,
    Machine,
    Operation,
    OperationType,
    Period,
    Pin,
    Problem,
    Product,
    Shift,
    Weights,
)
from flexshop_gui.shop.project import Project
from flexshop_gui.shop.resolved import Shop
from flexshop_gui.shop.run import MANUAL, GaSettings, Run, Settings, TracePoint
from flexshop_gui.shop.timing.earliest import earliest_times

ROUTING = (
    Operation("Drehen", setup_before=12, setup_after=3, max_lead=600),
    Operation("Härten", quantity=1, min_lead=20),
    Operation("Fräsen", time_per_unit={"Фреза": 0.7, "Drehbank": 2}, machines=("Фреза",), per_product=2),
)
PROBLEM = Problem(
    name="Woche 14",
    start=datetime(2027, 4, 5, 6),
    now=datetime(2027, 4, 5, 7, 0, 30),
    weights=Weights(0.1, 0.9, 0.5),
    calendars=(
        Calendar(
            "Früh",
            (Shift((0, 1, 2, 3, 4), 360, 840), Shift((5,), 1320, 1440)),
            closed=(Period(datetime(2027, 4, 9), datetime(2027, 4, 10)),),
            overtime=(Period(480, 540),),
        ),
    ),
    types=(OperationType("Drehen"), OperationType("Härten", pausable=False)),
    machines=(
        Machine("Drehbank", {"Drehen": 1.25}, "Früh"),
        Machine("Ofen", {"Härten": 90}, down=(Period(0, 45.5),)),
        Machine("Фреза", calendar="Früh"),
    ),
    changeovers=(Changeover("Fräsen", "Drehen", 8), Changeover("Drehen", "Fräsen", 4, "Drehbank")),
    products=(Product("Welle", ROUTING),),
    jobs=(
        Job("0071", 20, (replace(ROUTING[0], actual=Actual("Drehbank", 5, 32)), *ROUTING[1:]), 200, product="Welle"),
        Job("71", 8, (replace(ROUTING[0], setting_up_on="Drehbank"), *ROUTING[1:]), datetime(2027, 4, 7, 14), 30, 2),
        Job("车床", 4.5, (Operation("Drehen", pin=Pin("Drehbank", datetime(2027, 4, 6, 8))),)),
    ),
)


def plain_run(problem, name="In order", method="fifo"):
    """Every step on its first machine, in the order of the jobs."""
    shop = Shop(problem)
    queues = [[] for _ in problem.machines]
    for step in shop.steps:
        if not step.fact:
            queues[next(iter(step.durations))].append(step.index)
    plan = checked_plan(shop, earliest_times(shop, queues))
    trace = (TracePoint(0.0, None), TracePoint(0.25, plan.figures.objective, 7.5, 1.0))
    return Run(name, Settings(method, None), plan, "feasible", 1.0, 0.25, trace)


def with_job(problem, index=0, **changes):
    jobs = list(problem.jobs)
    jobs[index] = replace(jobs[index], **changes)
    return replace(problem, jobs=tuple(jobs))


def with_step(problem, job, step, **changes):
    steps = list(problem.jobs[job].operations)
    steps[step] = replace(steps[step], **changes)
    return with_job(problem, job, operations=tuple(steps))


def full_project():
    runs = plain_run(with_job(PROBLEM, 1, quantity=16), "Double quantity"), plain_run(PROBLEM)
    settings = Settings("ga", None, 7, 2, 30, GaSettings(population=50))
    return Project(PROBLEM, settings, runs, plain_run(PROBLEM, "By hand", MANUAL))
