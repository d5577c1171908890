"""Two plans under one another on one time axis."""

from collections.abc import Sequence
from dataclasses import replace

from flexshop_gui.charts.frame import names_width
from flexshop_gui.charts.gantt.chart import shared_span
from flexshop_gui.charts.gantt.picture import GanttPicture, figures_text
from flexshop_gui.charts.gantt.scene import Scene
from flexshop_gui.charts.lettering import Lettering
from flexshop_gui.charts.picture import Heading, Stack, plan_title, plan_warning
from flexshop_gui.shop.clock import number_text
from flexshop_gui.shop.run import Run


def comparison_picture(runs: Sequence[tuple[Run, str]], verdict: str) -> Stack:
    """Each run comes with the words for how good it is known to be."""
    scenes = [Scene(run.plan, coloured_like=runs[0][0].plan) for run, _ in runs]
    indent = names_width(Lettering(), [name for scene in scenes for name in scene.names], 290)
    pictures = []
    for letter, (run, standing), scene in zip("AB", runs, scenes, strict=True):
        parts = (f"Objective {number_text(run.plan.figures.objective)}", standing, figures_text(run.plan))
        heading = Heading(
            f"{letter}: {run.name}", "  ·  ".join(filter(None, parts)), plan_warning(run.plan), is_minor=True
        )
        begin, end = shared_span(scenes, run.plan.shop.clock)
        pictures.append(replace(GanttPicture.of(scene, (begin, end)), heading=heading, indent=indent))
    title = f"{plan_title(runs[0][0].plan)}: comparison"
    return Stack(title, pictures, Heading(title, verdict))
