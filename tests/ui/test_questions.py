from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QMessageBox, QWidget
from shiboken6 import isValid

from flexshop_gui.ui.questions import ask


def test_the_box_outlives_an_answer_that_runs_its_own_event_loop(qtbot):
    qtbot.addWidget(window := QWidget())
    survived = []

    def like_a_file_dialog():
        loop = QEventLoop()
        QTimer.singleShot(20, loop.quit)
        loop.exec()
        survived.append(isValid(box))

    ask(window, "Not saved", "The disk is full.", {"Save As": like_a_file_dialog, "Cancel": None})
    box = window.findChild(QMessageBox)
    box.defaultButton().click()
    assert survived == [True]
