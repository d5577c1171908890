"""Finds out, before Qt aborts over it, that Linux lacks a display or a library. Imports no Qt."""

import ctypes
import os
import sys
from pathlib import Path

from flexshop_gui.charts.system_libraries import missing_libraries

_WITHOUT_WINDOW = "To plan without a window, use:  flexshop solve FILE --gantt plan.png"


def why_no_window() -> str | None:
    """What to install or do, or None where the window can open."""
    if sys.platform != "linux":
        return None
    platforms = os.environ.get("QT_QPA_PLATFORM") or "wayland;xcb"
    reasons = [_why_not(name.partition(":")[0].lower()) for name in platforms.split(";")]
    return reasons[-1] if all(reasons) else None


def _why_not(platform: str) -> str | None:
    if platform == "xcb":
        return _why_no_x11()
    if platform.startswith("wayland"):
        socket = Path(os.environ.get("XDG_RUNTIME_DIR", ""), os.environ.get("WAYLAND_DISPLAY", "wayland-0"))
        if not socket.exists():
            return f"Flexshop cannot open its window: there is no Wayland display.\n{_WITHOUT_WINDOW}"
        return missing_libraries("wayland")
    return missing_libraries("offscreen")


def _why_no_x11() -> str | None:
    display = os.environ.get("DISPLAY")
    if not display:
        return missing_libraries("offscreen") or (
            "Flexshop cannot open its window: there is no display (DISPLAY is not set).\n"
            f"Start it from a desktop session, or log in with ssh -X.\n{_WITHOUT_WINDOW}"
        )
    if missing := missing_libraries("xcb"):
        return missing
    if not _display_answers():
        return (
            f"Flexshop cannot open its window: the display “{display}” does not answer or does not let you in.\n"
            f"Start it from a desktop session, as the user who is logged in there.\n{_WITHOUT_WINDOW}"
        )
    return None


def _display_answers() -> bool:
    """The connection stays open: an X server resets when its last client leaves, and Qt could then not connect."""
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))
