"""The data pages in a window of their own, worked through the keyboard and the clipboard."""

import re
from datetime import datetime

from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox, QStackedWidget, QVBoxLayout, QWidget

from flexshop_gui.shop.problem import Calendar, Changeover, Job, Machine, Operation, Pin, Problem, Product, Shift
from flexshop_gui.shop.project import Project
from flexshop_gui.ui.document import Document
from flexshop_gui.ui.selection import Selection
from flexshop_gui.ui.tables.fault_list import FaultList
from flexshop_gui.ui.tables.pages import data_pages

SHAFT = (Operation("Turning", setup_before=5), Operation("Milling"))


def workshop():
    return Problem(
        start=datetime(2027, 3, 22, 6),
        calendars=(Calendar("Days", (Shift((0, 1, 2, 3, 4), 360, 840),)),),
        machines=(Machine("Lathe", {"Turning": 1.5}, "Days"), Machine("Mill", {"Turning": 3, "Milling": 2})),
        changeovers=(Changeover("Turning", "Milling", 10, "Mill"),),
        products=(Product("Shaft", SHAFT),),
        jobs=(
            Job("Order 10", 40, SHAFT, due=datetime(2027, 3, 24, 12), product="Shaft"),
            Job("Order 9", 5, (SHAFT[0], Operation("Milling", pin=Pin("Mill"))), product="Shaft"),
            Job("Repair", 1, (Operation("Turning", machines=("Lathe",)),), due=600),
        ),
    )


class Desk(QWidget):
    def __init__(self, problem):
        super().__init__()
        self.document, self.selection = Document(Project(problem), self), Selection(self)
        self.pages = {page.title: page for page in data_pages(self.document, self.selection)}
        self.stack, self.fault_list = QStackedWidget(), FaultList(self.document)
        for page in self.pages.values():
            self.stack.addWidget(page)
        layout = QVBoxLayout(self)
        layout.addWidget(self.stack)
        layout.addWidget(self.fault_list)
        self.fault_list.place_chosen.connect(self.show_place)
        self.resize(1100, 600)

    @property
    def problem(self):
        return self.document.problem

    @property
    def steps_taken(self):
        return self.document.undo_stack.index()

    def show_place(self, place):
        page = next(page for page in self.pages.values() if page.show_place(place))
        self.stack.setCurrentWidget(page)
        page.show_place(place)

    def open(self, title):
        self.stack.setCurrentWidget(self.pages[title])
        return self.pages[title]

    def go(self, title, row=0, column=None):
        """Puts the cursor into the table with this title, and returns its panel."""
        page, panel = next(
            (page, panel)
            for page in self.pages.values()
            for panel in getattr(page, "panels", ())
            if panel.title == title
        )
        self.open(page.title)
        panel.view.setFocus()
        panel.view.go_to(row, [found.title for found in panel.model.columns].index(column) if column else 0)
        return panel

    def press(self, keys):
        """Plain text is typed, and <Ctrl+D> is a key."""
        for name, letter in re.findall(r"<([^>]+)>|(.)", keys):
            target = (QApplication.activePopupWidget() or self).focusWidget()
            if letter:
                QTest.keyClicks(target, letter)
            else:
                combination = QKeySequence(name)[0]
                QTest.keyClick(target, combination.key(), combination.keyboardModifiers())

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("<Ctrl+V>")

    def question(self):
        return next((box for box in self.findChildren(QMessageBox) if box.isVisible()), None)

    def answer(self, caption):
        next(button for button in self.question().buttons() if caption in button.text().replace("&", "")).click()
        self.activateWindow()
        QApplication.processEvents()


def column_of(panel, title):
    number = [column.title for column in panel.model.columns].index(title)
    return [panel.model.index(row, number).data() for row in range(len(panel.model.rows))]


def cursor(panel):
    index = panel.view.currentIndex()
    return index.row(), panel.model.columns[index.column()].title
