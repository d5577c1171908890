import csv
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from flexshop_gui.shop.project import Project
from flexshop_gui.shop.run import GaSettings, Settings
from flexshop_gui.ui.background import end_workers
from flexshop_gui.ui.document import Document
from flexshop_gui.ui.study import exports
from flexshop_gui.ui.study.page import StudyPage
from tests.random_problems import random_problem

PROBLEM = random_problem(3, jobs=7, steps=3, calendars=False, pins=False)
LEFT = Qt.MouseButton.LeftButton
COMPILING_MS = 180_000


@pytest.fixture
def document():
    return Document(Project(PROBLEM, Settings(ga=GaSettings(population=6, generations=3))))


@pytest.fixture
def page(qtbot, document):
    page = StudyPage(document)
    qtbot.addWidget(page, before_close_func=end_workers)
    page.resize(1200, 650)
    page.show()
    for name, box in page.form.methods.items():
        box.setChecked(name in ("ga", "edd"))
    page.form.trials.setValue(4)
    return page


def finish(qtbot, page):
    qtbot.mouseClick(page.start_button, LEFT)
    qtbot.waitUntil(lambda: not page.is_running, timeout=COMPILING_MS)


def test_the_estimate_follows_the_choices(page):
    assert page.estimate.text().startswith("15 trials")
    for box in page.form.methods.values():
        box.setChecked(False)
    assert not page.start_button.isEnabled()


def test_a_click_on_a_point_opens_that_plan_once(qtbot, page, document):
    finish(qtbot, page)
    assert page.status.text() == "15 trials done."
    qtbot.waitUntil(lambda: page.results.trade_off.graph is not None)
    graph = page.results.trade_off.graph
    qtbot.wait(20)
    point = max((trial.figures.makespan, trial.figures.tardiness) for trial in page.study.trials)
    for _ in range(2):
        with qtbot.waitSignal(page.plan_opened):
            qtbot.mouseClick(graph.viewport(), LEFT, pos=graph.pixel_of(*point))
    assert (document.plan.figures.makespan, document.plan.figures.tardiness) == point
    assert len(document.project.runs) == 1
    assert not document.is_out_of_date
    qtbot.keyClick(graph, Qt.Key.Key_Right)
    with qtbot.waitSignal(page.plan_opened):
        qtbot.keyClick(graph, Qt.Key.Key_Return)
    assert document.plan.figures.makespan == min(trial.figures.makespan for trial in page.study.trials)


def test_the_table_is_exported_as_shown(qtbot, page, tmp_path, monkeypatch):
    assert not page.export_button.isEnabled()
    finish(qtbot, page)
    monkeypatch.setattr(exports, "choose_file_to_save", lambda *args: tmp_path / "study.csv")
    page.export_button.menu().actions()[0].trigger()
    rows = list(csv.DictReader((tmp_path / "study.csv").read_text(encoding="utf-8-sig").splitlines()))
    shown = [page.results.table.model().index(row, 3).data().split()[0] for row in range(6)]
    assert [f"{float(row['Minimum: objective']):.2f}" for row in rows] == shown


def test_stop_keeps_what_is_done(qtbot, page, document):
    page.form.trials.setValue(1000)
    qtbot.mouseClick(page.start_button, LEFT)
    qtbot.waitUntil(lambda: page.study.done > 0, timeout=COMPILING_MS)
    qtbot.mouseClick(page.stop_button, LEFT)
    qtbot.waitUntil(lambda: not page.is_running)
    assert page.status.text() == f"Stopped after {len(page.study.trials):,} of 3,003 trials."
    document.edit("Rename", replace(PROBLEM, name="Other"))
    assert "The data has changed" in page.status.text()


def test_opening_another_project_ends_the_study(qtbot, page, document):
    page.form.trials.setValue(1000)
    qtbot.mouseClick(page.start_button, LEFT)
    document.reset(Project())
    end_workers(page)
    qtbot.wait(20)
    assert (page.is_running, page.study) == (False, None)


def test_faulty_data_becomes_a_message(qtbot, page, document):
    document.edit("Break", replace(PROBLEM, jobs=(replace(PROBLEM.jobs[0], quantity=None),)))
    finish(qtbot, page)
    assert "J1" in page.findChild(QMessageBox).text()
    assert page.start_button.isEnabled()
