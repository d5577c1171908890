"""Keeps Python's own machinery from stalling the event loop."""

import gc
import sys
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

_SWITCH_SECONDS = 0.0002
"""The GUI thread waits this long for the GIL at each call from Qt into Python, of which a repaint makes many."""
_YOUNG_OBJECTS = 2000
_ROUNDS_BEFORE_FULL = 200


class Collector(QObject):
    """Collects garbage in place of the interpreter: on the GUI thread only, and in full only while nothing runs.

    A collection on another thread would destroy Qt's objects there, and a full one takes a tenth of a second.
    """

    def __init__(self, is_busy: Callable[[], bool], parent: QObject) -> None:
        super().__init__(parent)
        self._is_busy = is_busy
        sys.setswitchinterval(_SWITCH_SECONDS)
        gc.disable()
        # Modules and widgets stay for good, so no collection need look at them again.
        gc.freeze()
        timer = QTimer(self, interval=100)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        young, _, rounds = gc.get_count()
        if rounds > _ROUNDS_BEFORE_FULL and not self._is_busy():
            gc.collect()
        elif young > _YOUNG_OBJECTS:
            gc.collect(1)
