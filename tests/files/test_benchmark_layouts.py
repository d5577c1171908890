import pytest

from flexshop_gui.files.loading import is_spreadsheet, load_project
from flexshop_gui.shop.faults import InputError
from flexshop_gui.shop.problem import Weights
from flexshop_gui.shop.validation import find_faults

FLEXIBLE = [[{"M1": 4, "M3": 6}, {"M2": 0}], [{"M3": 7}]]
JOB_SHOP = [[{"M2": 5}, {"M1": 3}, {"M2": 1}], [{"M1": 8}]]


def opened(tmp_path, name, text):
    path = tmp_path / name
    path.write_bytes(text.encode())
    assert not is_spreadsheet(path)
    return load_project(path).problem


@pytest.mark.parametrize(
    ("name", "text", "times"),
    [
        ("a.fjs", "2 3 1.33\n2 2 1 4 3 6 1 2 0\n1 1 3 7\n", FLEXIBLE),
        ("a.FJS", "\ufeff2\t3\t1,33 \r\n\r\n 2  2 1 4 3 6\t1 2 0 \r\n1 1 3 7", FLEXIBLE),
        ("a.fjs", "2 3\n2 2 0 4 2 6 1 1 0\n1 1 2 7\n", FLEXIBLE),
        ("a.fjs", "2 3 1\n2\n2 1 4 3 6\n1 2 0\n1\n2 3 7 3 7\n", FLEXIBLE),
        ("a.txt", "2 3\n2 2 0 4 2 6 1 1 0\n1 1 2 7\n", FLEXIBLE),
        ("a.txt", "2 3\n1 5 0 3 1 1\n0 8\n", JOB_SHOP),
        ("a", "# made up, for a test\n2\t3\n1\t5\t0\t3\t1\t1 # long\n0\t8\n", JOB_SHOP),
        (
            "a.txt",
            " ++++++\n instance x\n ++++++\n Made up 2x3, (no. 1)\n 2 3\n 1 5 0 3 1 1\n 0 8\n ++++++\n",
            JOB_SHOP,
        ),
    ],
)
def test_every_spelling_gives_the_same_problem(tmp_path, name, text, times):
    problem = opened(tmp_path, name, text)
    assert [[step.time_per_unit for step in job.operations] for job in problem.jobs] == times
    assert [job.name for job in problem.jobs] + [m.name for m in problem.machines] == ["J1", "J2", "M1", "M2", "M3"]
    assert (problem.weights, find_faults(problem)) == (Weights(1, 0, 0), [])


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.fjs", "3 2\n1 1 1 4\n1 1 2 4\n", "promises 3 jobs, but 2 follow"),
        ("a.fjs", "1 2\n1 1 1 4\n1 1 2 4\n", "Line 3: more follows"),
        ("a.fjs", "1 2\n2 1 1 4 2 1 3\n", "J1 breaks off in step 2"),
        ("a.fjs", "1 2\n999999999 999999999 1 4\n", "J1 breaks off in step 1"),
        ("a.fjs", "1 2\n1 1 3 4\n", "Line 2: job J1 uses machine 3"),
        ("a.fjs", "1 2\n1 2 0 4 2 4\n", "numbered from 0 to 2"),
        ("a.fjs", "1 2\n1 2 1 4 1 5\n", "two times for machine 1"),
        ("a.fjs", "1 2\n1 0\n", "without machines"),
        ("a.fjs", "1 2\n\n1 1 1 -4\n", "Line 3: “-4” is not a number"),
        ("a.fjs", "1 2\n1 1 1 nan\n", "“nan” is not a number"),
        ("a.fjs", "2000000000 2\n1 1 1 4\n", "the limit is 100,000"),
        ("a.fjs", "1 2000000000\n1 1 1 4\n", "the limit is 1,000"),
        ("a.fjs", "1 1 1 4\n2 2\n", "The first line must give"),
        ("a.txt", "2 2\n0 5 1 9\n1 5 0\n", "Line 3: job J2 has a machine without a time"),
        ("a.txt", "Dear all", "The first line must give"),
    ],
)
def test_a_file_that_does_not_add_up_is_refused_with_the_place(tmp_path, name, text, cause):
    with pytest.raises(InputError, match=cause):
        opened(tmp_path, name, text)


def test_a_table_in_a_text_file_goes_to_the_importer(tmp_path):
    path = tmp_path / "orders.txt"
    path.write_text("Job\tStep\tMachine\tTime per unit\n7\t1\tSaw\t2\n", encoding="utf-16")
    assert is_spreadsheet(path)
    assert load_project(path, notify=print).problem.jobs[0].name == "7"
