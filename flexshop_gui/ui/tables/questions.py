"""A question that does not block the event loop."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from flexshop_gui.ui.plain_text import message_box


def ask(parent: QWidget, title: str, text: str, answers: Mapping[str, Callable[[], object]]) -> QMessageBox:
    """Each answer is a button, the first being the default, and there is Cancel. Returns at once."""
    box = message_box(parent, title, text)
    box.setIcon(QMessageBox.Icon.Question)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    for caption, action in answers.items():
        button = box.addButton(caption, QMessageBox.ButtonRole.AcceptRole)
        button.clicked.connect(lambda _checked=False, action=action: action())
        if box.defaultButton() is None:
            box.setDefaultButton(button)
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.open()
    return box
