"""Repeats the paper's experiment on the three paper-sized examples, and writes the results into docs/study.md."""

import argparse
import os
import platform
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from flexshop_gui.bundled import resource
from flexshop_gui.charts.export import export_picture
from flexshop_gui.files.loading import load_project
from flexshop_gui.solvers.methods import METHODS
from flexshop_gui.solvers.study import Design, Study, run_study
from flexshop_gui.solvers.study_summary import Sample, summarise
from flexshop_gui.solvers.study_tables import HEADINGS, text_rows
from flexshop_gui.ui.study.pictures import spread_plot, trade_off_plot

EXAMPLES = ("E1", "E2", "E3")
GOOD_GAP = 0.1
DOCS = Path(__file__).resolve().parent.parent / "docs"

Studies = dict[str, Study]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=100, help="of the paper's GA")
    parser.add_argument("--hybrid-trials", type=int, default=100)
    parser.add_argument("--hybrid-seconds", type=float, default=0.2, help="for one trial")
    parser.add_argument("--milp-seconds", type=float, default=15)
    arguments = parser.parse_args()
    design = Design(tuple(METHODS), hybrid_seconds=arguments.hybrid_seconds, milp_seconds=arguments.milp_seconds)
    studies = {name: study_of(name, design, arguments.trials, arguments.hybrid_trials) for name in EXAMPLES}
    page = DOCS / "study.md"
    text = page.read_text(encoding="utf-8")
    blocks = {"conditions": conditions(arguments), "observations": observations(studies)}
    blocks |= {name: table(list(HEADINGS), text_rows(study)) for name, study in studies.items()}
    for name, block in blocks.items():
        begin, end = re.search(f"(?s)(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", text).span()
        text = f"{text[:begin]}{block}\n{text[end:]}"
    page.write_text(text, encoding="utf-8")
    (DOCS / "images").mkdir(exist_ok=True)
    export_picture(spread_plot(studies["E3"], "Balanced"), DOCS / "images" / "study-spread.png")
    export_picture(trade_off_plot(studies["E3"]), DOCS / "images" / "study-trade-off.png")
    print(blocks["observations"])


def study_of(example: str, design: Design, trials: int, hybrid_trials: int) -> Study:
    print(f"Running {example}", flush=True)
    problem = load_project(resource("examples", f"paper-size-{example.lower()}.flexshop")).problem
    hybrid = run_study(problem, replace(design, methods=("hybrid",), trials=hybrid_trials))
    others = run_study(problem, replace(design, methods=tuple(m for m in METHODS if m != "hybrid"), trials=trials))
    return Study(problem, design, hybrid.trials + others.trials, hybrid.misses + others.misses)


def conditions(arguments: argparse.Namespace) -> str:
    command = " ".join(["python -m benchmarks.paper_study", *sys.argv[1:]])
    return (
        f"Made by `{command}` on {os.cpu_count()} cores ({platform.machine()}, {platform.system()}, Python "
        f"{platform.python_version()}). The paper's GA has {arguments.trials} trials with the settings of its Table 2. "
        f"The hybrid GA has {arguments.hybrid_trials} trials of at most {arguments.hybrid_seconds:g} s on one core, "
        "far less than the 10 s on all cores that Solve gives it. "
        f"The MILP has at most {arguments.milp_seconds:g} s."
    )


def observations(studies: Studies) -> str:
    def cases(method: str) -> list[Sample]:
        return [sample for study in studies.values() for sample in summarise(study) if sample.method == method]

    ga, hybrid = cases("ga"), cases("hybrid")
    rules = [sample for method, about in METHODS.items() if about.kind == "rule" for sample in cases(method)]
    named = {
        f"{name} {s.weighting}": s for name, study in studies.items() for s in summarise(study) if s.method == "ga"
    }
    good = {name: is_good(sample) for name, sample in named.items()}
    unsteady = {name: 2 * sample.at_record < len(sample.trials) for name, sample in named.items()}
    steered = {name: is_steered(study) for name, study in studies.items()}
    rows = [
        [
            "(a) The GA finds rather good schedules fast",
            f"The best trial that keeps all leads is within {100 * GOOD_GAP:.0f} % of the best known plan",
            verdict(good, "cases"),
        ],
        [
            "(b) It seldom finds the best schedule",
            "Fewer than half of the trials reach the best known plan",
            verdict(unsteady, "cases"),
        ],
        [
            "(c) The weights steer the schedule",
            "On average, “Finish early” gives the shorter makespan and “Meet due dates” the lower tardiness",
            verdict(steered, "examples"),
        ],
    ]
    totals = [
        [
            title,
            share(samples, lambda sample: sample.at_record),
            share(samples, lambda sample: sample.unsound),
            f"{fmean(sample.seconds for sample in samples if sample.trials):.3f}",
        ]
        for title, samples in (("Paper's GA", ga), ("Hybrid GA", hybrid), ("Dispatching rules", rules))
    ]
    headings = ["Over all cases", "Trials at the best known plan", "Trials that exceed a lead", "Mean time (s)"]
    return f"{table(['Observation', 'Our test', 'Result'], rows)}\n\n{table(headings, totals)}"


def is_good(sample: Sample) -> bool:
    best = next((trial.figures.objective for trial in sample.trials if trial.is_sound), None)
    return best is not None and sample.record is not None and best <= (1 + GOOD_GAP) * sample.record


def is_steered(study: Study) -> bool:
    def mean(weighting: str, part: str) -> float:
        return fmean(getattr(t.figures, part) for t in study.trials if (t.method, t.weighting) == ("ga", weighting))

    early, due = "Finish early", "Meet due dates"
    return mean(early, "makespan") < mean(due, "makespan") and mean(due, "tardiness") < mean(early, "tardiness")


def verdict(passed: dict[str, bool], what: str) -> str:
    names = [name for name, holds in passed.items() if holds]
    if 0 < len(names) < len(passed):
        return f"**Holds in part:** in {len(names)} of {len(passed)} {what} ({', '.join(names)})"
    return f"**Holds** in all {len(passed)} {what}" if names else f"**Does not hold** in any of the {what}"


def share(samples: Sequence[Sample], count: Callable[[Sample], int]) -> str:
    return f"{sum(map(count, samples))} of {sum(len(sample.trials) + len(sample.misses) for sample in samples)}"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (headings, ["---"] * len(headings), *rows))


if __name__ == "__main__":
    main()
