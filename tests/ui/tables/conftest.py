import pytest

from tests.ui.tables.desk import Desk, workshop


@pytest.fixture
def open_desk(qtbot):
    def opened(problem):
        desk = Desk(problem)
        qtbot.addWidget(desk)
        with qtbot.waitActive(desk):
            desk.show()
            desk.activateWindow()
        return desk

    return opened


@pytest.fixture
def desk(open_desk):
    return open_desk(workshop())
