import json
import re
import subprocess
import sys
from datetime import date, datetime
from pathlib import Path

import pytest

import flexshop_gui as flexshop
from tests.full_project import PROBLEM, plain_run, with_job
from tests.rule_cases import CASES

DOCS = Path(__file__).parent.parent / "docs"


def example(page, language):
    return re.search(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)[1]


def test_the_example_of_the_docs_runs_on_the_project_file_of_the_docs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("week.flexshop").write_text(example("files.md", "json"), "utf-8")
    exec(example("command-line.md", "python"), {})
    assert capsys.readouterr().out == example("command-line.md", "text")
    assert all(Path(name).stat().st_size > 1000 for name in ("plan.xlsx", "plan.png"))
    assert flexshop.load("week-planned.flexshop").shown.plan.is_sound


def test_nothing_heavy_is_imported_before_it_is_needed(tmp_path):
    flexshop.save(PROBLEM, tmp_path / "shop.flexshop")
    code = (
        "import sys, flexshop_gui as f\n"
        "project = f.load('shop.flexshop'); f.check(project); f.save(project, 'copy.flexshop')\n"
        "print(sorted({'numpy', 'numba', 'pulp', 'xlsxwriter', 'PySide6'} & sys.modules.keys()))\n"
        "f.export_plan(f.solve(project, 'edd'), 'plan.xlsx')\n"
        "print('PySide6' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.split() == ["[]", "False"], done.stderr


def test_check_names_faults_of_the_data_and_rules_that_a_plan_breaks(tmp_path):
    run = plain_run(PROBLEM)
    assert flexshop.check(PROBLEM) == flexshop.check(PROBLEM, run) == []
    assert "negative" in flexshop.check(with_job(PROBLEM, 1, quantity=-1), run)[0]
    assert "71 step 1 does not get its" in flexshop.check(with_job(PROBLEM, 1, quantity=9), run)[0]

    path = tmp_path / "plan.json"
    flexshop.export_plan(run, path)
    first, *rest, _ = json.loads(path.read_bytes())["operations"]
    path.write_text(json.dumps({"operations": [first, first | {"colour": "red"}, first | {"step": 9}, *rest]}))
    expected = ["0071 step 1 is planned twice.", "0071 step 9 is not in the data.", "车床 step 1 is not in the plan."]
    assert flexshop.check(PROBLEM, path) == expected


@pytest.mark.parametrize("options", [{"method": "best"}, {"threads": 0}, {"time_limit": None}])
def test_settings_that_cannot_work_are_refused(options):
    with pytest.raises(flexshop.InputError):
        flexshop.solve(PROBLEM, **options)


def test_no_plan_is_told_apart_from_bad_input():
    with pytest.raises(flexshop.NoPlanError, match="Order 17") as caught:
        flexshop.solve(CASES["refuse-never-fits"].problem, "edd")
    assert caught.value.proved


@pytest.mark.parametrize("start", [datetime(2027, 4, 5), date(2027, 4, 5), "2027-04-05T00:00"])
def test_a_start_may_be_a_date_or_text(tmp_path, start):
    path = tmp_path / "orders.csv"
    path.write_text("Job,Step,Machine,Time per unit,Due\nGate,1,Saw,5,2027-04-06\n")
    assert flexshop.load(path, start=start).problem.start == datetime(2027, 4, 5)
    with pytest.raises(flexshop.InputError, match="“Monday” cannot be used"):
        flexshop.load(path, start="Monday")


def test_a_project_is_neither_saved_over_a_workbook_nor_read_as_a_list(tmp_path):
    workbook, project = tmp_path / "orders.xlsx", tmp_path / "week.flexshop"
    workbook.write_bytes(b"kept")
    with pytest.raises(flexshop.InputError, match=r"must end in \.flexshop"):
        flexshop.save(PROBLEM, workbook)
    assert workbook.read_bytes() == b"kept"
    flexshop.save(PROBLEM, project)
    with pytest.raises(flexshop.InputError, match="Only spreadsheets can be read together"):
        flexshop.load(project, workbook)
