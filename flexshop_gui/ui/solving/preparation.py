"""Gets the solver's kernels ready behind the window, so that the first Solve need not wait."""

from PySide6.QtCore import QObject, Signal

from flexshop_gui.ui.background import Worker
from flexshop_gui.ui.error_log import log_unexpected


class Preparation(QObject):
    announced = Signal(object)
    """A text, which is empty when there is nothing to say."""

    def start(self) -> None:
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
