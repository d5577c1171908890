"""A plan, and what changed in it, in a few readable lines."""

from collections.abc import Sequence

from flexshop_gui.cli import console
from flexshop_gui.shop.clock import number_text
from flexshop_gui.shop.plan import Plan
from flexshop_gui.shop.reports import notices
from flexshop_gui.shop.reports.differences import differences
from flexshop_gui.shop.reports.quality import quality_text
from flexshop_gui.shop.run import Run
from flexshop_gui.shop.wording.counting import counted

_MOST_LINES = 10
_NOTICES = {
    "Maximum leads exceeded": notices.exceeded_leads,
    "Maximum leads already missed": notices.missed_leads,
    "Pins overtaken by events": notices.overtaken_pins,
    "Pauses to check (mark the type as not pausable to rule them out)": notices.slivers,
}


def print_summary(run: Run) -> None:
    plan = run.plan
    problem, figures, clock = plan.problem, plan.figures, plan.shop.clock
    sizes = (len(problem.jobs), "job"), (len(plan.placements), "operation"), (len(problem.machines), "machine")
    console.say(f"{problem.name or 'Plan'}: {', '.join(counted(*size) for size in sizes)}")
    rows = [
        ("Method", f"{run.name}, {run.seconds:.1f} s"),
        ("Objective", f"{number_text(figures.objective, 3)} ({quality_text(run)})"),
        ("Makespan", clock.span_text(figures.makespan)),
        *([("Ends", clock.time_text(figures.makespan))] if clock.start else []),
        ("Late jobs", f"{figures.late_jobs} of {len(problem.jobs)}"),
        ("Tardiness", clock.span_text(figures.tardiness)),
        ("Set-up", f"{clock.span_text(figures.setup_time)} ({100 * figures.setup_share:.0f} % of busy time)"),
    ]
    if figures.lead_excess:
        rows.append(("Lead excess", clock.span_text(figures.lead_excess)))
    console.say_table(rows)
    late = sorted((job for job, by in enumerate(plan.lateness) if by), key=lambda job: -plan.lateness[job])
    ends = [
        (problem.jobs[j].name, f"ends {clock.time_text(plan.job_end(j))}", _late(plan, plan.lateness[j])) for j in late
    ]
    _print_list("Late jobs", ends, _MOST_LINES)
    for title, find in _NOTICES.items():
        _print_list(title, [(notice.text,) for notice in find(plan)], _MOST_LINES)
    if run.warning:
        console.warn(run.warning)
    if not plan.is_sound:
        console.warn("This plan exceeds maximum leads and cannot be run as it is. --method hybrid keeps them.")


def print_changes(before: Plan, after: Plan) -> None:
    changes, time = differences(before, after), after.shop.clock.time_text
    console.say(f"\n{changes.summary()}")
    _print_list(
        "Promised dates that changed",
        [(j.job, time(j.end_before), "->", time(j.end_after), _late(after, j.lateness_after)) for j in changes.jobs],
    )
    _print_list(
        "Moved",
        [
            (
                f"{m.job} step {m.number}",
                m.machine_before,
                time(m.start_before),
                "->",
                m.machine_after,
                time(m.start_after),
            )
            for m in changes.moved
        ],
    )
    for title, names in (("Added", changes.added), ("Removed", changes.removed), ("Unpinned", changes.released_pins)):
        _print_list(title, [(name,) for name in names])


def _late(plan: Plan, lateness: float) -> str:
    return f"{plan.shop.clock.span_text(lateness)} late" if lateness else "on time"


def _print_list(title: str, rows: Sequence[Sequence[str]], most: int | None = None) -> None:
    if rows:
        console.say(f"\n{title}:")
        console.say_table(rows[:most])
    if most and len(rows) > most:
        console.say(f"  … and {len(rows) - most:,} more")
