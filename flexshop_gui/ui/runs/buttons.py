"""Actions and the small buttons that stand for them above a view."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton, QWidget

from flexshop_gui.ui.style import icon


def action(owner: QWidget, text: str, icon_name: str, tip: str, slot: Callable[[], object], keys: str = "") -> QAction:
    """Its keys work while the focus is within `owner`."""
    made = QAction(icon(icon_name), text, owner)
    made.setShortcut(keys)
    made.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    made.setToolTip(f"{tip} ({keys})" if keys else tip)
    made.triggered.connect(lambda: slot())
    owner.addAction(made)
    return made


def button(for_action: QAction, *, labelled: bool = False) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(for_action)
    made.setAutoRaise(True)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setAccessibleName(for_action.iconText())
    if labelled:
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return made
