"""Opens the window, or says why it cannot."""

import sys
from pathlib import Path

from flexshop_gui.ui.system_check import why_no_window


def run_window(path: Path | None) -> int:
    """Returns the exit status when the window has closed."""
    if reason := why_no_window():
        print(reason, file=sys.stderr)
        return 1
    # Importing Qt is itself what fails where its libraries are missing.
    from flexshop_gui.ui.window.application import Application

    return Application().run(path)
