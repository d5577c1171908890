"""What "Compare with optimum" compares, how long it may take, and when it declines."""

from dataclasses import replace

from flexshop_gui.shop.clock import number_text
from flexshop_gui.shop.faults import InputError
from flexshop_gui.shop.problem import Problem
from flexshop_gui.shop.project import Project
from flexshop_gui.shop.reports.quality import quality_text, verdict
from flexshop_gui.shop.resolved import Shop
from flexshop_gui.shop.run import Run, Settings
from flexshop_gui.shop.validation import find_faults
from flexshop_gui.solvers.bound import lower_bound
from flexshop_gui.solvers.milp.size import why_too_large

LEAST_PROOF_SECONDS = 60.0
"""A proof takes longer than a search, so the toolbar's time counts only where it is longer."""
_EXACT = "milp"


class TooLargeError(Exception):
    """The message gives the limit, and the bound in place of the optimum."""


def optimum_settings(settings: Settings) -> Settings:
    return replace(settings, method=_EXACT, time_limit=max(LEAST_PROOF_SECONDS, settings.time_limit or 0))


def own_plan_settings(settings: Settings) -> Settings:
    """For the search that comes first: not the MILP itself, and with an end, since Stop calls off the comparison."""
    usual = Settings()
    method = usual.method if settings.method == _EXACT else settings.method
    return replace(settings, method=method, time_limit=settings.time_limit or usual.time_limit)


def plan_to_compare(project: Project) -> Run | None:
    """The present plan, or else the latest one of the same data, that does not come from the MILP itself."""
    if project.shown is None or project.is_out_of_date:
        return None
    runs = (project.shown, *reversed(project.runs))
    return next((run for run in runs if run.settings.method != _EXACT and run.plan.problem == project.problem), None)


def refuse_if_too_large(problem: Problem, run: Run | None) -> None:
    if faults := find_faults(problem):
        raise InputError(faults)
    shop = Shop(problem)
    if reason := why_too_large(shop):
        raise TooLargeError(f"{reason}\n\n{_offer(lower_bound(shop), run)}")


def _offer(bound: float, run: Run | None) -> str:
    bound = max(bound, (run and run.lower_bound) or 0.0)
    offer = f"A bound is known instead: no plan can have an objective below {number_text(bound)}."
    if run is None:
        return f"{offer} Press Solve to see how near a plan comes to it."
    status, bound = verdict(run.plan, bound)
    standing = quality_text(replace(run, status=status, lower_bound=bound))
    return f"{offer} Your plan has {number_text(run.plan.figures.objective)} ({standing})."
