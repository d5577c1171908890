"""Pins and unpins from the chart. The plan is checked against the new pins at once, so it stays up to date."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from flexshop_gui.shop.adjusting.refusals import RefusedMoveError
from flexshop_gui.shop.editing.pins import pinned, starting_before, unpinned
from flexshop_gui.shop.plan import Plan
from flexshop_gui.shop.project import Project
from flexshop_gui.solvers.by_hand import with_problem
from flexshop_gui.ui.plan.editor import PlanEditor, present_run
from flexshop_gui.ui.plan.step_dialogs import PinBeforeDialog


class Pinning:
    def __init__(self, editor: PlanEditor, page: QWidget) -> None:
        self._editor, self._page = editor, page

    def pin(self, what: str, steps: Sequence[int], *, to_time: bool = True) -> None:
        def work(project: Project) -> Project:
            plan = present_run(project).plan
            if not plan.is_sound:
                raise RefusedMoveError("This plan exceeds maximum leads, so its times cannot be pinned. Solve again.")
            return with_problem(project, pinned(plan, steps, to_time=to_time), only_stricter=not _any_pin(plan, steps))

        self._editor.change(f"Pin {what}", work)

    def unpin(self, what: str, steps: Sequence[int]) -> None:
        self._editor.change(
            f"Unpin {what}", lambda project: with_problem(project, unpinned(present_run(project).plan.shop, steps))
        )

    def before(self, plan: Plan, time: float, *, pin: bool) -> None:
        dialog = PinBeforeDialog(self._page, plan.problem, time, pin=pin)

        def apply() -> None:
            what = f"everything before {plan.shop.clock.time_text(dialog.time.value())}"
            (self.pin if pin else self.unpin)(what, starting_before(plan, dialog.time.value()))

        dialog.accepted.connect(apply)
        dialog.open()


def _any_pin(plan: Plan, steps: Sequence[int]) -> bool:
    return any(plan.shop.steps[index].pinned_start is not None for index in steps)
