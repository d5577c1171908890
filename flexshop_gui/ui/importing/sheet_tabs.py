"""A tab for each sheet, marked as read, left out or faulty."""

from PySide6.QtWidgets import QTabBar

from flexshop_gui.files.sheets.draft import Draft
from flexshop_gui.ui.plain_text import menu_text
from flexshop_gui.ui.style import icon

_LOOKS = (
    ("alert-circle", "bad", "Has something to fix"),
    ("check", "good", "Is imported"),
    ("minus", "muted", "Is left out"),
)


class SheetTabs(QTabBar):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Sheets")
        self.setExpanding(False)

    def show_draft(self, draft: Draft, is_first: bool) -> None:
        """At first it goes to the sheet that most needs a look; later it stays where the planner is."""
        faulty = {fault.table for fault in draft.report.faults}
        looks = [0 if table in faulty else 1 if table.role else 2 for table in draft.tables]
        current = looks.index(min(looks)) if is_first and looks else self.currentIndex()
        self.blockSignals(True)
        while self.count():
            self.removeTab(0)
        for table, look in zip(draft.tables, looks, strict=True):
            picture, role, meaning = _LOOKS[look]
            index = self.addTab(icon(picture, role), menu_text(table.sheet.name or table.sheet.file))
            self.setTabToolTip(index, meaning)
        self.setCurrentIndex(current)
        self.blockSignals(False)
