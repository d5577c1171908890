import threading
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QMessageBox, QWidget

from flexshop_gui.shop.faults import NoPlanError
from flexshop_gui.shop.problem import Job, Machine, Operation, Problem
from flexshop_gui.shop.project import Project
from flexshop_gui.shop.run import Settings
from flexshop_gui.solvers.solve import Progress, solve
from flexshop_gui.ui.document import Document
from flexshop_gui.ui.error_log import log_path
from flexshop_gui.ui.solving.controller import SolveController

RULE = Settings(method="edd")
PATIENCE = 180_000


def shop(jobs=3):
    return Problem(
        machines=(Machine("Saw", {"Cut": 2}), Machine("Laser", {"Cut": 3})),
        jobs=tuple(Job(f"J{n}", n % 7 + 1, (Operation("Cut"),), due=9 - n % 7) for n in range(jobs)),
    )


@pytest.fixture
def frame(qtbot):
    frame = QWidget()
    qtbot.addWidget(frame)
    return frame


@pytest.fixture
def document():
    return Document(Project(shop(), RULE))


@pytest.fixture
def solver(document, frame):
    solver = SolveController(document, frame)
    yield solver
    solver.shut_down()


@pytest.fixture
def running(qtbot, solver, document):
    """A search that has shown a plan and goes on until it is stopped."""
    run = solve(document.problem, RULE)

    def work(stop, report):
        report(Progress(plan=run.plan))
        stop.wait()
        return run

    with qtbot.waitSignal(solver.progressed):
        solver.start(work, "Search")
    return run


def messages(frame):
    return [(box.windowTitle(), box.text()) for box in frame.findChildren(QMessageBox)]


def test_the_search_runs_off_the_gui_thread_and_its_run_joins_the_document(qtbot, solver, document):
    threads = []

    def work(stop, report):
        threads.append(threading.current_thread())
        return solve(document.problem, RULE)

    with qtbot.waitSignal(solver.finished, timeout=PATIENCE) as finished:
        solver.start(work, "Search")
    assert threads != [threading.main_thread()]
    assert document.project.runs == (document.project.shown,) == (finished.args[0],)
    assert not solver.is_running


def test_stop_keeps_the_best_plan(qtbot, solver, document, running):
    assert document.live_plan is running.plan
    with qtbot.waitSignal(solver.ended):
        solver.stop()
    assert (document.live_plan, document.project.shown) == (None, running)


def test_stop_and_wait_returns_with_the_plan_in_the_document(solver, document, running):
    solver.stop_and_wait()
    assert document.project.shown is running


def test_an_edit_during_the_search_is_kept_and_makes_the_plan_out_of_date(solver, document, running):
    edited = replace(document.problem, jobs=document.problem.jobs[:2])
    document.edit("Delete", edited)
    solver.stop_and_wait()
    assert document.problem is edited
    assert document.is_out_of_date


def test_a_search_of_the_previous_project_never_reaches_the_next(qtbot, solver, document, running):
    document.reset(Project(shop(5), RULE))
    assert not solver.is_running
    with qtbot.waitSignal(solver.finished):
        solver.solve()
    assert [len(run.plan.problem.jobs) for run in document.project.runs] == [5]


def test_a_second_search_is_not_started_beside_the_first(qtbot, solver, running):
    with qtbot.assertNotEmitted(solver.started):
        solver.solve()


@pytest.mark.parametrize(
    ("error", "title"),
    [
        (NoPlanError("J1 cannot wait.", proved=True), "No plan exists"),
        (NoPlanError("J1 cannot wait.", proved=False), "No plan found"),
        (KeyError("J1 cannot wait."), "The search failed"),
    ],
)
def test_a_failure_becomes_a_message(qtbot, solver, frame, error, title):
    def work(stop, report):
        raise error

    with qtbot.waitSignal(solver.ended):
        solver.start(work, "Search")
    [(shown_title, text)] = messages(frame)
    assert shown_title == title
    assert "J1 cannot wait." in text
    assert "Traceback" not in text
    assert log_path().exists() == isinstance(error, KeyError)


def test_faults_refuse_the_search_and_point_to_the_first(qtbot, solver, document, frame):
    document.edit("Type", replace(document.problem, jobs=(Job("Gate", 1, (Operation("Weld"),)),)))
    with qtbot.waitSignal(solver.refused) as refused:
        solver.solve()
    assert refused.args[0].row == 0
    assert "Gate" in messages(frame)[0][1]
    assert not document.project.runs


def test_comparing_solves_first_and_leaves_the_planners_plan_shown(qtbot, solver, document):
    with qtbot.waitSignal(solver.compared, timeout=PATIENCE) as compared:
        solver.compare_with_optimum()
    own, optimum = compared.args
    assert (own.settings.method, optimum.settings.method, optimum.status) == ("edd", "milp", "optimal")
    assert optimum.settings.time_limit > RULE.time_limit
    assert document.project.shown is own


def test_a_problem_too_large_for_the_optimum_is_declined_unsolved_with_its_bound(qtbot, solver, document, frame):
    document.edit("Add", shop(3000))
    with qtbot.waitSignal(solver.ended, timeout=PATIENCE):
        solver.compare_with_optimum()
    [(title, text)] = messages(frame)
    assert title == "Too large for the optimum"
    assert "no plan can have an objective below" in text
    assert not document.project.runs


@pytest.mark.parametrize("continues", [False, True])
def test_solve_starts_from_the_present_plan_only_when_asked(qtbot, solver, document, monkeypatch, continues):
    document.add_run(run := solve(document.problem, RULE))
    starts = []
    monkeypatch.setattr(
        "flexshop_gui.ui.solving.controller.solve", lambda *_, start_from, **__: starts.append(start_from) or run
    )
    solver.set_continuing(continues)
    with qtbot.waitSignal(solver.ended):
        solver.solve()
    assert starts == [run.plan if continues else None]
