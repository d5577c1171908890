"""File dialogs that begin in the folder last used, and that never return a name without its ending."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QHeaderView, QSplitter, QToolButton, QTreeView, QWidget

from flexshop_gui.ui.preferences import preferences
from flexshop_gui.ui.style import icon

FileKinds = Mapping[str, Sequence[str]]
"""By description, the endings: {"Excel workbook": [".xlsx"]}."""
_BUTTON_ICONS = {
    "backButton": "arrow-left",
    "forwardButton": "arrow-right",
    "toParentButton": "arrow-up",
    "newFolderButton": "folder-plus-outline",
    "listModeButton": "view-grid-outline",
    "detailModeButton": "format-list-bulleted",
}


def choose_files_to_open(parent: QWidget, title: str, kinds: FileKinds, *, several: bool = False) -> list[Path]:
    dialog = _dialog(parent, title, [*_filters(kinds), "All files (*)"])
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles if several else QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def choose_file_to_save(parent: QWidget, title: str, stem: str, kinds: FileKinds) -> Path | None:
    """`stem` is the proposed name, which may be any text of the planner's."""
    filters = dict(zip(_filters(kinds), kinds.values(), strict=True))
    dialog = _dialog(parent, title, list(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen][0]))
    dialog.setDefaultSuffix(next(iter(filters.values()))[0])
    name = re.sub(r'[\\/:*?"<>|\x00-\x1f]+', " ", stem).strip(" .") or "Untitled"
    dialog.selectFile(f"{name[:100]}.{dialog.defaultSuffix()}")
    for path in _chosen(dialog):
        if any(path.suffix.lower() in endings for endings in kinds.values()):
            return path
        # Qt takes the end of "Week 12.3" for an ending, and has not asked about replacing the completed name.
        completed = path.with_name(f"{path.name}.{dialog.defaultSuffix()}")
        return choose_file_to_save(parent, title, path.name, kinds) if completed.exists() else completed
    return None


def remember_folder(path: Path) -> None:
    preferences().setValue("folder", str(path.parent))


def _filters(kinds: FileKinds) -> list[str]:
    return [f"{name} ({' '.join(f'*{ending}' for ending in endings)})" for name, endings in kinds.items()]


def _dialog(parent: QWidget, title: str, filters: list[str]) -> QFileDialog:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = (preferences().value("folder"), documents, str(Path.home()))
    dialog = QFileDialog(parent, title, next((str(name) for name in folders if name and Path(str(name)).is_dir()), ""))
    dialog.setNameFilters(filters)
    _tidy(dialog)
    return dialog


def _tidy(dialog: QFileDialog) -> None:
    """Where the system has no dialog, Qt's own is cramped, and its black arrows vanish in the dark theme."""
    files, splitter = dialog.findChild(QTreeView, "treeView"), dialog.findChild(QSplitter)
    if files is None or splitter is None:
        return
    for name, icon_name in _BUTTON_ICONS.items():
        if button := dialog.findChild(QToolButton, name):
            button.setIcon(icon(icon_name))
    dialog.resize(880, 480)
    splitter.setSizes([150, 700])
    header = files.header()
    header.setStretchLastSection(False)
    header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)


def _chosen(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        remember_folder(paths[0])
    return paths
