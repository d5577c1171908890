"""The flexible job shop (.fjs) and OR-Library job shop layouts, in which the literature's instances come."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from flexshop_gui.shop.faults import InputError
from flexshop_gui.shop.limits import LARGEST_VALUE, MOST_CHOICES, MOST_OPERATIONS
from flexshop_gui.shop.problem import Job, Machine, Operation, Problem, Weights
from flexshop_gui.shop.validation import size_faults

_HEADER = re.compile(
    r"^[ \t]*(\d{1,18})[^\S\n]+(\d{1,18})(?:[^\S\n]+(\d+(?:[.,]\d*)?))?[^\S\n]*(?:#.*)?$", re.MULTILINE
)
_LINE = re.compile(r"^[^\S\n]*+([^\s#][^\n#]*)", re.MULTILINE)
_RULER = re.compile(r"[+=-]{5,}(?: ?EOF ?\+*)?")
_NUMBER = re.compile(r"[0-9]{1,18}(\.[0-9]*)?")
_LONGEST_PREAMBLE = 2000
_TOO_MANY = f"The file holds more than the limit of {MOST_OPERATIONS:,} operations."

_Steps = list[dict[int, float]]
"""Of one job: for each step, its times by machine number."""


class _Line(NamedTuple):
    number: int
    values: list[float]


class _Mismatch(Exception):
    """The numbers do not fit a layout, although this many jobs did."""

    def __init__(self, message: str, jobs_read: int) -> None:
        super().__init__(message)
        self.jobs_read = jobs_read


def looks_like_benchmark(text: str) -> bool:
    """Whether a line of two or three numbers comes at the top, and only numbers in the line after it."""
    header = _HEADER.search(text, 0, _LONGEST_PREAMBLE)
    following = header and _LINE.search(text, header.end())
    return header is not None and (following is None or all(map(_NUMBER.fullmatch, following[1][:200].split())))


def read_benchmark(text: str, name: str, *, is_fjs: bool) -> Problem:
    """Unless it `is_fjs`, the layout is told from the numbers. Raises InputError."""
    header = _HEADER.search(text, 0, _LONGEST_PREAMBLE)
    first_numbers = re.search(r"^[ \t]*\d[\d \t.]*$", text[:_LONGEST_PREAMBLE], re.MULTILINE)
    if header is None or (first_numbers and first_numbers.start() < header.start()):
        raise InputError("The first line must give the number of jobs and the number of machines, such as “10 6”.")
    job_count, machine_count = int(header[1]), int(header[2])
    if job_count > MOST_OPERATIONS:
        raise InputError(f"The first line promises {job_count:,} jobs; the limit is {MOST_OPERATIONS:,} operations.")
    if too_large := size_faults(0, machine_count):
        raise InputError(too_large)
    lines = list(_lines(text, header.end()))
    mismatches = []
    for layout in (_flexible,) if is_fjs or header[3] else (_job_shop, _flexible):
        try:
            return _problem(name, layout(lines, job_count, machine_count), machine_count, layout is _job_shop)
        except _Mismatch as mismatch:
            mismatches.append(mismatch)
    raise InputError(str(max(mismatches, key=lambda mismatch: mismatch.jobs_read)))


def _problem(name: str, jobs: list[_Steps], machine_count: int, usually_from_0: bool) -> Problem:
    used = {machine for steps in jobs for times in steps for machine in times}
    if {0, machine_count} <= used:
        message = (
            f"Machines are numbered from 0 to {machine_count}, but the first line promises {machine_count} machines."
        )
        raise _Mismatch(message, len(jobs))
    first = 0 if 0 in used or (usually_from_0 and machine_count not in used) else 1
    names = {first + index: f"M{index + 1}" for index in range(machine_count)}

    def operation(times: dict[int, float]) -> Operation:
        return Operation("Work", time_per_unit={names[machine]: time for machine, time in times.items()})

    return Problem(
        name=name,
        weights=Weights(makespan=1, tardiness=0, lead_excess=0),
        machines=tuple(map(Machine, names.values())),
        jobs=tuple(Job(f"J{number}", 1, tuple(map(operation, steps))) for number, steps in enumerate(jobs, 1)),
    )


def _lines(text: str, position: int) -> Iterator[_Line]:
    number, room = text.count("\n", 0, position) + 1, 2 * MOST_CHOICES + 2 * MOST_OPERATIONS
    for count, match in enumerate(_LINE.finditer(text, position)):
        number, position = number + text.count("\n", position, match.start()), match.start()
        if _RULER.fullmatch(match[1].strip()):
            continue
        words = match[1].split(maxsplit=room)
        room -= len(words)
        if room < 0 or count > 2 * MOST_OPERATIONS:
            raise InputError(_TOO_MANY)
        yield _Line(number, [_value(word, number) for word in words])


def _value(word: str, line: int) -> float:
    if not _NUMBER.fullmatch(word) or (value := int(word) if word.isdigit() else float(word)) > LARGEST_VALUE:
        raise InputError(f"Line {line}: “{word[:30]}” is not a number from 0 to {LARGEST_VALUE:,.0f}. Correct it.")
    return value


def _job_shop(lines: list[_Line], job_count: int, machine_count: int) -> list[_Steps]:
    """One job a line, as pairs of machine and time. Jobs may differ in length."""
    if sum(len(line.values) for line in lines) > 2 * MOST_OPERATIONS:
        raise _Mismatch(_TOO_MANY, job_count)
    jobs: list[_Steps] = []
    for line in lines[:job_count]:
        if len(line.values) % 2:
            raise _Mismatch(f"Line {line.number}: job J{len(jobs) + 1} has a machine without a time.", len(jobs))
        jobs.append(
            [_times(line.values[at : at + 2], machine_count, line.number, jobs) for at in range(0, len(line.values), 2)]
        )
    if len(lines) != job_count:
        raise _miscount(job_count, len(lines))
    return jobs


def _flexible(lines: list[_Line], job_count: int, machine_count: int) -> list[_Steps]:
    """A job is its number of steps, and a step its number of machines and their pairs. Lines may break anywhere."""
    numbers = ((line.number, value) for line in lines for value in line.values)
    jobs: list[_Steps] = []
    room = MOST_OPERATIONS
    while len(jobs) < job_count:
        first = next(numbers, None)
        if first is None:
            raise _miscount(job_count, len(jobs))
        steps: _Steps = []
        while len(steps) < first[1]:
            line, count = next(numbers, (first[0], 1))
            pairs = [value for _, value in islice(numbers, 2 * int(count))]
            if len(pairs) < 2 * count:
                cause = "the file is cut off, or a count is wrong"
                raise _Mismatch(
                    f"Line {line}: job J{len(jobs) + 1} breaks off in step {len(steps) + 1}: {cause}.", len(jobs)
                )
            steps.append(_times(pairs, machine_count, line, jobs))
            if (room := room - 1) < 0:
                raise _Mismatch(_TOO_MANY, len(jobs))
        jobs.append(steps)
    if surplus := next(numbers, None):
        raise _Mismatch(
            f"Line {surplus[0]}: more follows after the {job_count} jobs that the first line promises.", len(jobs)
        )
    return jobs


def _times(pairs: list[float], machine_count: int, line: int, earlier_jobs: list[_Steps]) -> dict[int, float]:
    times: dict[int, float] = {}
    for machine, time in zip(pairs[::2], pairs[1::2], strict=True):
        if machine > machine_count or machine % 1:
            fault = f"uses machine {machine:g}, but the first line promises {machine_count} machines"
        elif times.setdefault(int(machine), time) != time:
            fault = f"has two times for machine {machine:g} in one step"
        else:
            continue
        raise _Mismatch(f"Line {line}: job J{len(earlier_jobs) + 1} {fault}.", len(earlier_jobs))
    if not times:
        raise _Mismatch(f"Line {line}: job J{len(earlier_jobs) + 1} has a step without machines.", len(earlier_jobs))
    return times


def _miscount(promised: int, found: int) -> _Mismatch:
    message = (
        f"The first line promises {promised:,} jobs, but {found:,} follow. The file is cut off, or that line is wrong."
    )
    return _Mismatch(message, min(promised, found))
