"""Saving a study's tables and plots from the window."""

from collections.abc import Callable

from PySide6.QtWidgets import QMenu, QWidget

from flexshop_gui.files.atomic import why_not_written
from flexshop_gui.files.csv_writing import write_csv
from flexshop_gui.solvers.study import Study
from flexshop_gui.solvers.study_tables import Row, summary_rows, trial_rows
from flexshop_gui.ui.exporting.pictures import save_plot
from flexshop_gui.ui.file_dialogs import choose_file_to_save
from flexshop_gui.ui.plain_text import show_message
from flexshop_gui.ui.study.pictures import spread_plots, trade_off_plot
from flexshop_gui.ui.style import icon


def export_menu(page: QWidget, study: Callable[[], Study]) -> QMenu:
    menu = QMenu(page)
    menu.addAction(icon("table"), "&Table as CSV…", lambda: _save_rows(page, "Study", summary_rows(study())))
    menu.addAction(icon("table"), "&Every Trial as CSV…", lambda: _save_rows(page, "Trials", trial_rows(study())))
    picture = icon("image-outline")
    menu.addAction(picture, "&Spread as Picture…", lambda: save_plot(page, spread_plots(study())))
    menu.addAction(picture, "&Makespan against Tardiness as Picture…", lambda: save_plot(page, trade_off_plot(study())))
    return menu


def _save_rows(page: QWidget, stem: str, rows: list[Row]) -> None:
    if path := choose_file_to_save(page, "Save as CSV", stem, {"CSV table": [".csv"]}):
        try:
            write_csv(path, rows)
        except OSError as error:
            show_message(page, "Not saved", why_not_written(path, error))
