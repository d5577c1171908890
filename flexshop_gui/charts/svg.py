"""A picture as SVG. Qt writes the shapes; it would cut a name into pieces wherever the script or font changes."""

from collections.abc import Iterator
from contextlib import contextmanager
from xml.sax.saxutils import escape, quoteattr

from PySide6.QtCore import QBuffer, QRectF, QSize
from PySide6.QtGui import QFontInfo, QPainter
from PySide6.QtSvg import QSvgGenerator

from flexshop_gui.charts.canvas import Align, Canvas
from flexshop_gui.charts.lettering import Lettering, Style, printable
from flexshop_gui.charts.paper import BASE_DPI
from flexshop_gui.charts.picture import Picture
from flexshop_gui.charts.theme import LIGHT

_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}


class _SvgCanvas(Canvas):
    def __init__(self, painter: QPainter) -> None:
        super().__init__(painter, LIGHT, Lettering())
        self.texts: list[str] = []

    @contextmanager
    def clipped(self, area: QRectF) -> Iterator[None]:
        """Simple viewers lose whatever is clipped, so pictures keep within their areas by themselves."""
        yield

    def text(
        self, x: float, middle: float, text: str, colour: str, style: Style = "body", align: Align = "left"
    ) -> None:
        if not text:
            return
        font = self.lettering.fonts[style]
        weight = ' font-weight="bold"' if font.bold() else ""
        self.texts.append(
            f'<text x="{x:.1f}" y="{middle + self.lettering.drop[style]:.1f}" font-size="{font.pixelSize()}"{weight} '
            f'fill="{colour}" text-anchor="{_ANCHORS[align]}">{escape(printable(text))}</text>\n'
        )


def svg_bytes(picture: Picture, size: QSize) -> bytes:
    buffer, generator = QBuffer(), QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setResolution(BASE_DPI)
    generator.setSize(size)
    generator.setViewBox(QRectF(0, 0, size.width(), size.height()))
    generator.setTitle(printable(picture.title))
    generator.setDescription("Made with Flexshop")
    with QPainter(generator) as painter:
        canvas = _SvgCanvas(painter)
        picture.paint(canvas, generator.viewBoxF())
    family = quoteattr(f"'{QFontInfo(canvas.lettering.fonts['body']).family()}', Helvetica, Arial, sans-serif")
    texts = f'<g font-family={family} stroke="none" xml:space="preserve">\n{"".join(canvas.texts)}</g>\n'
    shapes = bytes(buffer.data().data()).rpartition(b"</svg>")[0]
    return shapes + texts.encode() + b"</svg>\n"
