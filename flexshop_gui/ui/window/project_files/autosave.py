"""Keeps a copy of unsaved work for the case of a crash, written off the GUI thread."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from flexshop_gui.files.atomic import why_not_written
from flexshop_gui.shop.project import Project
from flexshop_gui.shop.run import Run
from flexshop_gui.ui.background import Worker, end_workers
from flexshop_gui.ui.document import Document
from flexshop_gui.ui.error_log import log_unexpected
from flexshop_gui.ui.window.project_files.origin import Origin
from flexshop_gui.ui.window.project_files.recovery import Slot

_EDIT_SECONDS = 1.0
_LIVE_PLAN_SECONDS = 15.0
_TIME_SHARE = 0.1
"""At most this share of the time goes into writing, so a large project is written less often."""


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, unsaved: Callable[[], Origin | None], parent: QObject) -> None:
        """`unsaved` gives the project's origin, or None while there is nothing to lose."""
        super().__init__(parent)
        self.slot = Slot()
        self._document, self._unsaved = document, unsaved
        self._is_writing, self._began, self._pause = False, 0.0, 0.0
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write_behind)
        for signal in (document.undo_stack.indexChanged, document.settings_changed):
            signal.connect(self.write_soon)
        document.plan_changed.connect(self._note_live_plan)

    def write_soon(self) -> None:
        self._write_within(_EDIT_SECONDS)

    def refresh(self) -> None:
        """After a save the copy is either needless or has another origin."""
        if self._unsaved():
            self.write_soon()
        else:
            self.discard()

    def take_over(self, slot: Slot) -> None:
        self.discard()
        self.slot = slot

    def discard(self) -> None:
        self._halt()
        self.slot.discard()

    def leave_behind(self) -> None:
        """For an end that the planner did not choose: what is unsaved is offered at the next start."""
        self._halt()
        with suppress(OSError):
            self._next_step()()
        self.slot.release()

    def _halt(self) -> None:
        self._timer.stop()
        end_workers(self)

    def _note_live_plan(self) -> None:
        if self._document.live_plan:
            self._write_within(_LIVE_PLAN_SECONDS)

    def _write_within(self, seconds: float) -> None:
        """A timer that is running is never put off, so steady typing cannot keep the copy from being written."""
        delay = round(1000 * max(seconds, self._pause))
        if not self._timer.isActive() or self._timer.remainingTime() > delay:
            self._timer.start(delay)

    def _next_step(self) -> Callable[[], None]:
        origin = self._unsaved()
        return partial(self.slot.write, self._work(), origin) if origin else self.slot.discard

    def _work(self) -> Project:
        project, plan = self._document.project, self._document.live_plan
        if plan is None:
            return project
        run = Run("Interrupted search", project.settings, plan, "feasible" if plan.is_sound else "leads_exceeded")
        return replace(project, runs=(*project.runs, run), shown=run)

    def _write_behind(self) -> None:
        if self._is_writing:
            self.write_soon()
            return
        step = self._next_step()
        worker = Worker(lambda _: step(), self)
        worker.failed.connect(self._report)
        worker.finished.connect(self._note_end)
        self._is_writing, self._began = True, time.monotonic()
        worker.start()

    def _note_end(self) -> None:
        self._is_writing, self._pause = False, min(60.0, (time.monotonic() - self._began) / _TIME_SHARE)

    def _report(self, error: Exception) -> None:
        reason = why_not_written(self.slot.path.parent, error) if isinstance(error, OSError) else log_unexpected(error)
        self.failed.emit(f"Autosave failed, so save your work yourself. {reason}")
