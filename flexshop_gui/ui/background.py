"""Work off the GUI thread."""

import threading
from collections.abc import Callable

from PySide6.QtCore import QObject, QThread, Signal


class Worker(QThread):
    """Calls `work(worker)` once. Connect the signals to methods of QObjects, so that they arrive on the GUI thread.

    The work may emit `progressed`, and should end soon after `stop` is set.
    """

    progressed = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)

    def __init__(self, work: Callable[["Worker"], object], parent: QObject) -> None:
        super().__init__(parent)
        self.stop = threading.Event()
        self._work = work
        self.finished.connect(self.deleteLater)

    def run(self) -> None:
        try:
            result = self._work(self)
        except Exception as error:
            self.failed.emit(error)
        else:
            self.succeeded.emit(result)


def end_workers(owner: QObject) -> None:
    """Qt aborts when a running thread is destroyed, so call this before their owner goes."""
    workers = owner.findChildren(Worker)
    for worker in workers:
        worker.stop.set()
    for worker in workers:
        worker.wait()
