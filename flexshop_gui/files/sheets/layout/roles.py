"""The kinds of list that a sheet can be."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from flexshop_gui.files.sheets.layout.fields import FIELDS

ORDER_FIELDS = ("product", "quantity", "due", "release", "priority")
STEP_FIELDS = (
    "step", "step_name", "type", "machine", "time", "batch_time", "batch_size", "base_quantity", "setup_before",
    "setup_after", "min_lead", "max_lead", "per_product", "step_quantity", "only_on", "row_unit", "description",
)  # fmt: skip
PROGRESS_FIELDS = ("pin_machine", "pin_start", "actual_machine", "actual_start", "actual_end", "setting_up_on")
_STEP_NEEDS = (("step", "step_name"), ("machine", "type", "step_name"), ("time", "batch_time", "type", "step_name"))
_JOB_NAMES = {"job": "reference, name, id, number, no, referenz, nummer, nr"}


@dataclass(frozen=True, slots=True)
class Role:
    title: str
    fields: tuple[str, ...]
    needs: tuple[tuple[str, ...], ...]
    """One column of each group."""
    sheet_names: str
    """Words in the name of a sheet or file that speak for this role."""
    loose: Mapping[str, str] = field(default_factory=dict)
    """By field, headings such as "Name" that mean it only in this kind of list, and only for want of a better one."""

    def missing(self, present: Collection[str]) -> list[str]:
        needs = self.needs
        if "batch_time" in self.fields and ("time" in present or "batch_time" in present):
            needs += (("machine",),)
        unmet = (FIELDS[group[0]].title for group in needs if not any(name in present for name in group))
        return list(dict.fromkeys(unmet))


def _all(*names: str) -> tuple[tuple[str, ...], ...]:
    return tuple((name,) for name in names)


_CALENDAR_PERIOD = ("calendar", "begin", "end")

ROLES = {
    "orders": Role(
        "Orders", ("job", *ORDER_FIELDS), (("job",), ORDER_FIELDS), "order, job, auftrag, demand", _JOB_NAMES
    ),
    "steps": Role(
        "Orders with their steps",
        ("job", *ORDER_FIELDS, *STEP_FIELDS),
        (("job",), *_STEP_NEEDS),
        "operation, step, order, job, auftrag, arbeitsgang, vorgang",
        _JOB_NAMES,
    ),
    "routings": Role(
        "Routings by product",
        ("product", *STEP_FIELDS),
        (("product",), *_STEP_NEEDS),
        "routing, route, operation, arbeitsplan",
        {"product": "routing, bom, bill of material, arbeitsplan", "description": "description, bezeichnung, kurztext"},
    ),
    "machines": Role(
        "Machines",
        ("machine", "calendar", "group", "type", "time", "speed"),
        _all("machine"),
        "machine, speed, resource, work center, work centre, workstation, maschine, ressource, arbeitsplatz",
        {"machine": "name, id, code", "group": "work center, work centre, arbeitsplatz", "type": "operation"},
    ),
    "types": Role("Operation types", ("type", "pausable"), _all("type", "pausable"), "types, typen", {"type": "name"}),
    "changeovers": Role(
        "Changeovers",
        ("from_type", "to_type", "changeover", "machine"),
        _all("from_type", "to_type", "changeover"),
        "changeover, umrüst",
        {"from_type": "from, von", "to_type": "to, nach, zu", "changeover": "time, duration, setup time, zeit, dauer"},
    ),
    "shifts": Role(
        "Shifts",
        ("calendar", "days", "shift_begin", "shift_end"),
        _all("calendar", "days", "shift_begin", "shift_end"),
        "shift, calendar, schicht, kalender",
        {"calendar": "name", "shift_begin": "from, start, begin, von, beginn", "shift_end": "to, end, bis, ende"},
    ),
    "closed": Role("Closed periods", _CALENDAR_PERIOD, _all(*_CALENDAR_PERIOD), "closed, holiday, feiertag, ferien"),
    "overtime": Role("Overtime", _CALENDAR_PERIOD, _all(*_CALENDAR_PERIOD), "overtime, überstunden, mehrarbeit"),
    "downtime": Role(
        "Downtime", ("machine", "begin", "end"), _all("machine", "begin", "end"), "down, maintenance, wartung, ausfall"
    ),
    "progress": Role(
        "Pins and progress",
        ("job", "step", *PROGRESS_FIELDS),
        (("job",), ("step",), PROGRESS_FIELDS),
        "progress, fortschritt, rückmeldung",
    ),
    "settings": Role("Settings", ("setting", "value"), _all("setting", "value"), "setting, einstellung"),
}
