"""Fonts and the measuring of text. Sizes are in pixels of 1/96 inch on every device."""

import re
from functools import lru_cache
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF

Style = Literal["small", "body", "bold", "subhead", "title"]

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_TELLING_END = re.compile(r"(\d|\W\w)\W?$")
_REMEMBERED = 30_000


def printable(text: str) -> str:
    """One line, without the characters that XML forbids."""
    return text if text.isprintable() else _UNPRINTABLE.sub(" ", text)


class Lettering:
    """Belongs to the thread that made it. At the default size the smallest type is 8.25 pt."""

    def __init__(self, size: int = 12) -> None:
        self.size = size
        self.line = round(size * 1.35)
        self.fonts: dict[Style, QFont] = {
            "small": _font(size - 1),
            "body": _font(size),
            "bold": _font(size, bold=True),
            "subhead": _font(size + 2, bold=True),
            "title": _font(size + 6, bold=True),
        }
        metrics = {style: QFontMetricsF(font) for style, font in self.fonts.items()}
        self.drop = {style: measure.capHeight() / 2 for style, measure in metrics.items()}
        """From the middle of a line down to its baseline."""

        @lru_cache(_REMEMBERED)
        def width(text: str, style: Style = "body") -> float:
            return metrics[style].horizontalAdvance(printable(text))

        @lru_cache(_REMEMBERED)
        def fitted(text: str, room: int, style: Style = "body") -> str:
            """Shortened if need be: in the middle where a number or letter at the end may tell names apart."""
            if width(text, style) <= room:
                return text
            mode = Qt.TextElideMode.ElideMiddle if _TELLING_END.search(text) else Qt.TextElideMode.ElideRight
            return metrics[style].elidedText(printable(text), mode, room)

        self.width, self.fitted = width, fitted

    def wrapped(self, text: str, room: float, style: Style = "body") -> list[str]:
        """Broken at spaces, and within a word only where it is longer than a line."""
        if self.width(text, style) <= room:
            return [text]
        lines = [""]
        for word in text.split(" "):
            joined = f"{lines[-1]} {word}" if lines[-1] else word
            if self.width(joined, style) <= room:
                lines[-1] = joined
                continue
            if lines[-1]:
                lines.append("")
            for letter in word:
                if lines[-1] and self.width(lines[-1] + letter, style) > room:
                    lines.append("")
                lines[-1] += letter
        return lines


def _font(pixels: int, *, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(pixels)
    font.setBold(bold)
    # Without horizontal hinting, text has the same width at every resolution.
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    # A search in a PDF would not find "fi" in its ligature.
    font.setFeature(QFont.Tag("liga"), 0)
    return font
