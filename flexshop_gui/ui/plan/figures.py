"""The strip of figures above the chart."""

from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy

from flexshop_gui.shop.clock import number_text
from flexshop_gui.shop.reports.quality import gap_text, quality_text
from flexshop_gui.ui.document import Document
from flexshop_gui.ui.plain_text import tooltip
from flexshop_gui.ui.plan.looks import LazyView, muted_label, set_signal, strong_label
from flexshop_gui.ui.runs.wording import rating_text, with_best_bound
from flexshop_gui.ui.style import GAP, LARGE

_TIPS = {
    "Ends": "When the last operation ends (the makespan).",
    "Late jobs": "Jobs that end after their due date.",
    "Tardiness": "The lateness of all jobs added up, each multiplied by its priority.",
    "Set-up share": "The share of the machines' busy time that goes into set-ups.",
    "Objective": "What Solve makes as small as it can: makespan and tardiness, with the weights under Settings.",
    "Quality": "How far the objective can be from the best possible one, as far as that is proved.",
}
_WEAK_BOUND = (
    "No plan can be better than a certain bound, but for this problem that bound is too far below any real plan to "
    "say how good this one is. The plan itself may well be good."
)


class FiguresStrip(LazyView):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.values: dict[str, QLabel] = {}
        layout = QGridLayout(self)
        layout.setContentsMargins(GAP, 0, GAP, 0)
        layout.setHorizontalSpacing(2 * LARGE)
        layout.setVerticalSpacing(0)
        for column, (title, tip) in enumerate(_TIPS.items()):
            self.values[title] = value = strong_label(scale=1.0 if title == "Quality" else 1.25)
            value.setAccessibleDescription(title)
            for row, label in enumerate((muted_label(title), value)):
                label.setToolTip(tooltip(tip))
                layout.addWidget(label, row, column)
        self.values["Quality"].setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout.setColumnStretch(len(_TIPS) - 1, 1)
        document.plan_changed.connect(self.invalidate)
        document.problem_changed.connect(self.invalidate)
        document.runs_changed.connect(self.invalidate)

    def refresh(self) -> None:
        plan = self._document.plan
        if plan is None:
            return
        figures, clock, is_old = plan.figures, plan.shop.clock, self._document.is_out_of_date
        shown = {
            "Ends": (clock.time_text(figures.makespan), None),
            "Late jobs": (f"{figures.late_jobs} of {len(plan.lateness)}", "bad" if figures.late_jobs else None),
            "Tardiness": (clock.span_text(figures.tardiness), None),
            "Set-up share": (f"{number_text(100 * figures.setup_share, 0)} %", None),
            "Objective": (number_text(figures.objective), None),
            "Quality": ("out of date", None) if is_old else self._quality(),
        }
        for title, (text, role) in shown.items():
            self.values[title].setText(text)
            set_signal(self.values[title], "muted" if is_old else role)
        is_weak = shown["Quality"][1] == "muted" and not self._document.live_plan
        self.values["Quality"].setToolTip(tooltip(_WEAK_BOUND if is_weak else _TIPS["Quality"]))

    def _quality(self) -> tuple[str, str | None]:
        run, live = self._document.project.shown, self._document.live_plan
        if live or run is None:
            return ("exceeds maximum leads so far", "bad") if live and not live.is_sound else ("searching…", "muted")
        run = with_best_bound(run, self._document.project.runs)
        text = rating_text(run, self._document.project.runs)
        is_rated = gap_text(run) or text != quality_text(run)
        return text, {"optimal": "good", "leads_exceeded": "bad", "feasible": None if is_rated else "muted"}[run.status]
