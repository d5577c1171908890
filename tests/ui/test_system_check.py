import os
import subprocess
import sys

import pytest

from flexshop_gui.charts import system_libraries
from flexshop_gui.ui import system_check

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Other systems always have a display")


@pytest.fixture
def without_libraries(monkeypatch):
    """Makes the named libraries, and with them Qt's plugin, fail to load."""

    def remove(*names):
        def load_error(library):
            fails = library in names or "plugins" in library
            return f"{names[0]}: cannot open shared object file: No such file or directory" if fails else None

        monkeypatch.setattr(system_libraries, "_load_error", load_error)

    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", "unused")
    return remove


def test_without_a_display_the_program_says_what_to_do_instead_of_aborting(tmp_path):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    environment["XDG_RUNTIME_DIR"] = str(tmp_path)
    ended = subprocess.run([sys.executable, "-m", "flexshop_gui"], env=environment, capture_output=True, text=True)
    assert ended.returncode == 1
    assert "no display" in ended.stderr
    assert "flexshop solve" in ended.stderr


def test_a_display_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", "no-display-number")
    monkeypatch.setattr(system_libraries, "_load_error", lambda library: None)
    assert "“no-display-number” does not answer" in system_check.why_no_window()


def test_all_missing_libraries_are_named_at_once_with_their_packages(without_libraries):
    without_libraries("libxcb-icccm.so.4", "libxcb-keysyms.so.1")
    advice = system_check.why_no_window()
    assert "apt install libxcb-icccm4 libxcb-keysyms1\n" in advice
    assert advice.endswith("dnf install xcb-util-wm xcb-util-keysyms")


def test_a_library_that_is_not_in_the_table_is_named_too(without_libraries):
    without_libraries("libnovel.so.3")
    assert "package that holds libnovel.so.3." in system_check.why_no_window()


def test_drawing_offscreen_needs_no_display(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.delenv("DISPLAY", raising=False)
    assert system_check.why_no_window() is None
