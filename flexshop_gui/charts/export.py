"""Charts as files. Needs no display and no running application, and loads Qt only when it draws."""

import ctypes
import re
import sys
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from flexshop_gui.shop.plan import Plan

if TYPE_CHECKING:
    from flexshop_gui.charts.picture import Picture

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")
_LIBRARY_ADVICE = (
    "On Debian or Ubuntu: sudo apt install libegl1 libgl1 libglib2.0-0 libfontconfig1 libdbus-1-3 libxkbcommon0\n"
    "On Fedora: sudo dnf install libglvnd-egl libglvnd-glx glib2 fontconfig dbus-libs libxkbcommon"
)
_FONT_ADVICE = (
    "On Debian or Ubuntu: sudo apt install fontconfig fonts-dejavu-core\n"
    "On Fedora: sudo dnf install fontconfig dejavu-sans-fonts"
)


class ExportError(OSError):
    """Its text is a whole message, with the mend."""


def export_gantt(
    plan: Plan,
    path: str | PathLike[str],
    *,
    rows: Literal["machine", "job"] = "machine",
    colouring: Literal["job", "type"] = "job",
) -> None:
    """The whole plan as PNG or SVG, or as PDF on A4 pages. Raises ExportError."""
    target = picture_path(path)
    prepare_drawing()
    from flexshop_gui.charts import formats
    from flexshop_gui.charts.gantt.pages import gantt_pages
    from flexshop_gui.charts.gantt.picture import GanttPicture
    from flexshop_gui.charts.gantt.scene import Scene
    from flexshop_gui.charts.paper import Paper, page_room

    picture = GanttPicture.of(Scene(plan, rows, colouring))
    if target.suffix.lower() == ".pdf":
        formats.save_pages(gantt_pages(picture, page_room(Paper().layout()), overview=True), Paper(), target)
    else:
        formats.save_picture(picture, target)


def export_picture(picture: "Picture", path: str | PathLike[str]) -> None:
    """Any chart at its best size. Raises ExportError."""
    target = picture_path(path)
    prepare_drawing()
    from flexshop_gui.charts.formats import save_picture

    save_picture(picture, target)


def picture_path(path: str | PathLike[str]) -> Path:
    target = Path(path)
    if target.suffix.lower() not in PICTURE_SUFFIXES:
        raise ExportError(f"A chart cannot be saved as {target.name}. End the name with .png, .svg or .pdf.")
    return target


def prepare_drawing() -> None:
    """Starts Qt unless it is running. Raises ExportError where libraries or fonts are missing."""
    # Elsewhere the native platform needs no display, and the offscreen one finds no fonts.
    offscreen = sys.platform not in ("win32", "darwin")
    try:
        from PySide6.QtCore import QLibraryInfo
        from PySide6.QtGui import QFont, QRawFont
        from PySide6.QtWidgets import QApplication

        plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqoffscreen.so")
        if QApplication.instance() is None and offscreen and plugin.exists():
            # Qt would abort the process over a plug-in that does not load.
            ctypes.CDLL(str(plugin))
    except (ImportError, OSError) as error:
        missing = re.search(r"lib[\w.+-]+\.so[\d.]*(?=: cannot open)", str(error))
        cause = f"the system library {missing[0]} is missing" if missing else f"Qt does not load ({error})"
        raise ExportError(f"The chart cannot be drawn, because {cause}.\n{_LIBRARY_ADVICE}") from error
    if QApplication.instance() is None:
        QApplication(["flexshop", "-platform", "offscreen"] if offscreen else ["flexshop"])
    if not QRawFont.fromFont(QFont()).familyName():
        raise ExportError(f"The chart cannot be drawn, because no font is installed.\n{_FONT_ADVICE}")
