"""Gets the solver's kernels ready behind the window, so that the first Solve need not wait."""

from importlib import import_module

from PySide6.QtCore import QObject, QTimer, Signal

from flexshop_gui.ui.background import Worker
from flexshop_gui.ui.error_log import log_unexpected

_DELAY_MS = 100
"""The project is painted first."""


class Preparation(QObject):
    announced = Signal(object)
    """A text, which is empty when there is nothing to say."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._begin)

    def start(self) -> None:
        self._timer.start()

    def cancel(self) -> None:
        self._timer.stop()

    def _begin(self) -> None:
        # The plots load pyqtgraph on this thread. It shares packages with numba, and two threads that import one
        # package at the same moment can fail, so it is loaded before the other thread starts.
        import_module("pyqtgraph")
        worker = Worker(_warm_up, self)
        worker.progressed.connect(self.announced)
        worker.failed.connect(self._log)
        worker.finished.connect(self._end)
        worker.start()

    def _log(self, error: Exception) -> None:
        """Solve meets the same failure and shows it, at a moment when it matters."""
        log_unexpected(error)

    def _end(self) -> None:
        self.announced.emit("")


def _warm_up(worker: Worker) -> None:
    from flexshop_gui.solvers.warm_up import is_compiled, warm_up

    if not is_compiled():
        worker.progressed.emit("Preparing the solver for this computer (only once)…")
    warm_up(worker.stop)
