"""The Study page: what to try, progress and Stop, and the results as they come in."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from flexshop_gui.shop.run import Run
from flexshop_gui.shop.wording.counting import counted
from flexshop_gui.solvers.study import Study, Trial, run_study
from flexshop_gui.solvers.study_summary import progress_text, seconds_left, waiting_text
from flexshop_gui.solvers.study_tables import refusals
from flexshop_gui.ui.background import Worker
from flexshop_gui.ui.document import Document
from flexshop_gui.ui.empty_hint import EmptyHint
from flexshop_gui.ui.plain_text import plain_label, show_message
from flexshop_gui.ui.runs.history import showing
from flexshop_gui.ui.solving.failures import describe_failure
from flexshop_gui.ui.study.exports import export_menu
from flexshop_gui.ui.study.form import StudyForm
from flexshop_gui.ui.study.results import StudyResults
from flexshop_gui.ui.style import GAP, LARGE, icon

_HINT = (
    "Which method suits this shop, and how much do its results vary?\n"
    "Choose methods and weightings, and press “Start study”."
)
_MOST_REFUSALS = 2


class StudyPage(QWidget):
    plan_opened = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.study: Study | None = None
        self._document = document
        self._worker: Worker | None = None
        self._opener: Worker | None = None
        self.form, self.results = StudyForm(), StudyResults()
        self.start_button = _button("Start study", "Run every chosen method under every chosen weighting")
        self.start_button.setProperty("primary", True)
        self.stop_button = _button("Stop study", "End the study, and keep the trials that are done")
        self.stop_button.setIcon(icon("stop"))
        self.export_button = _button("Export", "Save the study's tables and plots")
        self.export_button.setMenu(export_menu(self, self._existing_study))
        self.estimate, self.status = plain_label(wrap=True), plain_label(wrap=True)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress of the study")
        self.progress.setFixedSize(10 * LARGE, GAP)
        self._lay_out()
        self.start_button.clicked.connect(self.start)
        self.stop_button.clicked.connect(self.stop)
        self.results.trial_chosen.connect(self._open)
        for signal in (self.form.changed, document.problem_changed, document.settings_changed):
            signal.connect(self._refresh)
        document.replaced.connect(self._abandon)

    @property
    def is_running(self) -> bool:
        return self._worker is not None

    def start(self) -> None:
        problem, design = self._document.problem, self.form.design(self._document.project)
        self._worker = worker = Worker(
            lambda worker: run_study(problem, design, stop=worker.stop, on_progress=worker.progressed.emit), self
        )
        worker.progressed.connect(self._advance)
        worker.succeeded.connect(self._finish)
        worker.failed.connect(self._fail)
        self.study = Study(problem, design)
        self._refresh()
        self.stop_button.setFocus()
        worker.start()

    def stop(self) -> None:
        if self._worker:
            self._worker.stop.set()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _lay_out(self) -> None:
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(GAP)
        for widget in (self.form, self.estimate, self.start_button, self.stop_button):
            column.addWidget(widget)
        column.addStretch()
        scroll.setWidget(side)
        scroll.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Expanding)
        top = QHBoxLayout()
        top.addWidget(self.progress)
        top.addWidget(self.status, 1)
        top.addWidget(self.export_button)
        self._pages = QStackedWidget()
        self._pages.addWidget(EmptyHint("flask-outline", _HINT))
        self._pages.addWidget(self.results)
        main = QVBoxLayout()
        main.addLayout(top)
        main.addWidget(self._pages, 1)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(GAP, GAP, GAP, GAP)
        layout.setSpacing(GAP)
        layout.addWidget(scroll)
        layout.addLayout(main, 1)

    def _existing_study(self) -> Study:
        assert self.study is not None
        return self.study

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        project, study, running = self._document.project, self.study, self.is_running
        self.form.fit_to(project)
        self.form.setEnabled(not running)
        design = self.form.design(project)
        wait = waiting_text(seconds_left(Study(project.problem, design)))
        effort = f"{counted(design.size, 'trial')} on {counted(design.cores, 'core')}.\nTime: {wait}."
        self.estimate.setText(effort if design.size else "Choose a method and a weighting.")
        self.start_button.setEnabled(bool(design.size) and not running)
        self.stop_button.setEnabled(running)
        self.export_button.setEnabled(bool(study and study.trials))
        self.progress.setVisible(running)
        self.status.setText(self._status_text(study) if study else "")
        self._pages.setCurrentIndex(study is not None)
        if study and study is not self.results.study:
            self.progress.setRange(0, study.design.size if study.done else 0)
            self.progress.setValue(study.done)
            self.results.show_study(study)

    def _status_text(self, study: Study) -> str:
        if self.is_running:
            return progress_text(study)
        trials = counted(study.design.size, "trial")
        text = f"{trials} done." if study.done == study.design.size else f"Stopped after {study.done:,} of {trials}."
        if study.problem != self._document.problem:
            text += " The data has changed since."
        return "\n".join([text, *refusals(study)[:_MOST_REFUSALS]])

    def _advance(self, study: Study) -> None:
        if self._worker and self.sender() is self._worker:
            self.study = study
            self._refresh()

    def _finish(self, study: Study) -> None:
        if self._worker and self.sender() is self._worker:
            self._end(study)

    def _fail(self, error: Exception) -> None:
        if self._worker and self.sender() is self._worker:
            self._end(self.study if self.study and self.study.done else None)
        if message := describe_failure(error, was_stopped=False):
            show_message(self, *message)

    def _abandon(self) -> None:
        self.stop()
        self._opener = None
        self._end(None)

    def _end(self, study: Study | None) -> None:
        had_focus = self.stop_button.hasFocus()
        self._worker, self.study = None, study
        self._refresh()
        if had_focus:
            self.start_button.setFocus()

    def _open(self, trial: Trial) -> None:
        """Checking and bounding a large plan takes too long for the GUI thread."""
        study = self._existing_study()
        self._opener = Worker(lambda worker: study.as_run(trial), self)
        self._opener.succeeded.connect(self._show_run)
        self._opener.failed.connect(self._fail)
        self._opener.start()

    def _show_run(self, run: Run) -> None:
        if self._opener and self.sender() is self._opener:
            self._document.change(f"Open {run.name}", showing(self._document.project, run))
            self.plan_opened.emit()


def _button(text: str, tip: str) -> QPushButton:
    made = QPushButton(text)
    made.setToolTip(tip)
    made.setAccessibleName(text)
    return made
