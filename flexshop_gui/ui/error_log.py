"""Unexpected exceptions go to a log file, and the planner gets two lines instead of a traceback."""

import platform
import traceback
from datetime import datetime
from pathlib import Path
from textwrap import shorten

from flexshop_gui.files.user_folder import user_folder

_MOST_BYTES = 1_000_000


def log_path() -> Path:
    return user_folder() / "flexshop.log"


def log_unexpected(error: BaseException) -> str:
    """Returns what to show."""
    summary = shorten(f"{type(error).__name__}: {error}", 300, placeholder=" …")
    heading = f"{datetime.now():%Y-%m-%d %H:%M:%S}, Python {platform.python_version()}, {platform.platform()}"
    path = log_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MOST_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{heading}\n{''.join(traceback.format_exception(error))}\n")
    except OSError:
        return summary
    return f"{summary}\nThe details are in {path}."
