"""Keeps columns wide enough for what is in them."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QTableView

from flexshop_gui.ui.tables.grid.delegate import ARROW_WIDTH, PADDING, CellDelegate
from flexshop_gui.ui.tables.grid.model import SheetModel

_ROWS, _COLUMNS = 30, 60
"""How much of a table is measured."""
_WIDEST = 32
"""In digits."""


class ColumnWidths(QObject):
    """Columns only grow, so that a table does not twitch, and one that the planner has sized is left alone."""

    def __init__(self, view: QTableView, model: SheetModel, delegate: CellDelegate) -> None:
        super().__init__(view)
        self._view, self._model, self._delegate = view, model, delegate
        self._widths: dict[str, int] = {}
        self._by_hand: set[str] = set()
        self._is_fitting = False
        model.refreshed.connect(self.fit)
        model.document.replaced.connect(self._forget)
        view.horizontalHeader().sectionResized.connect(self._resized)

    def fit(self) -> None:
        view, model, metrics = self._view, self._model, self._view.fontMetrics()
        digit, top = metrics.horizontalAdvance("0"), max(0, view.rowAt(0))
        rows = range(top, min(top + _ROWS, model.rowCount()))
        self._is_fitting = True
        for number, column in enumerate(model.columns[:_COLUMNS]):
            if column.title not in self._by_hand:
                texts = {self._delegate.content(row, number)[0] for row in rows}
                content = max(map(metrics.horizontalAdvance, texts), default=0) + ARROW_WIDTH * bool(column.cell.picker)
                heading = max(map(metrics.horizontalAdvance, (f"{column.title} ↑", f"({column.unit})")))
                needed = min(max(content, heading, column.width * digit), _WIDEST * digit) + 2 * PADDING + 2
                self._widths[column.title] = max(needed, self._widths.get(column.title, 0))
            view.setColumnWidth(number, self._widths[column.title])
        last = model.columns[-1]
        view.horizontalHeader().setStretchLastSection(not last.is_editable and not last.cell.is_number)
        self._is_fitting = False

    def _forget(self) -> None:
        self._widths, self._by_hand = {}, set()

    def _resized(self, number: int, _old: int, width: int) -> None:
        if not self._is_fitting and number < len(self._model.columns) and self._view.horizontalHeader().underMouse():
            title = self._model.columns[number].title
            self._widths[title] = width
            self._by_hand.add(title)
