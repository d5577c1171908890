"""The list of runs, and what can be done with them."""

from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QMessageBox, QStackedWidget, QVBoxLayout, QWidget

from flexshop_gui.shop.run import Run
from flexshop_gui.shop.wording.counting import counted
from flexshop_gui.ui.document import Document
from flexshop_gui.ui.empty_hint import EmptyHint
from flexshop_gui.ui.plain_text import message_box
from flexshop_gui.ui.runs import history
from flexshop_gui.ui.runs.buttons import action, button
from flexshop_gui.ui.runs.result_table import ResultTable
from flexshop_gui.ui.runs.run_model import HEADINGS, RunModel, run_cells
from flexshop_gui.ui.style import SMALL

_Select = QItemSelectionModel.SelectionFlag


class RunList(QWidget):
    compare_requested = Signal(object, object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._solving = document, False
        self.model = RunModel()
        self.table = table = ResultTable("Runs", self.model)
        table.setEditTriggers(table.EditTrigger.NoEditTriggers)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.show_action = action(table, "Show plan", "chart-gantt", "Make this run's plan the present one", self._show)
        self.compare_action = action(
            table,
            "Compare",
            "compare-vertical",
            "Compare two selected runs, or one with the present plan",
            self._compare,
        )
        self.back_action = action(
            table, "Go back to its data", "history", "Put the data back as it was for this run", self._go_back
        )
        self.rename_action = action(table, "Rename", "rename-outline", "Name this run", self._begin_rename, "F2")
        self.delete_action = action(table, "Delete", "delete-outline", "Delete the selected runs", self._delete, "Del")
        self._lay_out()
        table.activated.connect(self.show_action.trigger)
        table.selectionModel().selectionChanged.connect(self._enable_actions)
        self.model.modelReset.connect(self._enable_actions)
        # Queued, because the list is filled anew and the editor must have closed by then.
        self.model.renamed.connect(self._rename, Qt.ConnectionType.QueuedConnection)

    def refresh(self) -> None:
        """Keeps the selection, unless a run was added: then that is selected."""
        project, before, chosen = self._document.project, self.model.runs, self._chosen()
        self.model.runs = runs = history.listed_runs(project)
        self.model.shown = history.position(runs, project.shown)
        rows = [run_cells(index, runs, project.problem) for index in range(len(runs))]
        self.table.fill(HEADINGS, rows)
        self._pages.setCurrentIndex(bool(runs))
        self._buttons.setVisible(bool(runs))
        kept = [index for run in chosen if (index := history.position(runs, run)) is not None]
        for index in kept if kept and len(runs) <= len(before) else range(len(runs))[-1:]:
            cell = self.model.index(self.model.order.index(index), 0)
            self.table.selectionModel().setCurrentIndex(cell, _Select.Select | _Select.Rows)
            self.table.scrollTo(cell)

    def set_solving(self, solving: bool) -> None:
        self._solving = solving
        self._enable_actions()

    def _lay_out(self) -> None:
        self._buttons = QWidget()
        buttons = QHBoxLayout(self._buttons)
        buttons.setContentsMargins(0, 0, 0, 0)
        for each in self.table.actions():
            buttons.addWidget(button(each, labelled=True))
        buttons.addStretch()
        self._pages = QStackedWidget()
        self._pages.addWidget(EmptyHint("format-list-numbered", "Press Solve. Every run stays in this list."))
        self._pages.addWidget(self.table)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(SMALL)
        layout.addWidget(self._buttons)
        layout.addWidget(self._pages)

    def _chosen(self) -> list[Run]:
        return [self.model.runs[row] for row in self.table.selected_rows()]

    def _pair(self) -> list[int]:
        """One selected run is held against the present plan, and the present plan against its neighbour."""
        rows, count = self.table.selected_rows(), len(self.model.runs)
        if len(rows) == 1 and count > 1:
            neighbour = rows[0] - 1 if rows[0] else 1
            shown = self.model.shown
            rows.append(neighbour if shown is None or shown == rows[0] else shown)
        return sorted(rows)

    def _enable_actions(self) -> None:
        rows, chosen = self.table.selected_rows(), self._chosen()
        switchable = len(rows) == 1 and not self._solving
        self.show_action.setEnabled(switchable and rows[0] != self.model.shown)
        self.back_action.setEnabled(switchable and chosen[0].plan.problem != self._document.problem)
        self.compare_action.setEnabled(len(self._pair()) == 2)
        self.rename_action.setEnabled(len(rows) == 1)
        self.delete_action.setEnabled(bool(rows))

    def _show(self) -> None:
        (run,) = self._chosen()
        self._document.change(f"Show {run.name}", history.showing(self._document.project, run))

    def _compare(self) -> None:
        self.compare_requested.emit(*(self.model.runs[row] for row in self._pair()))

    def _go_back(self) -> None:
        (run,) = self._chosen()
        if any(other.plan.problem == self._document.problem for other in self.model.runs):
            self._restore(run)
            return
        text = f"No run holds the present data, so only Undo can bring it back.\n\nGo back to the data of “{run.name}”?"
        box = message_box(self, "Go back to a run's data", text)
        box.addButton("Go back", QMessageBox.ButtonRole.AcceptRole)
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
        box.accepted.connect(lambda: self._restore(run))
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()

    def _restore(self, run: Run) -> None:
        self._document.change(f"Go back to the data of {run.name}", history.gone_back_to(self._document.project, run))

    def _begin_rename(self) -> None:
        (cell,) = self.table.selectionModel().selectedRows()
        self.table.scrollTo(cell)
        self.table.edit(cell)

    def _rename(self, index: int, name: str) -> None:
        self._document.change("Rename run", history.renamed(self._document.project, index, name))

    def _delete(self) -> None:
        rows = self.table.selected_rows()
        self._document.change(f"Delete {counted(len(rows), 'run')}", history.without(self._document.project, rows))
