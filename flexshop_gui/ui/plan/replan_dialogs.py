"""The forms that lead to a replan: now, a breakdown, a rush order."""

from dataclasses import replace
from itertools import count

from PySide6.QtWidgets import QCheckBox, QWidget

from flexshop_gui.shop.editing.products import job_from_product, routing_of
from flexshop_gui.shop.limits import LARGEST_VALUE
from flexshop_gui.shop.problem import Job, Moment, Problem
from flexshop_gui.shop.replanning.progress import last_recorded_time, with_breakdown
from flexshop_gui.shop.working_time import HORIZON_DAYS
from flexshop_gui.ui.plan.form_dialog import FormDialog
from flexshop_gui.ui.tables.contents.cells import Cell, Duration, Number
from flexshop_gui.ui.tables.field import Field
from flexshop_gui.ui.tables.moment_edit import MomentEdit


class NowDialog(FormDialog):
    """Sets "now". Its subclasses add what has gone wrong, and replan."""

    def __init__(self, parent: QWidget, problem: Problem, title: str, text: str, verb: str) -> None:
        super().__init__(parent, problem, title, text, verb)
        self.to_plan = QCheckBox("Everything before now ran to &plan")
        self.to_plan.setChecked(True)
        self.to_plan.setToolTip("Without this, only what you marked counts as done. The rest is planned after now.")
        self.now_edit: MomentEdit | None = None
        self.frozen_edit: Field | None = None

    def ask_for_now(self, time: float) -> None:
        self.now_edit = self.add_moment("&Now", time)
        self.form.addRow(self.to_plan)

    def ask_for_frozen(self) -> None:
        tip = "Operations that start within this time from now stay as they are, wherever they still can."
        self.frozen_edit = self.add_field("&Freeze the next", Duration(blank=0), None, tip)
        self.frozen_edit.setPlaceholderText("nothing; or a time such as 2 h")

    def now(self) -> Moment | None:
        """None leaves it as it is."""
        time = self.now_edit.value() if self.now_edit else 0
        return self.clock.moment(time) if time or (self.now_edit and self.problem.now is not None) else None

    def frozen(self) -> float | None:
        """None where no replan is to follow."""
        return None if self.frozen_edit is None else float(self.frozen_edit.read() or 0)

    def changed_problem(self) -> Problem:
        return self.problem

    def cause(self) -> str:
        """Tells this replan from others in the list of runs."""
        return f"from {self.clock.time_text(self.clock.time(now))}" if (now := self.now()) else ""

    def check(self) -> None:
        if not 0 <= (self.frozen() or 0) <= LARGEST_VALUE:
            raise ValueError("The frozen stretch must be a time such as 2 h. Leave it empty to freeze nothing.")
        if self.now_edit and self.now_edit.value() < (last := last_recorded_time(self.problem)):
            raise ValueError(f"Work is recorded up to {self.clock.time_text(last)}, so now cannot be earlier.")


class SetNowDialog(NowDialog):
    def __init__(self, parent: QWidget, problem: Problem, time: float) -> None:
        super().__init__(parent, problem, "Set Now", "Nothing is planned before this time.", "Set Now")
        self.ask_for_now(time)


class ReplanDialog(NowDialog):
    def __init__(self, parent: QWidget, problem: Problem, time: float) -> None:
        text = "Plans again from the present plan. Among equally good plans, the one that moves least is kept."
        super().__init__(parent, problem, "Replan from Now", text, "Replan")
        self.ask_for_now(time)
        self.ask_for_frozen()


class BreakdownDialog(NowDialog):
    def __init__(self, parent: QWidget, problem: Problem, machine: str | None, begin: float, end: float) -> None:
        text = "The machine does no work in this time, and the plan is made again around it."
        super().__init__(parent, problem, "Add Breakdown", text, "Add and Replan")
        self.machine = self.add_choice("&Machine", [each.name for each in problem.machines], machine)
        self.begin, self.end = self.add_moment("F&rom", begin), self.add_moment("&Until", end)
        self._usual_length = end - begin
        self.begin.field.entered.connect(self._bring_end_along)
        self.to_plan.setText("It has just happened, and everything before it ran to &plan")
        self.to_plan.setToolTip("Sets “now” to the breakdown. Clear this for a stoppage that lies ahead.")
        self.form.addRow(self.to_plan)
        self.ask_for_frozen()

    def now(self) -> Moment | None:
        time = max(self.begin.value(), self.clock.time(self.problem.now or 0), last_recorded_time(self.problem))
        return self.clock.moment(time) if time and self.to_plan.isChecked() else None

    def changed_problem(self) -> Problem:
        begin, end = self.clock.moment(self.begin.value()), self.clock.moment(self.end.value())
        return with_breakdown(self.problem, self.machine.currentText(), begin, end)

    def cause(self) -> str:
        return f"{self.machine.currentText()} down"

    def check(self) -> None:
        if self.end.value() <= self.begin.value():
            raise ValueError("The breakdown must end after it begins. Correct “From” or “Until”.")
        super().check()

    def _bring_end_along(self) -> None:
        if not self.end.field.is_changed and 0 <= self.begin.value() <= HORIZON_DAYS * self.clock.day:
            self.end.set_value(self.clock.moment(self.begin.value() + self._usual_length))
            # A new text loses the selection that Tab gave it, and typing would add to it.
            if self.end.field.hasFocus():
                self.end.field.selectAll()


class RushOrderDialog(NowDialog):
    def __init__(self, parent: QWidget, problem: Problem, time: float, due: float) -> None:
        text = "The order is added to the jobs, and the plan is made again with it."
        super().__init__(parent, problem, "Add Rush Order", text, "Add and Replan")
        self._taken = {job.name for job in problem.jobs}
        name = next(name for number in count(1) if (name := f"Rush {number}") not in self._taken)
        # A shop that keeps no products can still repeat an order.
        models = [each.name for each in problem.products or problem.jobs]
        self.product = self.add_choice("Pr&oduct" if problem.products else "Same steps &as", models)
        self.name = self.add_field("Na&me", Cell(), name)
        self.quantity = self.add_field("&Quantity", Number(), 1)
        self.due = self.add_moment("&Due", due, end_of_day=True)
        highest = max((job.priority for job in problem.jobs), default=1)
        self.priority = self.add_field("Pr&iority", Number(), 2 * highest, "The higher, the more its lateness counts")
        self.ask_for_now(time)
        self.ask_for_frozen()

    def changed_problem(self) -> Problem:
        name, quantity, due = self.name.text().strip(), self.quantity.read(), self.clock.moment(self.due.value())
        if self.problem.products:
            job = job_from_product(self.problem, self.product.currentText(), name, quantity, due)
        else:
            job = Job(name, quantity, routing_of(self.problem.jobs[self.product.currentIndex()].operations), due)
        job = replace(job, priority=self.priority.read(), release=self.now())
        return replace(self.problem, jobs=(*self.problem.jobs, job))

    def cause(self) -> str:
        return f"with {self.name.text().strip()}"

    def check(self) -> None:
        name = self.name.text().strip()
        if not name or name in self._taken:
            raise ValueError(f"There is already a job called {name}." if name else "The order needs a name.")
        for field in (self.quantity, self.priority):
            if not 0 < (field.read() or 0) <= LARGEST_VALUE:
                raise ValueError(f"“{field.accessibleName()}” must be a number above 0.")
        super().check()
