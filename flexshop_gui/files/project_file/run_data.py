"""The data that saved runs were made from.

It is kept apart from the present data, so that editing the file by hand cannot change what a run was made from.
Within it nothing is repeated: an item of a list may be a number, the index of the same item in the data before.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flexshop_gui.files.project_file.codecs import Reading
from flexshop_gui.files.project_file.schema import PROBLEM
from flexshop_gui.shop.faults import InputError
from flexshop_gui.shop.problem import Problem
from flexshop_gui.shop.resolved import Shop
from flexshop_gui.shop.validation import find_faults

_SHARED_LISTS = ("machines", "products", "jobs")
Json = dict[str, Any]


def written_data(problems: Sequence[Problem], present: Problem, present_json: Json) -> list[Json]:
    written, before = [], Problem()
    for problem in problems:
        record = PROBLEM.write(replace(problem, machines=(), products=(), jobs=()))
        for key in _SHARED_LISTS:
            items, earlier, current = getattr(problem, key), _Index(getattr(before, key)), _Index(getattr(present, key))
            record[key] = []
            for item in items:
                if (index := earlier.find(item)) is not None:
                    record[key].append(index)
                elif (index := current.find(item)) is not None:
                    record[key].append(present_json[key][index])
                else:
                    record[key] += PROBLEM.keys[key].codec.write([item])
        written.append(record)
        before = problem
    return written


class _Index:
    def __init__(self, items: Sequence[Any]) -> None:
        self._items = items
        self._by_name = {item.name: index for index, item in enumerate(items)}

    def find(self, item: Any) -> int | None:
        index = self._by_name.get(item.name)
        return index if index is not None and (self._items[index] is item or self._items[index] == item) else None


class RunData:
    """Reads data when a run asks for it. Items equal to earlier or present ones become the same objects."""

    def __init__(self, records: Any, present: Problem, present_json: Json) -> None:
        self._records = records if isinstance(records, list) else []
        self._present, self._present_json = present, present_json
        self._problems: list[Problem] = []
        self._shops: dict[int, Shop] = {}

    def shop(self, index: int) -> Shop:
        """Raises InputError."""
        if not 0 <= index < len(self._records):
            raise InputError("The data that it was made from is missing.")
        while len(self._problems) <= index:
            self._problems.append(self._read(self._records[len(self._problems)]))
        if index not in self._shops:
            if faults := find_faults(self._problems[index]):
                raise InputError(faults)
            self._shops[index] = Shop(self._problems[index])
        return self._shops[index]

    def _read(self, record: Any) -> Problem:
        if not isinstance(record, dict) or not all(isinstance(record.get(key), list) for key in _SHARED_LISTS):
            raise InputError("The data that it was made from is damaged.")
        reading = Reading()
        bare = PROBLEM.read(record | {key: [] for key in _SHARED_LISTS}, reading)
        lists: Json = {key: self._items(key, record[key], reading) for key in _SHARED_LISTS}
        if reading.faults:
            raise InputError(reading.faults)
        problem: Problem = replace(bare, **lists)
        return self._present if problem == self._present else problem

    def _items(self, key: str, values: list[Any], reading: Reading) -> tuple[Any, ...]:
        earlier = getattr(self._problems[-1], key) if self._problems else ()
        present = getattr(self._present, key)
        by_name = {item.name: index for index, item in enumerate(present)}
        items = []
        for value in values:
            if type(value) is int and 0 <= value < len(earlier):
                items.append(earlier[value])
                continue
            index = by_name.get(str(value.get("name"))) if isinstance(value, dict) else None
            if index is not None and self._present_json[key][index] == value:
                items.append(present[index])
            else:
                items += PROBLEM.keys[key].codec.read([value], reading)
        return tuple(items)
