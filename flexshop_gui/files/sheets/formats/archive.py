"""The zipped XML of xlsx and ods, read a piece at a time and within limits."""

import io
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, XMLPullParser

from flexshop_gui.files.sheets.formats.sheet import MOST_CELLS, OnProgress, too_large
from flexshop_gui.shop.limits import MOST_UNPACKED_BYTES

_PIECE_BYTES = 4 * 1024
"""Small, so that few elements are alive at once and the garbage collector has little to do."""
_MOST_ELEMENT_BYTES = 16 * 1024**2
_MOST_ELEMENTS = 2.3 * MOST_CELLS
"""A filled cell is two elements, and its share of a row."""


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def namespace(element: Element) -> str:
    return element.tag.removesuffix(local_name(element))


class Archive:
    def __init__(self, data: bytes, on_progress: OnProgress) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        # zipfile never unpacks more than a part's stated size, so this holds for a header that lies too.
        self._size = sum(part.file_size for part in self._parts.values())
        if self._size > MOST_UNPACKED_BYTES:
            raise too_large(f"{MOST_UNPACKED_BYTES // 1024**2} MB when unpacked")
        self._on_progress = on_progress
        self._done = self._elements = 0

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def elements(self, name: str, *wanted: str) -> Iterator[Element]:
        """Those with the wanted names, as each is complete. Each is emptied when the next is asked for."""
        self._count_elements(name)
        parser: XMLPullParser[Element] = XMLPullParser(["end"])
        is_wanted: dict[str, bool] = {}
        held = 0
        for piece in self._pieces(name):
            self._done += len(piece)
            self._on_progress(min(1, self._done / self._size))
            held += len(piece)
            if held > _MOST_ELEMENT_BYTES:
                raise too_large(f"{_MOST_ELEMENT_BYTES // 1024**2} MB for one row")
            parser.feed(piece)
            element: Element
            for _, element in parser.read_events():  # type: ignore[assignment, misc]
                if element.tag not in is_wanted:
                    is_wanted[element.tag] = local_name(element) in wanted
                if is_wanted[element.tag]:
                    yield element
                    element.clear()
                    held = 0
        parser.close()

    def _count_elements(self, name: str) -> None:
        """Far quicker than parsing, so that what is too large is refused at once."""
        for piece in self._pieces(name):
            self._elements += piece.count(b"<") - piece.count(b"</")
            if self._elements > _MOST_ELEMENTS:
                raise too_large(f"{MOST_CELLS:,} cells, formatted empty ones included")
            if b"<!ENTITY" in piece:
                raise ValueError("no spreadsheet program declares entities")

    def _pieces(self, name: str) -> Iterator[bytes]:
        part = self._parts[name.lower()]
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("zipfile unpacks other methods without a bound")
        with self._zip.open(part) as file:
            while piece := file.read(_PIECE_BYTES):
                yield piece
