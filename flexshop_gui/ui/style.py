"""The spacing scale, icons and signal colours that all views share."""

import qtawesome
from PySide6.QtGui import QColor, QGuiApplication, QIcon

SMALL, GAP, LARGE = 4, 8, 16

SIGNAL_COLOURS = {
    "accent": ("#1f6fd0", "#5aa2f5"),
    "bad": ("#c62828", "#ff7b72"),
    "warning": ("#9a6100", "#e3b341"),
    "good": ("#1b7f3b", "#56d364"),
    "muted": ("#5f6b7a", "#9aa5b1"),
}
"""Each for the light and for the dark theme."""
ICON_COLOURS = {"text": QColor("black"), "disabled": QColor("grey")}
"""Icons hold these very objects and read them when painted, so the theme recolours every icon by changing them."""


def is_dark() -> bool:
    return QGuiApplication.palette().window().color().lightness() < 128


def colour(role: str) -> QColor:
    return QColor(SIGNAL_COLOURS[role][is_dark()])


def icon(name: str, role: str | None = None) -> QIcon:
    """A Material Design icon by its name, such as "play"."""
    ink = colour(role) if role else ICON_COLOURS["text"]
    result: QIcon = qtawesome.icon(f"mdi6.{name}", color=ink, color_disabled=ICON_COLOURS["disabled"])
    return result
