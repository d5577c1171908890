"""Where the open project came from, and whether it has changed since, here or on the disk."""

from dataclasses import dataclass
from pathlib import Path

from flexshop_gui.shop.project import Project

Stamp = tuple[int, ...]
"""Differs after a file was written; empty where there is no file."""


def stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size


def is_same_work(first: Project, second: Project) -> bool:
    """By identity, which takes no time at any size. Undo brings back the very same objects."""
    return first.problem is second.problem and first.runs is second.runs and first.shown is second.shown


@dataclass(frozen=True, slots=True)
class Origin:
    title: str = "Untitled"
    path: Path | None = None
    """Where Save writes. None for a new project, and for examples and other files that are only read."""
    stamp: Stamp = ()

    def has_changed_on_disk(self) -> bool:
        return self.path is not None and stamp_of(self.path) not in ((), self.stamp)
