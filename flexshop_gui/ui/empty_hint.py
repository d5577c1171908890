"""What an empty view shows: what to do next."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from flexshop_gui.ui.plain_text import plain_label
from flexshop_gui.ui.style import GAP, icon


class EmptyHint(QWidget):
    def __init__(self, icon_name: str, text: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        picture = QLabel()
        picture.setPixmap(icon(icon_name, "muted").pixmap(40, 40))
        self.label = plain_label(text, wrap=True)
        self.label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        layout = QVBoxLayout(self)
        layout.setSpacing(GAP)
        layout.addStretch()
        for label in (picture, self.label):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addWidget(label)
        layout.addStretch()
