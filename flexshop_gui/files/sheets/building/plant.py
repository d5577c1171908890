"""Machines, types, changeovers and calendars. What the file does not give stays as the project has it."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from flexshop_gui.files.sheets.building.names import Names
from flexshop_gui.files.sheets.building.origins import Origins
from flexshop_gui.files.sheets.building.records import Record, Source
from flexshop_gui.shop.problem import Calendar, Changeover, Machine, OperationType, Period, Problem, Shift

Records = Mapping[str, Sequence[Record]]
"""By role."""


class Plant:
    def __init__(self, source: Source, records: Records, base: Problem, origins: Origins) -> None:
        self._source, self._records, self._base, self._origins = source, records, base, origins
        self.machines = Names("machine", source, (machine.name for machine in base.machines))
        self.types = Names("type", source, base.type_names())
        self._calendars = Names("calendar", source, (calendar.name for calendar in base.calendars))
        self._listed_types = self._read_types()
        self._read_calendars()
        self._machines = {machine.name: machine for machine in base.machines}
        self._groups: dict[str, dict[str, None]] = defaultdict(dict)
        self._read_machines()
        self.able_types = {kind for machine in self._machines.values() for kind in machine.time_per_unit}

    def machines_named(self, name: str, record: Record) -> Sequence[str]:
        """One machine, those of a group, or several that share a cell."""
        if name in self.machines.known:
            return (name,)
        if name in self._groups:
            return tuple(self._groups[name])
        parts = [self.machines.find(part) for part in re.split(r" ?[;,|] ?| or | oder ", name)]
        if None not in parts:
            return tuple(filter(None, parts))
        return (self.machines.use(name, record, "machine"),)

    def added_to(self, problem: Problem) -> Problem:
        """Call it last, since the steps may bring further machines."""
        down = self._periods("downtime", "machine", self.machines)
        changeovers = self._changeovers()
        machines = (self._machines.get(name) or Machine(name) for name in self.machines.known)
        return replace(
            problem,
            machines=tuple(replace(machine, down=down.get(machine.name, machine.down)) for machine in machines),
            types=self._listed_types,
            calendars=self._built_calendars,
            changeovers=changeovers,
        )

    def _read_types(self) -> tuple[OperationType, ...]:
        types = {kind.name: kind for kind in self._base.types}
        seen: dict[str, Record] = {}
        for record in self._records["types"]:
            if self._source.is_complete(record, "type"):
                name = self.types.add(record.values["type"])
                if self._source.is_first(seen, name, record, "type"):
                    types[name] = OperationType(name, record.values.get("pausable", True))
        return tuple(types.values())

    def _read_calendars(self) -> None:
        shifts: dict[str, list[Shift]] = {}
        for record in self._with_parents("shifts", "calendar"):
            name, values = self._calendars.add(record.values["calendar"]), record.values
            listed = shifts.setdefault(name, [])
            needed = (
                ("shift_begin", "shift_end") if self._source.is_unfinished else ("days", "shift_begin", "shift_end")
            )
            if len(values) > 1 and self._source.is_complete(record, *needed):
                self._origins["shifts", name, len(listed)] = record
                listed.append(Shift(values.get("days", ()), values["shift_begin"], values["shift_end"]))
        self._calendars.is_closed = True
        closed, overtime = (self._periods(role, "calendar", self._calendars) for role in ("closed", "overtime"))
        old = {calendar.name: calendar for calendar in self._base.calendars}
        self._built_calendars = tuple(
            Calendar(
                was.name,
                tuple(shifts.get(was.name, was.shifts)),
                closed.get(was.name, was.closed),
                overtime.get(was.name, was.overtime),
            )
            for was in (old.get(name) or Calendar(name) for name in self._calendars.known)
        )

    def _read_machines(self) -> None:
        speeds: dict[str, dict[str, float]] = defaultdict(dict)
        listed: dict[tuple[object, ...], Record] = {}
        calendars: dict[str, str | None] = {}
        for record in self._with_parents("machines", "machine"):
            values = record.values
            name = self.machines.add(values["machine"])
            self.machines.is_closed = True
            self._origins.setdefault(("machines", name, None), record)
            kind = self.types.add(values["type"]) if "type" in values else None
            if not self._source.is_first(listed, (record.table, name, kind, values.get("group")), record, "machine"):
                continue
            if "group" in values:
                self._groups[values["group"]][name] = None
            if "calendar" in values:
                calendars[name] = self._calendars.use(values["calendar"], record, "calendar")
            elif record.table.column("calendar"):
                calendars.setdefault(name, None)
            if (kind or "time" in values) and self._source.is_complete(record, "type", "time") and kind:
                speeds[name][kind] = values["time"]
            speeds[name] |= {self.types.add(kind): time for kind, time in values.get("speed", {}).items()}
        for name, times in speeds.items():
            old = self._machines.get(name) or Machine(name)
            self._machines[name] = Machine(
                name, {**old.time_per_unit, **times}, calendars.get(name, old.calendar), old.down
            )

    def _changeovers(self) -> tuple[Changeover, ...]:
        rows: list[Changeover] = []
        for record in self._records["changeovers"]:
            needed = () if self._source.is_unfinished else ("from_type", "to_type")
            if self._source.is_complete(record, *needed, "changeover"):
                values = record.values
                machine = self.machines.use(values["machine"], record, "machine") if "machine" in values else None
                first, second = (values.get(end, "") for end in ("from_type", "to_type"))
                first, second = self.types.find(first) or first, self.types.find(second) or second
                self._origins["changeovers", "", len(rows)] = record
                rows.append(Changeover(first, second, values["changeover"], machine))
        given = {(row.from_type, row.to_type, row.machine) for row in rows}
        return (
            *rows,
            *(row for row in self._base.changeovers if (row.from_type, row.to_type, row.machine) not in given),
        )

    def _periods(self, role: str, owner: str, names: Names) -> dict[str, tuple[Period, ...]]:
        periods: dict[str, list[Period]] = defaultdict(list)
        for record in self._with_parents(role, owner):
            if self._source.is_complete(record, "begin", "end"):
                name = names.use(record.values[owner], record, owner)
                self._origins[role, name, len(periods[name])] = record
                periods[name].append(Period(record.values["begin"], record.values["end"]))
        return {name: tuple(listed) for name, listed in periods.items()}

    def _with_parents(self, role: str, parent: str) -> list[Record]:
        return self._source.with_parents(self._records[role], parent)
