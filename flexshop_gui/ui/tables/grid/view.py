"""The grid of cells: its cursor, its selection and its one open editor."""

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QRect, Qt, Signal
from PySide6.QtGui import QFocusEvent, QInputMethodEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from flexshop_gui.ui.style import GAP
from flexshop_gui.ui.tables.grid.column_widths import ColumnWidths
from flexshop_gui.ui.tables.grid.delegate import CellDelegate, CellEditor, arrow_of
from flexshop_gui.ui.tables.grid.keys import Keys
from flexshop_gui.ui.tables.grid.model import Index, SheetModel
from flexshop_gui.ui.tables.grid.pickers import picker_for
from flexshop_gui.ui.tables.open_editors import watch_editing

_Select = QItemSelectionModel.SelectionFlag


class SheetView(QTableView):
    cursor_moved = Signal()

    def __init__(self, model: SheetModel) -> None:
        super().__init__()
        self.table = model
        self.editor: CellEditor | None = None
        self.keys = Keys(self)
        self.followed_record: int | None = None
        """The record whose details another table shows."""
        self._is_storing = False
        delegate = CellDelegate(self, model)
        self.setItemDelegate(delegate)
        self.setModel(model)
        self.setEditTriggers(QTableView.EditTrigger.DoubleClicked | QTableView.EditTrigger.EditKeyPressed)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setMouseTracking(True)
        self.setTabKeyNavigation(False)
        self._set_up_headers()
        self.widths = ColumnWidths(self, model, delegate)
        model.overtaken.connect(self.cancel_editing)
        model.watcher.changed.connect(self.viewport().update)
        self.horizontalScrollBar().valueChanged.connect(self._name_rows)
        watch_editing(self)

    def go_to(self, row: int, column: int) -> None:
        table = self.table
        index = table.index(max(0, min(row, table.rowCount() - 1)), max(0, min(column, table.columnCount() - 1)))
        self.selectionModel().setCurrentIndex(index, _Select.ClearAndSelect)
        self.scrollTo(index)

    def select_rows(self, rows: list[int], columns: list[int]) -> None:
        """With the cursor on the first. Both lists are ascending."""
        self.go_to(rows[0], columns[0])
        selection, first = QItemSelection(), rows[0]
        for row, following in zip(rows, [*rows[1:], -1], strict=True):
            if following != row + 1:
                selection.select(self.table.index(first, columns[0]), self.table.index(row, columns[-1]))
                first = following
        self.selectionModel().select(selection, _Select.ClearAndSelect)

    def selected_blocks(self) -> list[tuple[range, range]]:
        """Rows and columns; the cursor's cell where nothing is selected."""
        selection = self.selectionModel().selection()
        parts = map(selection.at, range(selection.count()))
        blocks = [(range(p.top(), p.bottom() + 1), range(p.left(), p.right() + 1)) for p in parts]
        row, column = max(0, self.currentIndex().row()), max(0, self.currentIndex().column())
        return blocks or [(range(row, row + 1), range(column, column + 1))]

    def begin_typing(self, text: str | None = None) -> None:
        """Opens the cursor's cell with this text in place of its own, or with its own selected."""
        if not self.currentIndex().isValid():
            self.go_to(0, 0)
        if self.table.rowCount() and self.table.columns[self.currentIndex().column()].is_editable:
            self.scrollTo(self.currentIndex())
            self.edit(self.currentIndex())
        if self.editor:
            self.editor.arrows_leave = True
            self.editor.selectAll()
            if text is not None:
                self.editor.setText(text)

    def begin_amending(self) -> None:
        self.begin_typing()
        if self.editor:
            self.editor.arrows_leave = False
            self.editor.end(False)

    def type_over(self, event: QEvent) -> None:
        self.begin_typing("")
        if self.editor:
            self.editor.event(event)

    def store_editor(self, index: Index) -> bool:
        editor = self.editor
        if editor is None or self._is_storing or editor.text() == editor.stored:
            return True
        self._is_storing = True
        try:
            is_stored = self.table.setData(index, editor.text())
        finally:
            self._is_storing = False
        if is_stored:
            editor.stored = editor.text()
        return is_stored

    def finish_editing(self) -> bool:
        """Text that cannot be read keeps its editor open."""
        if self.editor and not self.store_editor(self.currentIndex()):
            return False
        self.cancel_editing()
        return True

    def cancel_editing(self) -> None:
        if self.editor and not self._is_storing:
            self.closeEditor(self.editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        self.editor = None
        super().closeEditor(editor, hint)

    def open_picker(self) -> None:
        self.cancel_editing()
        table, index = self.table, self.currentIndex()
        if not index.isValid() or not (column := table.columns[index.column()]).cell.picker:
            return
        record = table.record_at(index.row())
        shown = table.sheet.new(table.context.problem, 1)[0] if record is None else table.records[record]
        blank = None
        if getattr(column.cell, "blank", "") is None:
            blank = column.hint(shown, table.context) if column.hint else "None"
        choices = column.choices(shown, table.context) if column.choices else None
        if picker := picker_for(self, column.cell, column.get(shown, table.context), table.context, choices, blank):
            picker.chosen.connect(self._picked)
            table.overtaken.connect(picker.close)
            cell = self.visualRect(index)
            picker.open_below(QRect(self.viewport().mapToGlobal(cell.topLeft()), cell.size()))
        else:
            self.begin_typing()

    def event(self, event: QEvent) -> bool:
        # Here rather than in keyPressEvent, which never sees Tab.
        if isinstance(event, QKeyEvent) and self.editor is None and self.keys.in_table(event):
            event.accept()
            return True
        return super().event(event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if event.commitString() or event.preeditString():
            self.type_over(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self.finish_editing() and self.editor:
            self.editor.setFocus()
            return
        super().mousePressEvent(event)
        index = self.indexAt(event.position().toPoint())
        on_arrow = index.isValid() and arrow_of(self.visualRect(index)).contains(event.position().toPoint())
        if on_arrow and event.button() == Qt.MouseButton.LeftButton and not event.modifiers():
            self.open_picker()

    def focusInEvent(self, event: QFocusEvent) -> None:
        if not self.currentIndex().isValid():
            self.go_to(0, 0)
        super().focusInEvent(event)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.keys.tabbed_from = None
        self.cursor_moved.emit()

    def _set_up_headers(self) -> None:
        top, side = self.horizontalHeader(), self.verticalHeader()
        for header in (top, side):
            # With the table's own selection, painting a header asks about every cell of a selected column.
            header.setSelectionModel(QItemSelectionModel(self.table, header))
            header.setHighlightSections(False)
        top.sectionPressed.disconnect()
        top.sectionEntered.disconnect()
        top.setResizeContentsPrecision(50)
        side.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        side.setDefaultSectionSize(self.fontMetrics().height() + GAP + 2)
        side.setMinimumWidth(4 * GAP)
        side.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)

    def _name_rows(self, offset: int) -> None:
        names_rows = offset > self.columnWidth(0) // 2
        if names_rows != self.table.names_rows and self.table.rowCount():
            self.table.names_rows = names_rows
            self.table.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.table.rowCount() - 1)
            self.updateGeometries()

    def _picked(self, text: str) -> None:
        if not self.table.setData(self.currentIndex(), text):
            self.begin_typing(text)
