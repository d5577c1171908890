"""Makes the text of a PDF read as it was typed.

Where several characters share a glyph, Qt records the lowest: a tab for a space, the radical ⻋ for 车. The page
looks right, but searching and copying would go wrong.
"""

import re
from collections.abc import Set

from PySide6.QtGui import QFont, QRawFont, QTextLayout

_GLYPH_MAP = re.compile(rb"(?<=beginbfrange\n).*?(?=endbfrange)", re.DOTALL)
_LINE = re.compile(rb"^(<\w{4}> <\w{4}> )(.*)$", re.MULTILINE)
_CODE = re.compile(rb"<([0-9A-F]{4})>")


def with_typed_letters(pdf: bytes, typed: Set[str], font: QFont) -> bytes:
    """Every replacement has the length of what it replaces, so the file's offsets stay valid."""
    targets = (line[2] for table in _GLYPH_MAP.findall(pdf) for line in _LINE.finditer(table))
    recorded = {chr(int(code, 16)) for target in targets for code in _CODE.findall(target)}
    strangers = sorted(letter for letter in recorded - typed if letter.isprintable())
    meant = {"\t": " "}
    for letter in sorted(letter for letter in typed - recorded if letter <= "\uffff"):
        for face, glyphs in _glyphs(letter, font):
            meant |= {other: letter for other in strangers if face.glyphIndexesForString(other) == glyphs != [0]}
    codes = {b"<%04X>" % ord(wrong): b"<%04X>" % ord(right) for wrong, right in meant.items()}

    def mended(line: re.Match[bytes]) -> bytes:
        return line[1] + _CODE.sub(lambda code: codes.get(code[0], code[0]), line[2])

    return _GLYPH_MAP.sub(lambda table: _LINE.sub(mended, table[0]), pdf)


def _glyphs(letter: str, font: QFont) -> list[tuple[QRawFont, list[int]]]:
    """With the font that Qt falls back on."""
    layout = QTextLayout(letter, font)
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return [(run.rawFont(), run.glyphIndexes()) for run in layout.glyphRuns()]
