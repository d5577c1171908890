"""The buttons in the corner of a Gantt chart."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from flexshop_gui.ui.style import SMALL, icon

ZOOM_STEP = 1.5


class ZoomButtons(QWidget):
    def __init__(self, parent: QWidget, zoom: Callable[[float], None], fit: Callable[[], None]) -> None:
        super().__init__(parent)
        self._icons: dict[QToolButton, str] = {}
        self.setCursor(Qt.CursorShape.ArrowCursor)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(SMALL, SMALL, 3 * SMALL, 0)
        layout.setSpacing(0)
        for name, keys, icon_name, action in (
            ("Zoom out", "−", "magnify-minus-outline", lambda: zoom(1 / ZOOM_STEP)),
            ("Zoom in", "+, or Ctrl and the wheel", "magnify-plus-outline", lambda: zoom(ZOOM_STEP)),
            ("Fit the whole plan", "0", "arrow-expand-horizontal", lambda: fit()),
        ):
            button = QToolButton(autoRaise=True)
            button.setIconSize(QSize(18, 18))
            button.setFixedSize(26, 26)
            button.setAccessibleName(name)
            button.setToolTip(f"{name} ({keys})")
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.clicked.connect(action)
            layout.addWidget(button)
            self._icons[button] = icon_name
        self.renew_icons()
        self.adjustSize()

    def renew_icons(self) -> None:
        for button, name in self._icons.items():
            button.setIcon(icon(name, "muted"))
