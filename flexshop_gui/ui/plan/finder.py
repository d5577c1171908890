"""Finds a job by typing its name."""

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from flexshop_gui.ui.document import Document
from flexshop_gui.ui.style import icon


class JobFinder(QLineEdit):
    found = Signal(str)
    missed = Signal(str)
    left = Signal()
    """The planner is done with searching, and the keys should go back to the view."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._names = document, QStringListModel(self)
        self.setPlaceholderText("Find a job")
        self.setAccessibleName("Find a job")
        self.setToolTip("Type part of a job's name (Ctrl+F)")
        self.setClearButtonEnabled(True)
        self.addAction(icon("magnify"), QLineEdit.ActionPosition.LeadingPosition)
        self.setMinimumWidth(110)
        self.setMaximumWidth(180)
        completer = QCompleter(self._names, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.activated[str].connect(self._finish)  # type: ignore[index]
        self.setCompleter(completer)
        self.textEdited.connect(self._look_for)
        self.returnPressed.connect(lambda: self._finish(self.text()))
        document.replaced.connect(self.clear)

    def focusInEvent(self, event: QFocusEvent) -> None:
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._names.setStringList(self._all_names())
        super().focusInEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
            self.left.emit()
        else:
            super().keyPressEvent(event)

    def _all_names(self) -> list[str]:
        return list(self._document.plan.shop.job_index) if self._document.plan else []

    def _look_for(self, text: str) -> bool:
        wanted = text.strip().casefold()
        matches = [name for name in self._all_names() if wanted and wanted in name.casefold()]
        if matches:
            self.found.emit(text if text in matches else min(matches, key=len))
        return bool(matches)

    def _finish(self, text: str) -> None:
        if self._look_for(text):
            self.left.emit()
        elif text.strip():
            self.missed.emit(f"No job in this plan has “{text.strip()}” in its name.")
