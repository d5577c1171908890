"""Turns commands, declared as data, into actions and menus."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QMenu, QWidget

from flexshop_gui.ui.style import icon
from flexshop_gui.ui.tables.open_editors import commit_open_editor


@dataclass(frozen=True, slots=True)
class Command:
    text: str
    run: Callable[[], object]
    tip: str
    icon_name: str = ""
    keys: str = ""
    """Separated by "; ". Ctrl stands for Command on macOS."""
    needs_plan: bool = False
    needs_data: bool = False
    """It does not run while a cell holds text that cannot be read."""
    role: QAction.MenuRole = QAction.MenuRole.NoRole


def make_action(name: str, command: Command, window: QWidget) -> QAction:
    action = QAction(command.text, window)
    action.setObjectName(name)
    action.setMenuRole(command.role)
    action.setStatusTip(command.tip)
    action.setToolTip(command.tip)
    if command.icon_name:
        action.setIcon(icon(command.icon_name))
    if command.keys:
        action.setShortcuts(QKeySequence.listFromString(command.keys))
        action.setToolTip(f"{command.tip} ({keys_text(action)})")

    def run() -> None:
        if finish_typing() or not command.needs_data:
            command.run()

    action.triggered.connect(run)
    return action


def keys_text(action: QAction) -> str:
    return action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)


def fill_menu(menu: QMenu, entries: Iterable[QAction | QMenu | None]) -> QMenu:
    """None stands for a separator."""
    for entry in entries:
        if entry is None:
            menu.addSeparator()
        elif isinstance(entry, QMenu):
            menu.addMenu(entry)
        else:
            menu.addAction(entry)
    return menu


def finish_typing() -> bool:
    """Toolbar buttons and shortcuts leave the focus where it is, so a value being typed would not count yet.

    False where it cannot be read; its editor then stays open and says why.
    """
    if not commit_open_editor():
        return False
    editor = QApplication.focusWidget()
    if isinstance(editor, QAbstractSpinBox):
        editor.interpretText()
    if editor and editor.testAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled):
        editor.clearFocus()
        if editor.isVisible():
            editor.setFocus()
    return True
