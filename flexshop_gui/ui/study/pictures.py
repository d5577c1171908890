"""A study's plots as plain data, for the screen and for export."""

from collections import defaultdict

from flexshop_gui.charts.picture import Stack
from flexshop_gui.charts.plots import Plot, Series, Spread, SpreadPlot
from flexshop_gui.charts.theme import DARK, LIGHT, line_colour
from flexshop_gui.shop.clock import Clock, number_text
from flexshop_gui.solvers.methods import METHODS
from flexshop_gui.solvers.study import Study, Trial
from flexshop_gui.solvers.study_summary import summarise
from flexshop_gui.solvers.study_tables import weighting_text

_SHAPES = {"ga": 0, "hybrid": 1, "milp": 2}
_RULE_SHAPE = 3


def spread_plot(study: Study, weighting: str, *, dark: bool = False) -> SpreadPlot:
    """Plans that exceed a maximum lead get a row of their own, because they only seem to compete."""
    colour = line_colour(list(study.design.weightings).index(weighting), dark)
    spreads: list[Spread] = []
    references: list[tuple[str, float]] = []
    for sample in summarise(study):
        if sample.weighting != weighting:
            continue
        title = METHODS[sample.method].title
        sound = [trial.figures.objective for trial in sample.trials if trial.is_sound]
        unsound = [trial.figures.objective for trial in sample.trials if not trial.is_sound]
        spreads += [Spread(title, sound, colour)] if sound else []
        spreads += [Spread("GA, leads exceeded", unsound, (DARK if dark else LIGHT).bad)] if unsound else []
        if sample.record is not None and (not references or sample.is_proved):
            name = f"{'Optimum' if sample.is_proved else 'Best found'} ({number_text(sample.record)})"
            references = [(name, sample.record)]
    title = f"Spread of the trials: {weighting_text(study, weighting)}"
    return SpreadPlot(title, "Objective", spreads, study.problem.name, references)


def spread_plots(study: Study) -> Stack:
    tried = {trial.weighting for trial in study.trials}
    return Stack("Spread", [spread_plot(study, name) for name in study.design.weightings if name in tried])


def trade_off_groups(study: Study) -> list[list[Trial]]:
    """The trials behind the first series of `trade_off_plot`, the best one for each point. Later groups lie on top."""
    groups: dict[tuple[bool, int, str], dict[tuple[float, float], Trial]] = defaultdict(dict)
    for trial in sorted(study.trials, key=lambda trial: trial.figures.objective):
        groups[trial.is_sound, _shape(trial), _aim(trial)].setdefault(_point(trial), trial)
    return [list(groups[key].values()) for key in sorted(groups)]


def trade_off_plot(study: Study, *, dark: bool = False) -> Plot:
    colours = {name: line_colour(index, dark) for index, name in enumerate(study.design.weightings)}
    muted, unit = (DARK if dark else LIGHT).muted, Clock.of(study.problem).symbol
    series = [
        _marks("", colours.get(_aim(group[0]), muted), _shape(group[0]), not group[0].is_sound)._replace(
            points=[_point(trial) for trial in group]
        )
        for group in trade_off_groups(study)
    ]
    series += [_marks(name, colour, 0) for name, colour in colours.items()]
    methods = {_shape(trial): METHODS[trial.method].title for trial in study.trials}
    for shape, title in sorted(methods.items()):
        series.append(_marks("Dispatching rules" if shape == _RULE_SHAPE else title, muted, shape))
    if not all(trial.is_sound for trial in study.trials):
        series.append(_marks("Leads exceeded", muted, 0, hollow=True))
    return Plot("Makespan against tardiness", f"Makespan ({unit})", f"Tardiness ({unit})", series, study.problem.name)


def _marks(name: str, colour: str, shape: int, hollow: bool = False) -> Series:
    return Series(name, (), "points", colour=colour, shape=shape, hollow=hollow)


def _shape(trial: Trial) -> int:
    return _SHAPES.get(trial.method, _RULE_SHAPE)


def _aim(trial: Trial) -> str:
    """A rule follows no weighting."""
    return "" if METHODS[trial.method].kind == "rule" else trial.weighting


def _point(trial: Trial) -> tuple[float, float]:
    return trial.figures.makespan, trial.figures.tardiness
