"""What to try in a study: methods, weightings, and how many trials of what length."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QGridLayout, QLabel, QSpinBox, QVBoxLayout, QWidget

from flexshop_gui.shop.problem import OWN_WEIGHTS, PAPER_WEIGHTINGS
from flexshop_gui.shop.project import Project
from flexshop_gui.solvers.methods import METHODS
from flexshop_gui.solvers.study import Design, offered_weightings
from flexshop_gui.solvers.study_tables import weights_text
from flexshop_gui.ui.style import GAP, SMALL

_LONGEST_SECONDS = 3600
_MOST_TRIALS = 1000
"""More would make the live plots slow. The command line takes more."""


class StudyForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        usual = Design()
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(SMALL)
        self._add_heading("Methods")
        self.methods = {
            name: self._add_choice(method.title, method.summary, name in usual.methods)
            for name, method in METHODS.items()
        }
        self._add_heading("Weightings")
        self.weightings = {
            name: self._add_choice(name, f"Makespan, tardiness, exceeded leads: {weights_text(weights)}", True)
            for name, weights in PAPER_WEIGHTINGS.items()
        }
        self.weightings[OWN_WEIGHTS] = self._add_choice(OWN_WEIGHTS, "The weights on the Settings page", False)
        self._add_heading("Effort")
        self._numbers = QGridLayout()
        self._layout.addLayout(self._numbers)
        self.trials = QSpinBox(minimum=1, maximum=_MOST_TRIALS, value=usual.trials)
        self._add_number("Trials", "Trials of each GA under each weighting, each with its own seed", self.trials)
        self.hybrid_seconds = QDoubleSpinBox(decimals=1, minimum=0.1, maximum=_LONGEST_SECONDS, suffix=" s")
        self.hybrid_seconds.setValue(usual.hybrid_seconds)
        self._add_number("Hybrid GA", "The time for one trial of the hybrid GA", self.hybrid_seconds)
        self.milp_seconds = QSpinBox(minimum=1, maximum=_LONGEST_SECONDS, suffix=" s", value=int(usual.milp_seconds))
        self._add_number("MILP", "The most time for the MILP under each weighting", self.milp_seconds)

    def design(self, project: Project) -> Design:
        offered = offered_weightings(project.problem)
        return Design(
            methods=tuple(name for name, box in self.methods.items() if box.isChecked()),
            weightings={name: weights for name, weights in offered.items() if self.weightings[name].isChecked()},
            trials=self.trials.value(),
            first_seed=project.settings.seed,
            hybrid_seconds=self.hybrid_seconds.value(),
            milp_seconds=self.milp_seconds.value(),
            threads=project.settings.threads,
            ga=project.settings.ga,
        )

    def fit_to(self, project: Project) -> None:
        """Offers only what has a meaning for this project and these methods."""
        self.weightings[OWN_WEIGHTS].setVisible(OWN_WEIGHTS in offered_weightings(project.problem))
        methods = self.design(project).methods
        self.trials.setEnabled(any(METHODS[name].kind == "search" for name in methods))
        self.hybrid_seconds.setEnabled("hybrid" in methods)
        self.milp_seconds.setEnabled("milp" in methods)

    def _add_heading(self, text: str) -> None:
        if self._layout.count():
            self._layout.addSpacing(GAP)
        self._layout.addWidget(QLabel(f"<b>{text}</b>"))

    def _add_choice(self, text: str, tip: str, checked: bool) -> QCheckBox:
        box = QCheckBox(text)
        box.setToolTip(tip)
        box.setAccessibleName(text)
        box.setChecked(checked)
        box.toggled.connect(self.changed)
        self._layout.addWidget(box)
        return box

    def _add_number(self, label: str, tip: str, box: QSpinBox | QDoubleSpinBox) -> None:
        box.setToolTip(tip)
        box.setAccessibleName(tip)
        box.valueChanged.connect(self.changed)
        box.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 11))
        row = self._numbers.count() // 2
        self._numbers.addWidget(QLabel(label), row, 0)
        self._numbers.addWidget(box, row, 1)
