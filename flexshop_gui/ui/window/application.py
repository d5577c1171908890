"""What belongs to the process rather than to the window: signals, unexpected exceptions, files from the system."""

import signal
import sys
import threading
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from flexshop_gui.ui.error_log import log_unexpected
from flexshop_gui.ui.plain_text import message_box
from flexshop_gui.ui.window.main_window import MainWindow
from flexshop_gui.ui.window.responsiveness import Collector

_QUIET_MS = 30_000
_REASSURANCE = "Something went wrong inside Flexshop. Your work is still here, and you can save it."


class Application(QApplication):
    file_requested = Signal(object)

    def __init__(self) -> None:
        super().__init__(sys.argv[:1])
        self.setApplicationName("Flexshop")
        self.setDesktopFileName("flexshop")

    def run(self, path: Path | None) -> int:
        window = MainWindow()
        SafetyNet(window).install()
        Collector(lambda: window.solver.is_running, self)
        self.file_requested.connect(window.opener.open)
        self.aboutToQuit.connect(window.shut_down)
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: QTimer.singleShot(0, lambda: self.exit(0)))
        window.show()
        window.begin(path)
        return self.exec()

    def event(self, event: QEvent) -> bool:
        """On macOS a double-clicked file arrives as an event, not as an argument."""
        if isinstance(event, QFileOpenEvent):
            self.file_requested.emit(Path(event.file()))
            return True
        return super().event(event)


class SafetyNet(QObject):
    """An exception that nothing caught is logged and shown once, and the window carries on."""

    _caught = Signal(str)

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        self._seen: set[str] = set()
        # Queued, because the exception may come from another thread or from the middle of a repaint.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self._catch
        threading.excepthook = lambda raised: self._catch(raised.exc_type, raised.exc_value, raised.exc_traceback)

    def _catch(self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        """A fault in painting recurs with every frame, so repeats are dropped for a while."""
        if error is not None and repr(error) not in self._seen:
            self._seen.add(repr(error))
            self._caught.emit(log_unexpected(error))

    def _show(self, summary: str) -> None:
        self._window.saver.autosave.write_soon()
        box = message_box(self._window, "Something went wrong", f"{_REASSURANCE}\n\n{summary}")
        box.finished.connect(lambda: QTimer.singleShot(_QUIET_MS, self, self._seen.clear))
        box.finished.connect(box.deleteLater)
        box.open()
