"""A table that is worked like a spreadsheet: type over a cell, Enter goes down, Tab goes right."""

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QRect, Qt, Signal
from PySide6.QtGui import QAction, QFocusEvent, QHideEvent, QInputMethodEvent, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from flexshop_gui.ui.style import GAP
from flexshop_gui.ui.tables.grid.column_widths import ColumnWidths
from flexshop_gui.ui.tables.grid.delegate import CellDelegate, CellEditor, arrow_of
from flexshop_gui.ui.tables.grid.model import Index, SheetModel
from flexshop_gui.ui.tables.grid.pickers import ENTER_KEYS, picker_for
from flexshop_gui.ui.tables.open_editors import watch_editing

_Key, _Modifier, _Select = Qt.Key, Qt.KeyboardModifier, QItemSelectionModel.SelectionFlag
_ARROWS: dict[int, tuple[int, int]] = {
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
}
_TABS = (_Key.Key_Tab, _Key.Key_Backtab)


class SheetView(QTableView):
    cursor_moved = Signal()

    def __init__(self, model: SheetModel) -> None:
        super().__init__()
        self.table = model
        self.editor: CellEditor | None = None
        self.keyed_actions: list[QAction] = []
        """Their shortcuts come before the window's while this table has the focus."""
        self.followed_record: int | None = None
        """The record whose details another table shows."""
        self._tabbed_from: int | None = None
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
        parts = list(self.selectionModel().selection())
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
        if picker := picker_for(self, column.cell, column.get(shown, table.context), table.context, blank):
            picker.chosen.connect(self._picked)
            table.overtaken.connect(picker.close)
            cell = self.visualRect(index)
            picker.open_below(QRect(self.viewport().mapToGlobal(cell.topLeft()), cell.size()))
        else:
            self.begin_typing()

    def editor_key(self, event: QKeyEvent) -> bool:
        """Whether the table takes a key that was pressed in its editor."""
        assert self.editor
        key, editor = event.key(), self.editor
        is_plain_arrow = key in _ARROWS and not event.modifiers() & ~_Modifier.KeypadModifier
        leaves = key in (*ENTER_KEYS, *_TABS) or (is_plain_arrow and (editor.arrows_leave or _ARROWS[key][0] != 0))
        if not (leaves or key in (_Key.Key_Escape, _Key.Key_F2) or _asks_for_picker(event)):
            return self._leaves_by_action(event)
        event.accept()
        if event.type() != QEvent.Type.KeyPress:
            return True
        columns = self.table.columnCount()
        if key == _Key.Key_Escape:
            self.cancel_editing()
            self.cursor_moved.emit()
        elif key == _Key.Key_F2:
            editor.arrows_leave = not editor.arrows_leave
        elif not leaves:
            self.open_picker()
        # In a column that has just been named, the cursor stays for its first value.
        elif self.finish_editing() and self.table.columnCount() == columns:
            self._move(event)
        return True

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self._action_for(event):
            event.accept()
            return True
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and event.key() in _TABS:
            if event.modifiers() & _Modifier.ControlModifier or not self._move(event):
                self.focusNextPrevChild(event.key() == _Key.Key_Tab)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, text = event.key(), event.text()
        if self.editor:
            event.ignore()
        elif action := self._action_for(event):
            action.trigger()
        elif _asks_for_picker(event):
            self.open_picker()
        elif key in ENTER_KEYS:
            self._move(event)
        elif key == _Key.Key_Backspace:
            self.begin_typing("")
        elif key == _Key.Key_F2:
            self._begin_amending()
        elif key == _Key.Key_Space and event.modifiers() == _Modifier.ShiftModifier:
            self.selectRow(self.currentIndex().row())
        elif key == _Key.Key_Space and event.modifiers() == _Modifier.ControlModifier:
            self.selectColumn(self.currentIndex().column())
        elif key in _ARROWS and event.modifiers() & _Modifier.ControlModifier:
            self._jump(*_ARROWS[key], extend=bool(event.modifiers() & _Modifier.ShiftModifier))
        elif text and text.isprintable() and not _is_shortcut(event):
            self._type_over(event)
        else:
            super().keyPressEvent(event)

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

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.finish_editing()
            self.cancel_editing()
        super().hideEvent(event)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._tabbed_from = None
        self.cursor_moved.emit()

    def _set_up_headers(self) -> None:
        top, side = self.horizontalHeader(), self.verticalHeader()
        for header in (top, side):
            # With the table's own selection, painting a header asks about every cell of a selected column.
            header.setSelectionModel(QItemSelectionModel(self.table, header))
            header.setHighlightSections(False)
        top.sectionPressed.disconnect()
        top.sectionEntered.disconnect()
        top.setTextElideMode(Qt.TextElideMode.ElideRight)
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

    def _begin_amending(self) -> None:
        self.begin_typing()
        if self.editor:
            self.editor.arrows_leave = False
            self.editor.end(False)

    def _type_over(self, event: QEvent) -> None:
        self.begin_typing("")
        if self.editor:
            self.editor.event(event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if event.commitString() or event.preeditString():
            self._type_over(event)

    def _picked(self, text: str) -> None:
        if not self.table.setData(self.currentIndex(), text):
            self.begin_typing(text)

    def _action_for(self, event: QKeyEvent) -> QAction | None:
        modifiers = event.modifiers() & ~_Modifier.KeypadModifier
        pressed = [QKeySequence(modifiers.value | event.key())]
        if event.key() in (_Key.Key_Plus, _Key.Key_Minus):
            pressed.append(QKeySequence((modifiers & ~_Modifier.ShiftModifier).value | event.key()))
        return next((a for a in self.keyed_actions if any(keys in a.shortcuts() for keys in pressed)), None)

    def _leaves_by_action(self, event: QKeyEvent) -> bool:
        """Going to the next table needs no Enter first."""
        action = self._action_for(event) if event.key() in (_Key.Key_PageDown, _Key.Key_PageUp) else None
        if action and event.type() == QEvent.Type.KeyPress and self.finish_editing():
            action.trigger()
        return action is not None

    def _move(self, event: QKeyEvent) -> bool:
        """False where Tab has come to the table's end."""
        row, column, key = self.currentIndex().row(), self.currentIndex().column(), event.key()
        step = -1 if key == _Key.Key_Backtab or event.modifiers() & _Modifier.ShiftModifier else 1
        began = self._tabbed_from
        if key in _ARROWS:
            self.go_to(row + _ARROWS[key][0], column + _ARROWS[key][1])
        elif key in ENTER_KEYS:
            self.go_to(row + step, column if began is None else began)
        else:
            stops = [number for number, found in enumerate(self.table.columns) if found.is_editable][::step]
            ahead = next((number for number in stops if (number - column) * step > 0), None)
            if ahead is None and not 0 <= row + step < self.table.rowCount():
                return False
            self.go_to(*((row + step, stops[0]) if ahead is None else (row, ahead)))
            self._tabbed_from = None if ahead is None else column if began is None else began
        return True

    def _jump(self, down: int, right: int, *, extend: bool) -> None:
        """To the edge of the data."""
        here, last_row = self.currentIndex(), max(0, len(self.table.rows) - 1)
        row = {-1: 0, 0: here.row(), 1: last_row}[down]
        column = {-1: 0, 0: here.column(), 1: self.table.columnCount() - 1}[right]
        rows, columns = self.selected_blocks()[-1]
        self.go_to(row, column)
        if extend:
            anchor = self.table.index(
                rows[-1] if here.row() == rows[0] else rows[0],
                columns[-1] if here.column() == columns[0] else columns[0],
            )
            self.selectionModel().select(QItemSelection(anchor, self.currentIndex()), _Select.ClearAndSelect)


def _asks_for_picker(event: QKeyEvent) -> bool:
    return event.key() == _Key.Key_Down and event.modifiers() & ~_Modifier.KeypadModifier == _Modifier.AltModifier


def _is_shortcut(event: QKeyEvent) -> bool:
    """Ctrl with Alt is AltGr on Windows, which types letters such as ł."""
    return bool(event.modifiers() & _Modifier.ControlModifier) and not event.modifiers() & _Modifier.AltModifier
