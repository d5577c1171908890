"""Text that is still being typed must count when the planner solves or saves."""

from typing import Protocol
from weakref import WeakSet

from shiboken6 import isValid


class Editing(Protocol):
    def finish_editing(self) -> bool: ...


_editing: WeakSet[Editing] = WeakSet()


def watch_editing(widget: Editing) -> None:
    _editing.add(widget)


def commit_open_editor() -> bool:
    """False where the text cannot be read. Its editor then stays open and shows the reason."""
    results = [widget.finish_editing() for widget in list(_editing) if isValid(widget)]
    return all(results)
