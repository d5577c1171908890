"""A whole number that may be left to the program."""

from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QSpinBox


class SizeBox(QSpinBox):
    def __init__(self, least: int, most: int, step: int, unit: str) -> None:
        super().__init__(minimum=0, maximum=most, singleStep=step, suffix=unit)
        self.setSpecialValueText("Automatic")
        self._least = least

    def chosen(self) -> int | None:
        return max(self._least, self.value()) if self.value() else None

    def stepBy(self, steps: int) -> None:
        wanted = self.value() + steps * self.singleStep()
        self.setValue(wanted if wanted >= self._least else self._least * (steps > 0))

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.setValue(self.chosen() or 0)
        super().focusOutEvent(event)
