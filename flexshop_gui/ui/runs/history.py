"""The project's runs as the planner sees them, and the changes that can be made to that list."""

from collections.abc import Sequence
from dataclasses import replace

from flexshop_gui.shop.project import Project
from flexshop_gui.shop.run import Run


def listed_runs(project: Project) -> tuple[Run, ...]:
    """A present plan that was adjusted by hand is listed too, last."""
    return project.runs if project.shown is None or project.shown in project.runs else (*project.runs, project.shown)


def position(runs: Sequence[Run], run: Run | None) -> int | None:
    """A run is known by its plan object, which outlasts renaming and tells equal results apart."""
    if run is None:
        return None
    same = next((index for index, other in enumerate(runs) if other.plan is run.plan), None)
    return runs.index(run) if same is None and run in runs else same


def numbered(index: int, run: Run) -> str:
    return f"{index + 1}. {run.name}"


def showing(project: Project, run: Run) -> Project:
    """The run joins the list if it is new, and so does a present plan that was adjusted by hand."""
    runs = listed_runs(project)
    index = position(runs, run)
    return (
        replace(project, runs=(*runs, run), shown=run)
        if index is None
        else replace(project, runs=runs, shown=runs[index])
    )


def gone_back_to(project: Project, run: Run) -> Project:
    return replace(showing(project, run), problem=run.plan.problem)


def renamed(project: Project, index: int, name: str) -> Project:
    runs = list(listed_runs(project))
    is_shown = position(runs, project.shown) == index
    runs[index] = replace(runs[index], name=name)
    return replace(project, runs=tuple(runs), shown=runs[index] if is_shown else project.shown)


def without(project: Project, indices: Sequence[int]) -> Project:
    """Where the present plan goes, the latest run of the present data takes its place, or else the latest of all."""
    runs = tuple(run for index, run in enumerate(project.runs) if index not in indices)
    shown = project.shown
    if position(listed_runs(project), shown) in indices:
        shown = max(reversed(runs), key=lambda run: run.plan.problem == project.problem, default=None)
    return replace(project, runs=runs, shown=shown)
