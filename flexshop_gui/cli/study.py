"""flexshop study"""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path

from flexshop_gui.charts.export import PICTURE_SUFFIXES, export_picture
from flexshop_gui.cli import console
from flexshop_gui.cli.numbers import number, whole_number
from flexshop_gui.cli.opening import add_file_arguments, open_project
from flexshop_gui.cli.outputs import Output, check_paths, write_files
from flexshop_gui.cli.searching import stop_on_ctrl_c
from flexshop_gui.files.csv_writing import write_csv
from flexshop_gui.shop.clock import Clock
from flexshop_gui.shop.faults import NoPlanError
from flexshop_gui.shop.limits import SETTING_RANGES
from flexshop_gui.shop.problem import OWN_WEIGHTS, PAPER_WEIGHTINGS
from flexshop_gui.shop.project import Project
from flexshop_gui.solvers.methods import METHODS
from flexshop_gui.solvers.study import MOST_TRIALS, Design, Study, run_study
from flexshop_gui.solvers.study_summary import progress_text
from flexshop_gui.solvers.study_tables import HEADINGS, PARTS_NOTE, refusals, summary_rows, text_rows, trial_rows

_WEIGHTINGS = {name.lower().replace(" ", "-"): name for name in (*PAPER_WEIGHTINGS, OWN_WEIGHTS)}
_TABLES = {"output": summary_rows, "trials_output": trial_rows}
_PLOTS = ("spread", "trade_off")


def add_arguments(parser: ArgumentParser) -> None:
    usual, seconds = Design(), number(*SETTING_RANGES["time_limit"])
    add = parser.add_argument_group("trials").add_argument
    choice = f"from {', '.join(METHODS)}, or all; default: {','.join(usual.methods)}"
    add("--methods", type=_some_of(METHODS), default=usual.methods, metavar="A,B", help=choice)
    choice = f"from {', '.join(_WEIGHTINGS)}, or all; default: the first three, which are the paper's"
    add("--weightings", type=_some_of(_WEIGHTINGS), metavar="A,B", help=choice)
    each = "of each GA under each weighting; default: %(default)s"
    add("--trials", type=whole_number(1, MOST_TRIALS), default=usual.trials, metavar="N", help=each)
    for flag, default, purpose in (
        ("--time-limit", usual.hybrid_seconds, "for one trial of the hybrid GA"),
        ("--milp-time-limit", usual.milp_seconds, "for the MILP under each weighting"),
    ):
        add(flag, type=seconds, default=default, metavar="SECONDS", help=f"{purpose}; default: {default:g}")
    for name, default_number, purpose in (
        ("seed", usual.first_seed, "of the first trial; default: %(default)s"),
        ("threads", None, "trials at a time; default: all cores"),
        ("iterations", None, "rounds of the hybrid GA, in place of its time limit; makes its trials repeatable"),
    ):
        add(f"--{name}", type=whole_number(*SETTING_RANGES[name]), default=default_number, metavar="N", help=purpose)
    add = parser.add_argument_group("results").add_argument
    add("--output", type=Path, metavar="TABLE.csv", help="a row for each method and weighting")
    add("--trials-output", type=Path, metavar="TRIALS.csv", help="a row for each trial")
    add("--spread", type=Path, metavar="PLOT", help="the spread of the trials, as .png, .svg or .pdf")
    add("--trade-off", type=Path, metavar="PLOT", help="makespan against tardiness, as .png, .svg or .pdf")
    add_file_arguments(parser)
    parser.epilog = (
        "Ctrl-C keeps the trials that are done. Exit status: 0 a trial gave a plan; 1 none did; 2 bad input."
    )


def run(arguments: Namespace) -> int:
    outputs = {name: path for name in (*_TABLES, *_PLOTS) if (path := getattr(arguments, name))}
    check_paths([_output(name, path) for name, path in outputs.items()], arguments.files)
    project = open_project(arguments)
    with stop_on_ctrl_c() as stop:
        study = run_study(project.problem, _design(arguments, project), stop=stop, on_progress=_show_progress)
    if not study.trials:
        raise NoPlanError("\n".join(["No trial gave a plan.", *refusals(study)]), proved=False)
    console.say(f"{study.problem.name or 'Study'}: {study.done} of {study.design.size} trials")
    console.say_table([list(HEADINGS), *text_rows(study)])
    console.say(PARTS_NOTE.format(unit=Clock.of(study.problem).symbol))
    for reason in refusals(study):
        console.warn(reason)
    write_files([(path, partial(_write, study, name)) for name, path in outputs.items()])
    return 0


def _some_of(names: Collection[str]) -> Callable[[str], tuple[str, ...]]:
    def parse(text: str) -> tuple[str, ...]:
        chosen = tuple(dict.fromkeys(word.strip().lower() for word in text.split(",")))
        if chosen == ("all",):
            return tuple(names)
        if unknown := [word for word in chosen if word not in names]:
            raise ArgumentTypeError(f"there is no “{unknown[0]}”. Choose from {', '.join(names)}, with commas between")
        return chosen

    return parse


def _output(name: str, path: Path) -> Output:
    return Output(f"--{name.replace('_', '-')}", path, (".csv",) if name in _TABLES else PICTURE_SUFFIXES)


def _design(arguments: Namespace, project: Project) -> Design:
    known = PAPER_WEIGHTINGS | {OWN_WEIGHTS: project.problem.weights}
    names = [_WEIGHTINGS[word] for word in arguments.weightings] if arguments.weightings else PAPER_WEIGHTINGS
    return Design(
        methods=arguments.methods,
        weightings={name: known[name] for name in names},
        trials=arguments.trials,
        first_seed=arguments.seed,
        hybrid_seconds=arguments.time_limit,
        hybrid_iterations=arguments.iterations,
        milp_seconds=arguments.milp_time_limit,
        threads=arguments.threads,
        ga=project.settings.ga,
    )


def _show_progress(study: Study) -> None:
    console.show_status(f"{progress_text(study)} (Ctrl-C keeps what is done)")


def _write(study: Study, name: str, path: Path) -> None:
    if name in _TABLES:
        write_csv(path, _TABLES[name](study))
        return
    from flexshop_gui.ui.study.pictures import spread_plots, trade_off_plot  # These load Qt.

    export_picture(spread_plots(study) if name == "spread" else trade_off_plot(study), path)
