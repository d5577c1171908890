"""Finds each sheet's headings, and guesses or recalls what they mean."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import PurePath

from flexshop_gui.files.sheets.choices import ImportChoices, TableChoice
from flexshop_gui.files.sheets.formats.sheet import Row, Sheet, cell_text
from flexshop_gui.files.sheets.layout.content import by_content, with_units_row
from flexshop_gui.files.sheets.layout.fields import FIELDS
from flexshop_gui.files.sheets.layout.headings import LOOSE, Meaning, heading_key, keys, meaning, remark_of
from flexshop_gui.files.sheets.layout.roles import ROLES
from flexshop_gui.files.sheets.layout.table import Column, Table
from flexshop_gui.files.sheets.layout.units import UNITS, unit_named

MOST_HEADINGS = 1_200
_SEARCHED_ROWS, _SEARCHED_CELLS = 50, 2_000
_ALIKE = 0.7
"""The share of their headings that two tables have in common if they are the same export."""


def find_tables(sheets: Iterable[Sheet], choices: ImportChoices, known_types: Iterable[str] = ()) -> list[Table]:
    tables = [_guess(sheet, choices) for sheet in sheets if sheet.rows]
    types = {name.casefold() for name in known_types}
    for table in tables:
        if table.role != "machines" and (column := table.column("type")):
            types |= {cell_text(cell).strip().casefold() for _, cell in table.cells(column)}
    return [_corrected(_with_speed_grid(table, types), choices) for table in tables]


def choice_for(headings: Sequence[str], choices: Iterable[TableChoice]) -> TableChoice | None:
    """The one whose headings are most like these, if any is much like them."""

    def likeness(choice: TableChoice) -> float:
        return len(set(headings) & set(choice.headings)) / max(1, len(set(headings) | set(choice.headings)))

    best = max(choices, key=likeness, default=None)
    return best if best and likeness(best) >= _ALIKE else None


def columns_of(row: Row) -> tuple[Column, ...]:
    """Taking a row as the headings."""
    columns, seen = [], Counter[str]()
    for index in sorted(row)[:MOST_HEADINGS]:
        heading = " ".join(cell_text(row[index]).split())
        key = heading_key(heading)
        seen[key] += 1
        columns.append(Column(index, heading, key if seen[key] == 1 else f"{key} {seen[key]}"))
    return tuple(columns)


def header_candidates(sheet: Sheet) -> list[int]:
    rows, cells = [], 0
    for row in sorted(sheet.rows)[:_SEARCHED_ROWS]:
        if cells <= _SEARCHED_CELLS:
            rows.append(row)
            cells += len(sheet.rows[row])
    return rows


def _guess(sheet: Sheet, choices: ImportChoices) -> Table:
    candidates = {row: columns_of(sheet.rows[row]) for row in header_candidates(sheet)}
    roles, is_settled = list(ROLES), False
    for row, columns in candidates.items():
        if choice := choice_for([column.key for column in columns], choices.tables):
            candidates, is_settled = {row: columns}, choice.role in ROLES
            roles = [choice.role] if choice.role in ROLES else roles
            break
    renamed = {heading_key(theirs): ours for theirs, ours in choices.columns.items()}
    name = heading_key(sheet.name or PurePath(sheet.file).stem)
    named = {role for role in roles if any(word in name for word in keys(ROLES[role].sheet_names))}
    guesses = [(row, role, _meanings(columns, role, renamed)) for row, columns in candidates.items() for role in roles]
    row, role, meanings = max(guesses, key=lambda guess: _score(guess[1], guess[2].values(), guess[1] in named))
    if not meanings:
        row = max(candidates, key=lambda row: sum(isinstance(cell, str) for cell in sheet.rows[row].values()))
    body = tuple(index for index in sorted(sheet.rows) if index > row)
    columns = tuple(_with_meaning(column, meanings.get(column.index)) for column in candidates[row])
    table = by_content(with_units_row(Table(sheet, row, body, role, columns)), renamed)
    wanted = [heading_key(name) for name in choices.sheets]
    is_wanted = name in wanted or not sheet.name if wanted else not sheet.hidden
    return table if is_settled or (is_wanted and _is_convincing(table, role in named)) else _left_out(table)


def _meanings(columns: Sequence[Column], role: str, renamed: dict[str, str]) -> dict[int, Meaning]:
    found = {}
    for column in columns:
        if column.key not in renamed:
            meant = meaning(column.heading, role)
        elif meant := meaning(renamed[column.key], role):
            meant = Meaning(meant.field, -1, meant.remark or remark_of(column.heading))
        if meant:
            found[column.index] = meant
    return dict(sorted(found.items(), key=lambda item: item[1].rank))


def _score(role: str, meanings: Iterable[Meaning], is_named: bool) -> float:
    worth: dict[str, float] = {}
    for meant in meanings:
        worth.setdefault(meant.field, 2 if meant.rank < LOOSE else -0.1 if meant.field == "job" else 1.9)
    if not worth:
        return -math.inf
    for incidental in ("row_unit", "description"):
        worth.pop(incidental, None)
    # Routings with a column of quantities are still no orders.
    lacks_jobs = role == "steps" and "job" not in worth and "product" in worth
    return sum(worth.values()) - 1.5 * len(ROLES[role].missing(worth)) - lacks_jobs + 3 * is_named


def _with_meaning(column: Column, meant: Meaning | None) -> Column:
    if meant is None:
        return replace(column, remark=remark_of(column.heading))
    return replace(column, field=meant.field, remark=meant.remark, rank=meant.rank)


def _is_convincing(table: Table, is_named: bool) -> bool:
    count = len(table.fields - {"description"})
    if ROLES[table.role].missing(table.fields):
        return count >= 3 or (is_named and count >= 2)
    return count >= 2 or is_named


def _left_out(table: Table) -> Table:
    return replace(table, role="", columns=tuple(replace(column, field="") for column in table.columns))


def _with_speed_grid(table: Table, types: set[str]) -> Table:
    """A list of machines may have a column for each operation type."""
    if table.role != "machines":
        return table
    columns = tuple(
        replace(column, field="speed") if not column.field and column.name.casefold() in types else column
        for column in table.columns
    )
    return replace(table, columns=columns)


def _corrected(table: Table, choices: ImportChoices) -> Table:
    choice = choice_for(table.keys, choices.tables) or TableChoice(())
    if choice.role == "" or not table.role:
        return _left_out(table)
    taken = {field for key, field in choice.columns.items() if key in table.keys}
    columns = []
    for column in table.columns:
        is_displaced = column.field in taken and column.field and not FIELDS[column.field].repeats
        field = choice.columns.get(column.key, "" if is_displaced else column.field)
        unit = choice.units.get(column.key)
        field = field if field in ROLES[table.role].fields else ""
        columns.append(replace(column, field=field, unit=unit if unit in UNITS else unit_named(column.remark)))
    return replace(table, columns=tuple(columns))
