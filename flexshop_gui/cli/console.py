"""Output that works on any console: narrow, not UTF-8, closed early, or absent."""

import codecs
import io
import os
import re
import shutil
import sys
from collections.abc import Sequence
from typing import TextIO

_PLAIN_SIGNS = {"“": '"', "”": '"', "‘": "'", "’": "'", "–": "-", "—": "-", "…": "...", "×": "x", "→": "->", "≤": "<="}
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def prepare() -> None:
    codecs.register_error("plain_signs", _plain_sign)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="plain_signs")


def finish() -> None:
    for stream in (sys.stdout, sys.stderr):
        _write(stream, "")


def say(text: str = "") -> None:
    """A result, on standard output."""
    _write(sys.stdout, _CONTROLS.sub(" ", text) + "\n")


def warn(text: str) -> None:
    """A note or a fault, on standard error."""
    _write(sys.stderr, _CONTROLS.sub(" ", text) + "\n")


def say_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        say("  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def show_status(text: str) -> None:
    """One line that the next call overwrites, and only on a terminal. Empty text clears it."""
    if sys.stderr is not None and sys.stderr.isatty():
        width = shutil.get_terminal_size().columns - 3
        _write(sys.stderr, f"\r{text[:width]:{width}}\r")


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        # The reader has gone, as after "| head". The rest goes nowhere, also when Python flushes on exit.
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())


def _plain_sign(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    sign = error.object[error.start]
    return _PLAIN_SIGNS.get(sign) or sign.encode("ascii", "backslashreplace").decode(), error.start + 1
