"""The projects that were opened or saved last."""

from pathlib import Path

from flexshop_gui.ui.preferences import preferences

_MOST = 9


def recent_files() -> list[Path]:
    stored = preferences()
    return [Path(str(name)) for number in range(_MOST) if (name := stored.value(f"recent/{number}"))]


def add_recent(path: Path) -> None:
    _store([path, *(other for other in recent_files() if other != path)][:_MOST])


def forget_recent(path: Path) -> None:
    _store([other for other in recent_files() if other != path])


def _store(paths: list[Path]) -> None:
    stored = preferences()
    stored.remove("recent")
    for number, path in enumerate(paths):
        stored.setValue(f"recent/{number}", str(path))
