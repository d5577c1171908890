"""Finds out, before Qt aborts over it, that Linux lacks a display or a library. Imports no Qt."""

import ctypes
import os
import re
import sys
from importlib.util import find_spec
from pathlib import Path

_PACKAGES = {
    "libGL.so.1": ("libgl1", "mesa-libGL"),
    "libEGL.so.1": ("libegl1", "mesa-libEGL"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
"""What Qt needs to draw at all, with the package on Debian and on Fedora."""
_X11_PACKAGES = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    **{
        f"libxcb-{name}.so.{version}": (f"libxcb-{name}{version}", "libxcb")
        for name, version in {"randr": 0, "render": 0, "shape": 0, "shm": 0, "sync": 1, "xfixes": 0, "xkb": 1}.items()
    },
}
_WITHOUT_WINDOW = "To plan without a window, use:  flexshop solve FILE --gantt plan.png"


def why_no_window() -> str | None:
    """What to install or do, or None where the window can open."""
    if sys.platform != "linux":
        return None
    platforms = os.environ.get("QT_QPA_PLATFORM") or "wayland;xcb"
    reasons = [_why_not(name.partition(":")[0].lower()) for name in platforms.split(";")]
    return reasons[-1] if all(reasons) else None


def why_no_drawing() -> str | None:
    """The same for pictures, which need Qt's libraries but no display."""
    return _missing_libraries("offscreen", _PACKAGES) if sys.platform == "linux" else None


def _why_not(platform: str) -> str | None:
    if platform == "xcb":
        return _why_no_x11()
    if platform.startswith("wayland"):
        socket = Path(os.environ.get("XDG_RUNTIME_DIR", ""), os.environ.get("WAYLAND_DISPLAY", "wayland-0"))
        if not socket.exists():
            return f"Flexshop cannot open its window: there is no Wayland display.\n{_WITHOUT_WINDOW}"
        return _missing_libraries("wayland", _PACKAGES)
    return why_no_drawing()


def _why_no_x11() -> str | None:
    display = os.environ.get("DISPLAY")
    if not display:
        return why_no_drawing() or (
            "Flexshop cannot open its window: there is no display (DISPLAY is not set).\n"
            f"Start it from a desktop session, or log in with ssh -X.\n{_WITHOUT_WINDOW}"
        )
    if missing := _missing_libraries("xcb", _PACKAGES | _X11_PACKAGES):
        return missing
    if not _display_answers():
        return (
            f"Flexshop cannot open its window: the display “{display}” does not answer or does not let you in.\n"
            f"Start it from a desktop session, as the user who is logged in there.\n{_WITHOUT_WINDOW}"
        )
    return None


def _missing_libraries(platform: str, packages: dict[str, tuple[str, str]]) -> str | None:
    """Loading Qt's plugin decides. The table only serves to name everything that is missing at once."""
    plugin = _plugin(platform)
    error = _load_error(str(plugin)) if plugin else None
    if error is None:
        return None
    missing = [library for library in packages if _load_error(library)]
    if not missing:
        named = re.match(r"(\S+\.so[.\d]*): cannot open", error)
        advice = f"Install the system package that holds {named[1]}." if named else error
        return f"Flexshop cannot load Qt, which draws its window and charts.\n{advice}"
    debian, fedora = (" ".join(dict.fromkeys(packages[name][system] for name in missing)) for system in (0, 1))
    return (
        f"Flexshop needs system libraries that are missing: {', '.join(missing)}.\n"
        f"On Debian or Ubuntu:  sudo apt install {debian}\n"
        f"On Fedora:            sudo dnf install {fedora}"
    )


def _plugin(platform: str) -> Path | None:
    """None for a Qt from the distribution, whose package manager has seen to the libraries."""
    spec = find_spec("PySide6")
    folders = (spec.submodule_search_locations if spec else None) or []
    found = (path for folder in folders for path in Path(folder).glob(f"Qt/plugins/platforms/libq{platform}*.so"))
    return max(found, default=None)


def _load_error(library: str) -> str | None:
    try:
        ctypes.CDLL(library)
    except OSError as error:
        return str(error)
    return None


def _display_answers() -> bool:
    """The connection stays open: an X server resets when its last client leaves, and Qt could then not connect."""
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))
