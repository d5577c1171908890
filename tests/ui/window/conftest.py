from dataclasses import replace

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt

from flexshop_gui.files.project_file import save_project
from flexshop_gui.shop.problem import Job, Machine, Operation, Problem
from flexshop_gui.shop.project import Project
from flexshop_gui.shop.run import Settings
from flexshop_gui.ui.window.main_window import MainWindow
from tests.ui.window.driving import settle


@pytest.fixture(scope="module", autouse=True)
def own_look(qapp):
    """The palette belongs to the whole application, and must not reach other tests."""
    palette = qapp.palette()
    qapp.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    yield
    qapp.setPalette(palette)


@pytest.fixture
def new_window(qtbot):
    windows = []

    def make():
        windows.append(MainWindow())
        windows[-1].showNormal()
        windows[-1].resize(1366, 768)
        return windows[-1]

    yield make
    for window in windows:
        window.shut_down()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def week(tmp_path):
    """A small project of the planner's own, on the disk."""
    jobs = tuple(Job(f"Order {number}", number, (Operation("Cut"),), due=4) for number in (1, 2, 3))
    problem = Problem("Week 12", machines=(Machine("Saw", {"Cut": 2}),), jobs=jobs)
    save_project(Project(problem, Settings(method="edd")), tmp_path / "week.flexshop")
    return tmp_path / "week.flexshop"


@pytest.fixture
def window(qtbot, new_window, week):
    window = new_window()
    window.opener.begin(week)
    settle(qtbot, window)
    return window


@pytest.fixture
def edited(window):
    window.document.edit("Rename", replace(window.document.problem, name="Edited"))
    return window
