"""From the example or an empty project to the planner's own data."""

from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from flexshop_gui.shop.faults import Place
from flexshop_gui.shop.problem import Calendar
from flexshop_gui.ui.examples import EXAMPLES
from flexshop_gui.ui.window.start_offer import StartDialog
from tests.ui.window.driving import PATIENCE, click, settle


@pytest.fixture
def orders(tmp_path):
    (path := tmp_path / "orders.csv").write_text("Job,Step,Machine,Time per unit\nA,10,Press,2\n")
    return path


def preview(qtbot, window):
    qtbot.waitUntil(lambda: window.imports.dialog.preview is not None, timeout=PATIENCE)
    return window.imports.dialog


def type_due(qtbot, window, row, text):
    qtbot.waitUntil(window.isActiveWindow)
    window.pages.show_place(Place("jobs", row, field="due"))
    for letter in text:
        qtbot.keyClick(window.focusWidget(), letter)
    qtbot.keyClick(window.focusWidget(), Qt.Key.Key_Return)
    QApplication.processEvents()


def start_dialogs(window):
    return [dialog for dialog in window.findChildren(StartDialog) if dialog.isVisible()]


def test_an_opened_spreadsheet_replaces_the_project_only_once_it_is_imported(qtbot, window, week, orders):
    window.opener.open(orders)
    preview(qtbot, window).reject()
    assert (window.document.path, window.document.problem.name) == (week, "Week 12")
    window.opener.open(orders)
    click(preview(qtbot, window).import_button)
    assert (window.document.path, [job.name for job in window.document.problem.jobs]) == (None, ["A"])
    assert window.isWindowModified()


def test_importing_over_an_example_drops_its_runs_until_undone(qtbot, window, orders):
    window.opener.open(next(iter(EXAMPLES.values())))
    settle(qtbot, window)
    runs = window.document.project.runs
    window.imports.import_files([orders])
    click(preview(qtbot, window).import_button)
    assert window.document.project.runs == ()
    window.document.undo_stack.undo()
    assert window.document.project.runs == runs != ()


def test_the_first_date_asks_for_the_start(qtbot, window):
    type_due(qtbot, window, 0, "2027-03-23")
    [dialog] = start_dialogs(window)
    qtbot.keyClicks(dialog.focusWidget(), "22.03.2027 7:00")
    click(dialog.ok_button)
    assert window.document.problem.start == datetime(2027, 3, 22, 7)
    assert not window.pages.faults.faults


def test_a_declined_start_is_not_asked_for_again(qtbot, window):
    type_due(qtbot, window, 0, "1.5")
    assert (window.document.problem.jobs[0].due, start_dialogs(window)) == (1.5, [])
    type_due(qtbot, window, 1, "23 Mar 14:00")
    assert window.document.problem.jobs[1].due.timetuple()[1:4] == (3, 23, 14)
    [dialog] = start_dialogs(window)
    dialog.reject()
    window.activateWindow()
    type_due(qtbot, window, 0, "2027-03-23")
    assert not start_dialogs(window)
    assert [fault.place.field for fault in window.pages.faults.faults] == ["start"]


def test_a_new_plan_is_not_faded_around_the_job_that_was_edited_last(qtbot, window):
    type_due(qtbot, window, 0, "9")
    assert window.pages.selection.job
    with qtbot.waitSignal(window.solver.finished, timeout=PATIENCE):
        click(window.toolbar.buttons["solve"])
    assert window.pages.selection.job is None


def test_a_calendar_goes_to_all_machines_at_once(window):
    window.document.edit("Add", replace(window.document.problem, calendars=(Calendar("Days"),)))
    window.pages.show_place(Place("calendars", 0))
    use = window.pages.data["Calendars"].use_action
    use.trigger()
    assert [machine.calendar for machine in window.document.problem.machines] == ["Days"]
    assert not use.isEnabled()


def test_the_speed_grid_says_where_imported_times_are(qtbot, window, orders):
    window.opener.open(orders)
    click(preview(qtbot, window).import_button)
    window.pages.show_place(Place("machines", 0))
    assert window.pages.data["Machines"].main.view.itemDelegate().content(0, 2)[0] == "own times"
