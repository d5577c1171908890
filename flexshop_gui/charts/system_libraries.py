"""The libraries and fonts that Qt needs from Linux, and the packages that hold them. Imports no Qt."""

import ctypes
import re
import sys
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

_DRAWING = {
    "libGL.so.1": ("libgl1", "mesa-libGL"),
    "libEGL.so.1": ("libegl1", "mesa-libEGL"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
"""What Qt needs to draw at all, with the package on Debian and on Fedora."""
_X11 = {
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
_FONTS = [("fontconfig", "fontconfig"), ("fonts-dejavu-core", "dejavu-sans-fonts")]


def missing_libraries(platform: str) -> str | None:
    """What to install for one of Qt's platforms. Qt itself would abort the process over a plugin that does not load."""
    plugin = _plugin(platform) if sys.platform == "linux" else None
    error = _load_error(str(plugin)) if plugin else None
    return None if error is None else library_advice(error, platform)


def library_advice(error: str, platform: str) -> str:
    """The loader's error names one library. The tables serve to name all that are missing at once."""
    packages = _DRAWING | _X11 if platform == "xcb" else _DRAWING
    named = re.search(r"([\w.+-]+\.so[.\d]*): cannot open", error)
    if named and (missing := [library for library in packages if library == named[1] or _load_error(library)]):
        commands = _install_commands([packages[library] for library in missing])
        return f"Flexshop needs system libraries that are missing: {', '.join(missing)}.\n{commands}"
    advice = f"Install the system package that holds {named[1]}." if named else error
    return f"Flexshop cannot load Qt, which draws its window and charts.\n{advice}"


def font_advice() -> str:
    return f"The chart cannot be drawn, because no font is installed.\n{_install_commands(_FONTS)}"


def _install_commands(packages: Iterable[tuple[str, str]]) -> str:
    debian, fedora = (" ".join(dict.fromkeys(names)) for names in zip(*packages, strict=True))
    return f"On Debian or Ubuntu:  sudo apt install {debian}\nOn Fedora:            sudo dnf install {fedora}"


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
