"""A short answer that floats over the views, so that the chart does not shift under the pointer."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from flexshop_gui.ui.plain_text import plain_label
from flexshop_gui.ui.plan.looks import TintedFrame
from flexshop_gui.ui.style import GAP, LARGE

_SHOWN_MS = {True: 4000, False: 9000}


class Toast(TintedFrame):
    def __init__(self, over: QWidget) -> None:
        super().__init__("accent", over)
        self._over = over
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.label = plain_label(wrap=True)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(LARGE, GAP, LARGE, GAP)
        layout.addWidget(self.label)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        over.installEventFilter(self)
        self.hide()

    def say(self, text: str, allowed: bool = True) -> None:
        self.role = "accent" if allowed else "bad"
        self.label.setText("  ·  ".join(text.splitlines()))
        self._place()
        self.setVisible(bool(text))
        self.raise_()
        self.update()
        self._timer.start(_SHOWN_MS[allowed])
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, text))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _place(self) -> None:
        room = self._over.rect()
        width = min(self.label.fontMetrics().horizontalAdvance(self.label.text()) + 3 * LARGE, room.width() - 2 * LARGE)
        height = self.heightForWidth(width)
        self.setGeometry((room.width() - width) // 2, room.height() - height - GAP, width, height)
