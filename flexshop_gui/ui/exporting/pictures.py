"""Asks for a file and saves a chart in it."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from flexshop_gui.charts.formats import save_picture
from flexshop_gui.charts.gantt.comparison import comparison_picture
from flexshop_gui.charts.picture import Picture, plan_title
from flexshop_gui.shop.run import Run
from flexshop_gui.ui.exporting.running import RunningExport
from flexshop_gui.ui.file_dialogs import choose_file_to_save
from flexshop_gui.ui.runs.wording import data_note, headline, standing_text, with_shared_bound

FILE_KINDS = {"PNG picture": [".png"], "SVG drawing": [".svg"], "PDF document": [".pdf"]}


def save_plot(parent: QWidget, plot: Picture) -> None:
    save_made_picture(parent, plot.title, lambda: plot)


def save_comparison(parent: QWidget, run_a: Run, run_b: Run) -> None:
    first, second = with_shared_bound(run_a, run_b)
    verdict = f"{headline(first, second)} {data_note(first, second)}".strip()
    runs = [(run, standing_text(run, (first, second))) for run in (first, second)]
    save_made_picture(parent, f"{plan_title(first.plan)} comparison", lambda: comparison_picture(runs, verdict))


def save_made_picture(parent: QWidget, name: str, make: Callable[[], Picture]) -> None:
    """`make` is called off the GUI thread."""
    if path := choose_file_to_save(parent, "Export Picture", name, FILE_KINDS):
        RunningExport(
            parent,
            f"Exporting {path.name}…",
            lambda stop: save_picture(make(), path, stop=stop),
            lambda _: f"Exported {path}",
        )
