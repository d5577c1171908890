"""The selected job and step, shared by all views. Held by name, so that it outlasts a new plan."""

from PySide6.QtCore import QObject, Signal

from flexshop_gui.shop.resolved import Shop


class Selection(QObject):
    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.job: str | None = None
        self.number: int | None = None
        """The step within the job, counted from 1."""

    def select(self, job: str | None, number: int | None = None) -> None:
        if (job, number) != (self.job, self.number):
            self.job, self.number = job, number
            self.changed.emit()

    def select_step(self, shop: Shop, step: int) -> None:
        self.select(shop.problem.jobs[shop.steps[step].job].name, shop.steps[step].number)

    def job_in(self, shop: Shop) -> int | None:
        return None if self.job is None else shop.job_index.get(self.job)

    def step_in(self, shop: Shop) -> int | None:
        job = self.job_in(shop)
        if job is None or self.number is None or self.number > len(shop.job_steps[job]):
            return None
        return shop.job_steps[job][self.number - 1]
