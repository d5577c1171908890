"""Text that is still being typed must count when the planner solves or saves."""

from typing import Protocol
from weakref import WeakSet

from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from flexshop_gui.ui.plain_text import show_message


class Editing(Protocol):
    def finish_editing(self) -> bool: ...


_editing: WeakSet[Editing] = WeakSet()


def watch_editing(widget: Editing) -> None:
    _editing.add(widget)


def report_left_behind(page: QWidget, reason: str) -> None:
    """For text that could not be read when its page was left, where a notice on the page would go unseen."""
    if page.window().isVisible():
        show_message(page.window(), "Not stored", f"What you were typing was not stored.\n{reason}")


def commit_open_editor() -> bool:
    """False where the text cannot be read. Its editor then stays open and shows the reason."""
    results = [widget.finish_editing() for widget in list(_editing) if isValid(widget)]
    return all(results)
