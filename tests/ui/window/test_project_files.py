import errno
import os
from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QMenu

from flexshop_gui.files.loading import load_project
from flexshop_gui.files.project_file import save_project
from flexshop_gui.solvers.solve import solve
from flexshop_gui.ui.examples import EXAMPLES
from flexshop_gui.ui.window.project_files.recent import recent_files
from tests.ui.window.driving import PATIENCE, answer, choosing_file, click, open_boxes, settle


def name_in(path):
    return load_project(path).problem.name


def change_elsewhere(path):
    project = load_project(path)
    save_project(replace(project, problem=replace(project.problem, name="From a colleague")), path)


def test_save_writes_the_edit_keeps_a_backup_and_follows_undo(qtbot, edited, week):
    assert edited.isWindowModified()
    click(edited.toolbar.buttons["save"])
    settle(qtbot, edited)
    assert (name_in(week), name_in(week.with_name("week.flexshop.bak"))) == ("Edited", "Week 12")
    assert not edited.isWindowModified()
    click(edited.toolbar.buttons["undo"])
    assert edited.isWindowModified()
    click(edited.toolbar.buttons["redo"])
    assert not edited.isWindowModified()


def test_an_edit_made_while_the_file_is_written_still_counts_as_unsaved(qtbot, edited, week):
    edited.commands["save"].trigger()
    edited.document.edit("Rename", replace(edited.document.problem, name="Later"))
    settle(qtbot, edited)
    assert name_in(week) == "Edited"
    assert edited.isWindowModified()


@pytest.mark.parametrize(
    ("choice", "on_disk", "in_window"),
    [("Save", "Edited", ""), ("Don't Save", "Week 12", ""), ("Cancel", "Week 12", "Edited")],
)
def test_new_asks_before_dropping_work(qtbot, edited, week, choice, on_disk, in_window):
    edited.commands["new"].trigger()
    answer(qtbot, edited, choice)
    settle(qtbot, edited)
    assert (name_in(week), edited.document.problem.name) == (on_disk, in_window)


def test_closing_asks_and_closes_only_once_the_work_is_saved(qtbot, edited, week):
    edited.close()
    answer(qtbot, edited, "Cancel")
    assert edited.isVisible()
    edited.close()
    answer(qtbot, edited, "Save")
    qtbot.waitUntil(edited.isHidden)
    assert name_in(week) == "Edited"


def test_examples_and_benchmark_files_are_never_overwritten(qtbot, window, tmp_path):
    (benchmark := tmp_path / "tiny.fjs").write_text("1 1\n1 1 1 5\n")
    for source in (benchmark, list(EXAMPLES.values())[-1]):
        before = source.read_bytes()
        window.opener.open(source)
        settle(qtbot, window)
        with choosing_file(tmp_path / f"{source.stem} 1.2"):
            window.commands["save"].trigger()
        settle(qtbot, window)
        assert source.read_bytes() == before
        assert load_project(tmp_path / f"{source.stem} 1.2.flexshop").problem == window.document.problem


def test_a_file_that_cannot_be_opened_leaves_the_project_as_it_is(qtbot, window, week, tmp_path):
    (broken := tmp_path / "broken.flexshop").write_bytes(week.read_bytes()[:60])
    with choosing_file(broken):
        click(window.toolbar.buttons["open"])
    assert "Traceback" not in answer(qtbot, window, "OK")
    assert (window.document.problem.name, window.document.path) == ("Week 12", week)


def test_the_next_start_opens_the_last_project_and_lists_it_as_recent(qtbot, window, new_window, week):
    window.close()
    window = new_window()
    window.opener.begin(None)
    settle(qtbot, window)
    assert window.document.path == week
    [menu] = [menu for menu in window.findChildren(QMenu) if menu.title() == "Open &Recent"]
    menu.aboutToShow.emit()
    week.unlink()
    menu.actions()[0].trigger()
    assert week.name in answer(qtbot, window, "OK")
    assert recent_files() == []


def test_a_dropped_project_opens(qtbot, new_window, week):
    window, data = new_window(), QMimeData()
    data.setUrls([QUrl.fromLocalFile(week)])
    keys = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *keys))
    settle(qtbot, window)
    assert window.document.path == week


def test_save_warns_before_replacing_what_someone_else_wrote(qtbot, edited, week):
    change_elsewhere(week)
    edited.saver.save()
    assert "changed by someone else" in answer(qtbot, edited, "Cancel")
    assert name_in(week) == "From a colleague"
    edited.saver.save()
    answer(qtbot, edited, "Replace")
    settle(qtbot, edited)
    assert name_in(week) == "Edited"


def test_coming_back_to_the_window_offers_to_reload_a_changed_file(qtbot, window, week):
    qtbot.waitUntil(window.isActiveWindow)
    change_elsewhere(week)
    QApplication.sendEvent(window, QEvent(QEvent.Type.ActivationChange))
    answer(qtbot, window, "Reload")
    settle(qtbot, window)
    assert window.document.problem.name == "From a colleague"
    assert not open_boxes(window)


@pytest.mark.parametrize(("number", "words"), [(errno.ENOSPC, "disk is full"), (errno.EACCES, "read-only")])
def test_a_failed_save_keeps_the_window_open_and_offers_another_place(
    qtbot, edited, week, tmp_path, monkeypatch, number, words
):
    def fail(_):
        raise OSError(number, os.strerror(number))

    edited.close()
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fail)
        answer(qtbot, edited, "Save")
        settle(qtbot, edited)
    assert edited.isVisible()
    assert name_in(week) == "Week 12"
    with choosing_file(tmp_path / "elsewhere.flexshop"):
        assert words in answer(qtbot, edited, "Save As…")
    qtbot.waitUntil(edited.isHidden)
    assert name_in(tmp_path / "elsewhere.flexshop") == "Edited"


def test_closing_asks_about_a_running_search_and_saves_its_plan(qtbot, window, week):
    problem, settings = window.document.problem, window.document.project.settings

    def search_until_stopped(stop, _):
        stop.wait()
        return solve(problem, settings)

    window.solver.start(search_until_stopped, "Search")
    window.close()
    assert "still running" in answer(qtbot, window, "Cancel")
    assert window.solver.is_running
    window.close()
    answer(qtbot, window, "Save")
    qtbot.waitUntil(window.isHidden, timeout=PATIENCE)
    assert len(load_project(week).runs) == 1


def test_a_short_question_has_room_for_its_answers(edited):
    edited.close()
    [box] = open_boxes(edited)
    assert all(button.width() >= button.sizeHint().width() for button in box.buttons())
