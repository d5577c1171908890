"""Help: the terms, the keys, and About."""

from collections.abc import Iterator

from PySide6.QtCore import QSize, qVersion
from PySide6.QtGui import QAction, QTextCursor, QTextLength, QTextTable
from PySide6.QtWidgets import QDialog, QMainWindow, QMenu, QTabWidget, QTextBrowser, QVBoxLayout

from flexshop_gui import __version__
from flexshop_gui.bundled import resource
from flexshop_gui.ui.commands import keys_text
from flexshop_gui.ui.error_log import log_path
from flexshop_gui.ui.plain_text import message_box
from flexshop_gui.ui.style import GAP, LARGE, SMALL
from flexshop_gui.ui.window.theme import app_icon


class HelpDialog(QDialog):
    """Stays open beside the window."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.setWindowTitle("Flexshop Help")
        self.resize(QSize(760, 640).boundedTo(window.size()))
        self.tabs = QTabWidget()
        self.tabs.addTab(_page("terms.md"), "Steps and terms")
        self.tabs.addTab(_page("keys.md", before=_menu_keys(window)), "Keys")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(GAP, GAP, GAP, GAP)
        layout.addWidget(self.tabs)


def show_help(window: QMainWindow, tab: int = 0) -> None:
    dialog = window.findChild(HelpDialog) or HelpDialog(window)
    dialog.tabs.setCurrentIndex(tab)
    dialog.tabs.currentWidget().setFocus()
    dialog.show()
    dialog.raise_()


def show_keys(window: QMainWindow) -> None:
    show_help(window, 1)


def show_about(window: QMainWindow) -> None:
    box = message_box(window, "About Flexshop", f"Flexshop {__version__}")
    box.setInformativeText(
        "A production scheduler for flexible shops, free under the MIT licence. It builds on the model of Tamaki, "
        "Sakakibara, Murao and Kitamura (IFAC 2002).\n\n"
        f"It uses Qt {qVersion()} and PySide6 under the LGPL 3, and HiGHS, PuLP, Numba, NumPy, pyqtgraph and other "
        "libraries under their own licences.\n\n"
        f"Settings, autosaves and the log are kept in {log_path().parent}"
    )
    box.setIconPixmap(app_icon().pixmap(64, 64))
    box.finished.connect(box.deleteLater)
    box.open()


def _page(name: str, before: str = "") -> QTextBrowser:
    page = QTextBrowser()
    page.setAccessibleName("Help text")
    page.document().setDocumentMargin(LARGE)
    page.setMarkdown(before + resource("help", name).read_text(encoding="utf-8"))
    for frame in page.document().rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            _as_plain_list(frame)
    page.moveCursor(QTextCursor.MoveOperation.Start)
    return page


def _as_plain_list(table: QTextTable) -> None:
    """Markdown tables need a heading row and come with a grid; two columns read better with neither."""
    table.removeRows(0, 1)
    style = table.format()
    style.setHeaderRowCount(0)
    style.setBorder(0)
    style.setBorderCollapse(False)
    style.setCellPadding(SMALL)
    style.setBottomMargin(LARGE)
    style.setColumnWidthConstraints([QTextLength(QTextLength.Type.PercentageLength, share) for share in (28, 72)])
    table.setFormat(style)


def _menu_keys(window: QMainWindow) -> str:
    """Read from the menus, so that the list cannot go out of date."""
    lines = []
    for menu in window.menuBar().findChildren(QMenu):
        if rows := [f"| **{keys_text(action)}** | {action.statusTip()} |" for action in _with_keys(menu)]:
            lines += [f"## {menu.menuAction().iconText()}", "", "| Key | Does |", "|---|---|", *rows, ""]
    return "\n".join([*lines, ""])


def _with_keys(menu: QMenu) -> Iterator[QAction]:
    for action in menu.actions():
        if isinstance(submenu := QMenu.menuInAction(action), QMenu):
            yield from _with_keys(submenu)
        elif not action.shortcut().isEmpty():
            yield action
