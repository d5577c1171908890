"""The figures of two runs beside each other, and the jobs that end at another time. Changes go from A to B."""

from flexshop_gui.shop.checker import TOLERANCE
from flexshop_gui.shop.clock import Clock, number_text
from flexshop_gui.shop.replanning.matching import converted
from flexshop_gui.shop.reports.differences import ChangedJob, Differences
from flexshop_gui.shop.run import Run
from flexshop_gui.shop.wording.counting import counted
from flexshop_gui.ui.runs.result_table import Cell
from flexshop_gui.ui.runs.wording import objectives_compare

FIGURE_HEADINGS = {"Figure": "", "A": "The upper chart.", "B": "The lower chart.", "Change": "From A to B."}
JOB_HEADINGS = {
    "Job": "Select a job to see it in both charts.",
    "In B it ends": "Compared with its end in A.",
    "Due date": "Whether the job is late, and in which plan.",
    "End in A": "",
    "End in B": "",
}


def figure_rows(first: Run, second: Run) -> list[list[Cell]]:
    a, b = first.plan.figures, second.plan.figures
    old, clock = first.plan.shop.clock, second.plan.shop.clock

    def span_row(title: str, before: float, after: float) -> list[Cell]:
        before *= old.unit_seconds / clock.unit_seconds
        texts = clock.span_text(before), clock.span_text(after)
        return _row(title, *texts, _change(after - before, clock.span_text(abs(after - before))))

    objective = _change(b.objective - a.objective, number_text(abs(b.objective - a.objective)))
    rows = [
        _row(
            "Objective",
            number_text(a.objective),
            number_text(b.objective),
            objective if objectives_compare(first, second) else Cell(""),
        ),
        span_row("Makespan", a.makespan, b.makespan),
        span_row("Tardiness", a.tardiness, b.tardiness),
        _row(
            "Late jobs",
            str(a.late_jobs),
            str(b.late_jobs),
            _change(b.late_jobs - a.late_jobs, str(abs(b.late_jobs - a.late_jobs))),
        ),
        span_row("Set-up", a.setup_time, b.setup_time),
        _row("Utilisation", f"{100 * a.utilisation:.0f} %", f"{100 * b.utilisation:.0f} %", Cell("")),
    ]
    if a.lead_excess or b.lead_excess:
        rows.append(span_row("Lead excess", a.lead_excess, b.lead_excess))
    if old.start and clock.start and old.start != clock.start:
        # Each makespan counts from its own start, so their change does not say which plan ends first.
        later = b.makespan - converted(a.makespan, old, clock)
        rows.insert(2, _row("End", "", "", _change(later, clock.span_text(abs(later)))))
    return rows


def job_rows(changes: Differences, clock: Clock) -> list[list[Cell]]:
    rows = [_job_row(job, clock) for job in changes.jobs]
    for names, text in ((changes.added, "only in B"), (changes.removed, "only in A")):
        rows += [[Cell(name, tip=name), Cell(text, 0, "muted"), Cell(""), Cell(""), Cell("")] for name in names]
    return rows


def jobs_caption(changes: Differences) -> str:
    if not changes.jobs:
        return "No job ends at another time."
    earlier = len(changes.earlier)
    return (
        f"In B, {counted(earlier, 'job')} {'ends' if earlier == 1 else 'end'} earlier and {len(changes.later)} later."
    )


def _row(title: str, before: str, after: str, change: Cell) -> list[Cell]:
    return [Cell(title), Cell(before, 0), Cell(after, 0), change._replace(value=0)]


def _change(amount: float, size: str) -> Cell:
    if abs(amount) <= TOLERANCE:
        return Cell("same", signal="muted")
    return Cell(f"+{size}", signal="bad") if amount > 0 else Cell(f"−{size}", signal="good")


def _job_row(job: ChangedJob, clock: Clock) -> list[Cell]:
    shift = f"{clock.span_text(abs(job.shift))} {'later' if job.shift > 0 else 'earlier'}"
    standing = {
        (False, False): Cell("on time", signal="muted"),
        (False, True): Cell("late in B", signal="bad"),
        (True, False): Cell("late in A", signal="good"),
        (True, True): Cell("late in both", signal="warning"),
    }[job.lateness_before > 0, job.lateness_after > 0]
    return [
        Cell(job.job, tip=job.job),
        Cell(shift, job.shift),
        standing,
        Cell(clock.time_text(job.end_before), job.end_before),
        Cell(clock.time_text(job.end_after), job.end_after),
    ]
