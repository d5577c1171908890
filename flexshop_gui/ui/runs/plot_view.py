"""A plot on screen: its legend, and pyqtgraph's view of it or a hint."""

from collections.abc import Callable
from html import escape
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QStackedWidget, QVBoxLayout, QWidget

from flexshop_gui.charts.plots import Plot, Series
from flexshop_gui.ui.empty_hint import EmptyHint
from flexshop_gui.ui.style import SMALL, is_dark

if TYPE_CHECKING:
    from flexshop_gui.ui.runs.graph import Graph

_LOADING_DELAY_MS = 150
"""pyqtgraph is slow to import, so the window is painted first."""
_MOST_KEYS = 12


class PlotView(QWidget):
    """`source(dark)` gives the plot. It is asked only while the view can be seen."""

    point_chosen = Signal(int, int)
    """The series, and the point within it."""

    def __init__(self, name: str, hint: EmptyHint, source: Callable[[bool], Plot | None]) -> None:
        super().__init__()
        self.graph: Graph | None = None
        self.describe_point: Callable[[int, int], str] | None = None
        """Makes points clickable."""
        self._name, self._source = name, source
        self.legend = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.legend.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._top = QWidget()
        self.top_row = QHBoxLayout(self._top)
        self.top_row.setContentsMargins(0, 0, 0, 0)
        self.top_row.addWidget(self.legend, 1)
        self._pages = QStackedWidget()
        self._pages.addWidget(hint)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(SMALL)
        layout.addWidget(self._top)
        layout.addWidget(self._pages, 1)
        # The delay counts from the event loop's start. Loading on first use would stall the window during a run.
        QTimer.singleShot(0, self, self._load_soon)

    def refresh(self) -> None:
        if self.graph is None or not self.isVisible():
            return
        plot = self._source(is_dark())
        self._pages.setCurrentIndex(plot is not None)
        self._top.setVisible(plot is not None)
        keys = [_key(series) for series in plot.series if series.name] if plot else []
        self.legend.setText(" &nbsp; ".join(keys[:_MOST_KEYS]) + ("…" if keys[_MOST_KEYS:] else ""))
        if plot:
            self.graph.show_plot(plot)

    def refit(self) -> None:
        """Also undoes the planner's zoom."""
        if self.graph:
            self.graph.is_zoomed = False
        self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            QTimer.singleShot(0, self, self.refresh)

    def _load_soon(self) -> None:
        QTimer.singleShot(_LOADING_DELAY_MS, self, self._load)

    def _load(self) -> None:
        from flexshop_gui.ui.runs.graph import Graph

        self.graph = Graph(self._name, self.describe_point)
        self.graph.point_chosen.connect(self.point_chosen)
        self._pages.addWidget(self.graph)
        self.refresh()


def _key(series: Series) -> str:
    sign = "&#8209;&nbsp;&#8209;" if series.dashed else "━"
    if series.style == "points":
        sign = ("○◇△⬠" if series.hollow else "●◆▲⬟")[series.shape or 0]
    name = escape(series.name if len(series.name) < 50 else f"{series.name[:30]}…{series.name[-15:]}")
    return f"<b style='color:{series.colour}'>{sign}</b>&nbsp;{name.replace(' ', '&nbsp;')}"
