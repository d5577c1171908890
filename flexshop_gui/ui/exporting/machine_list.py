"""A list in which machines are ticked."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from flexshop_gui.ui.style import SMALL

_TICKED, _CLEAR = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class MachineList(QWidget):
    changed = Signal()

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__()
        self.all = QCheckBox("All machines")
        self.all.setToolTip("Tick or clear every machine")
        self.list = QListWidget()
        self.list.setAccessibleName("Machines")
        self.list.setUniformItemSizes(True)
        self.list.setMinimumHeight(72)
        self.list.setToolTip("Only the ticked machines are shown")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._items = [QListWidgetItem(name, self.list) for name in names]
        self._tick_all(True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, SMALL, 0, 0)
        layout.setSpacing(SMALL)
        layout.addWidget(self.all)
        layout.addWidget(self.list)
        self.setFocusProxy(self.all)
        self.all.clicked.connect(self._tick_all)
        self.list.itemChanged.connect(self._report)

    def chosen(self) -> tuple[int, ...]:
        return tuple(index for index, item in enumerate(self._items) if item.checkState() == _TICKED)

    def _tick_all(self, ticked: bool) -> None:
        with QSignalBlocker(self.list):
            for item in self._items:
                item.setCheckState(_TICKED if ticked else _CLEAR)
        self._report()

    def _report(self) -> None:
        self.all.setChecked(len(self.chosen()) == len(self._items))
        self.changed.emit()
