"""The light and the dark look: a palette for what views paint themselves, and a style sheet for Qt's controls."""

from string import Template

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from flexshop_gui.bundled import resource
from flexshop_gui.ui.preferences import preferences
from flexshop_gui.ui.style import ICON_COLOURS, SIGNAL_COLOURS, is_dark

THEMES = {"system": "Same as the &System", "light": "&Light", "dark": "&Dark"}

_COLOURS = {
    **SIGNAL_COLOURS,
    "window": ("#f6f7f9", "#1f2329"),
    "side": ("#eef0f4", "#1a1d22"),
    "base": ("#ffffff", "#16191d"),
    "stripe": ("#f7f8fa", "#1c2026"),
    "button": ("#ffffff", "#2a2f37"),
    "hover": ("#e5e8ed", "#313740"),
    "selected": ("#d3e4fa", "#24436b"),
    "line": ("#e0e4ea", "#30363e"),
    "outline": ("#c3cad4", "#48505b"),
    "text": ("#1c2430", "#e4e8ed"),
    "disabled": ("#9aa3af", "#69727e"),
    "primary": (SIGNAL_COLOURS["accent"][0], "#2a72cc"),
    "primary_hover": ("#195db0", "#3a82dc"),
}
_Role = QPalette.ColorRole
_ROLES = {
    "window": (_Role.Window,),
    "base": (_Role.Base, _Role.ToolTipBase, _Role.Light),
    "stripe": (_Role.AlternateBase,),
    "button": (_Role.Button,),
    "line": (_Role.Midlight,),
    "outline": (_Role.Mid, _Role.Dark),
    "text": (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText, _Role.HighlightedText),
    "selected": (_Role.Highlight,),
    "muted": (_Role.PlaceholderText,),
    "accent": (_Role.Accent, _Role.Link, _Role.LinkVisited),
}


def app_icon() -> QIcon:
    return QIcon(str(resource("icons", "flexshop.svg")))


def chosen_theme() -> str:
    name = str(preferences().value("theme"))
    return name if name in THEMES else "system"


class Theme(QObject):
    """It follows the system's changes for as long as "system" is chosen."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        # Not every Linux desktop names its scheme, but its own palette gives it away.
        self._began_dark = is_dark()
        self._colours: dict[str, str] = {}
        if QApplication.style().name() != "fusion":
            QApplication.setStyle("Fusion")
        QApplication.setWindowIcon(app_icon())
        self._follow(chosen_theme())
        QApplication.styleHints().colorSchemeChanged.connect(self._apply)

    def dress_window(self) -> None:
        """Once it is built: under a style sheet, a widget is styled again each time it gets a new parent."""
        sheet = Template(resource("theme.qss").read_text(encoding="utf-8"))
        self._window.setStyleSheet(sheet.substitute(self._colours, icons=resource("icons").as_posix()))

    def choose(self, name: str) -> None:
        preferences().setValue("theme", name)
        self._follow(name)

    def _follow(self, name: str) -> None:
        """The scheme also colours title bars and the system's own dialogs."""
        self._name = name
        scheme = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}.get(name, Qt.ColorScheme.Unknown)
        QApplication.styleHints().setColorScheme(scheme)
        self._apply()

    def _wants_dark(self) -> bool:
        if self._name != "system":
            return self._name == "dark"
        scheme = QApplication.styleHints().colorScheme()
        return self._began_dark if scheme == Qt.ColorScheme.Unknown else scheme == Qt.ColorScheme.Dark

    def _apply(self) -> None:
        dark = self._wants_dark()
        colours = {name: pair[dark] for name, pair in _COLOURS.items()}
        if colours == self._colours:
            return
        self._colours, is_dressed = colours, bool(self._window.styleSheet())
        for name, icon_colour in ICON_COLOURS.items():
            icon_colour.setRgb(QColor(colours[name]).rgb())
        # Widgets under a style sheet ignore a new palette, so the sheet comes off first.
        self._window.setStyleSheet("")
        QApplication.setPalette(_palette(colours))
        QApplication.sendPostedEvents(None, QEvent.Type.ApplicationPaletteChange)
        if is_dressed:
            self.dress_window()


def _palette(colours: dict[str, str]) -> QPalette:
    palette = QPalette(QColor(colours["button"]), QColor(colours["window"]))
    for name, roles in _ROLES.items():
        for role in roles:
            palette.setColor(role, QColor(colours[name]))
    for role in _ROLES["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(colours["disabled"]))
    return palette
