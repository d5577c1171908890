"""What an import has to say: faults by cell, and all that it assumed or left out."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from flexshop_gui.files.sheets.layout.table import Column, Table
from flexshop_gui.shop.faults import Fault

MOST_FAULTS = 1_000

_FLAGS = {
    "start": "Give it with --start, such as --start 2027-03-22T06:00.",
    "date_order": "Say which comes first with --date-order dmy or --date-order mdy.",
    "decimal_mark": "Say which is meant with --decimal-mark point or --decimal-mark comma.",
    "date_numbers": "If they count the time since the start, add --date-numbers times.",
    "most_urgent": "--most-urgent highest or lowest says which.",
    "longest_setup": "Make them equal, or add --longest-setup.",
    "encoding": "If names look wrong, give another with --encoding.",
    "columns": '--column "THEIRS=OURS" says what a heading means, and --column "THEIRS=" leaves it out.',
    "sheets": "--sheet NAME picks the sheets to read.",
}


@dataclass(frozen=True, slots=True)
class Finding:
    message: str
    choice: str | None = None
    """What would settle it: a field of ImportChoices, or the start."""
    table: Table | None = None
    row: int | None = None
    column: int | None = None

    @property
    def with_flag(self) -> str:
        """For the command line. The window has a control for each choice instead."""
        return f"{self.message} {_FLAGS[self.choice]}" if self.choice else self.message


@dataclass(slots=True)
class Report:
    faults: list[Finding] = field(default_factory=list)
    notes: list[Finding] = field(default_factory=list)
    guesses: dict[str, str | None] = field(default_factory=dict)
    """The choices that matter for this file, with what was taken; None while it is an open question."""
    unlisted: int = 0
    _said: set[str] = field(default_factory=set)

    def fault(self, message: str, choice: str | None = None, table: Table | None = None) -> None:
        self._add(Finding(message, choice, table))

    def cell_fault(self, table: Table, row: int, column: Column | int, what: str, choice: str | None = None) -> None:
        index, heading = (column, "") if isinstance(column, int) else (column.index, f" ({column.heading[:60]})")
        self._add(Finding(f"{table.sheet.place(row, index)}{heading}: {what}", choice, table, row, index))

    def note(self, message: str, choice: str | None = None, table: Table | None = None) -> None:
        if message not in self._said and len(self.notes) < MOST_FAULTS:
            self._said.add(message)
            self.notes.append(Finding(message, choice, table))

    @property
    def is_full(self) -> bool:
        return len(self.faults) >= MOST_FAULTS

    def sort(self, tables: list[Table]) -> None:
        """Into the order in which the planner will come across them."""
        self.faults.sort(key=lambda f: (tables.index(f.table) if f.table in tables else -1, f.row or 0, f.column or 0))

    def command_line_faults(self) -> list[Fault]:
        more = [Fault(f"… and {self.unlisted:,} more.")] if self.unlisted else []
        return [Fault(fault.with_flag) for fault in self.faults] + more

    def _add(self, fault: Finding) -> None:
        if self.is_full:
            self.unlisted += 1
        elif fault.message not in self._said:
            self._said.add(fault.message)
            self.faults.append(fault)


def some(names: Iterable[str], most: int = 8) -> str:
    """The first few, for a message."""
    rest = iter(names)
    first, more = ", ".join(islice(rest, most)), sum(1 for _ in rest)
    return f"{first} and {more:,} more" if more else first
