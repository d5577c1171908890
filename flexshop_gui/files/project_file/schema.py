"""The keys of the project file, version 1. Reading and writing both follow these tables."""

from dataclasses import fields

from flexshop_gui.files.project_file.codecs import FLAG, NUMBER, TEXT, WHOLE, ByName, Codec, Key, ListOf, Record, one_of
from flexshop_gui.files.project_file.times import DATE, DEADLINE, MOMENT, TIME_OF_DAY, WEEKDAY
from flexshop_gui.shop import problem as model
from flexshop_gui.shop.run import GaSettings, Settings


def required(codec: Codec, attribute: str | None = None) -> Key:
    return Key(codec, attribute, required=True)


_NAME = required(TEXT)
_PERIOD = Record(model.Period, {"from": required(MOMENT, "begin"), "to": required(DEADLINE, "end")})
_SHIFT = Record(
    model.Shift,
    {
        "days": required(ListOf("day", WEEKDAY)),
        "from": required(TIME_OF_DAY, "begin"),
        "to": required(TIME_OF_DAY, "end"),
    },
)
_CALENDAR = Record(
    model.Calendar,
    {
        "name": _NAME,
        "shifts": Key(ListOf("shift", _SHIFT), always_written=True),
        "closed": ListOf("closed period", _PERIOD),
        "overtime": ListOf("overtime", _PERIOD),
    },
)
_MACHINE = Record(
    model.Machine,
    {"name": _NAME, "time_per_unit": ByName(NUMBER), "calendar": TEXT, "down": ListOf("downtime", _PERIOD)},
)
_CHANGEOVER = Record(
    model.Changeover,
    {"from": required(TEXT, "from_type"), "to": required(TEXT, "to_type"), "time": required(NUMBER), "machine": TEXT},
)
_OPERATION = Record(
    model.Operation,
    {
        "type": required(TEXT),
        "machines": ListOf("allowed machine", TEXT),
        "time_per_unit": ByName(NUMBER),
        **dict.fromkeys(("quantity", "per_product", "setup_before", "setup_after", "min_lead", "max_lead"), NUMBER),
        "pin": Record(model.Pin, {"machine": required(TEXT), "start": MOMENT}),
        "actual": Record(model.Actual, {"machine": required(TEXT), "start": required(MOMENT), "end": MOMENT}),
        "setting_up_on": TEXT,
    },
)
_STEPS = required(ListOf("step", _OPERATION))
_JOB = Record(
    model.Job,
    {
        "name": _NAME,
        "product": TEXT,
        "quantity": Key(NUMBER, required=True, may_be_blank=True),
        "due": DEADLINE,
        "release": MOMENT,
        "priority": NUMBER,
        "operations": _STEPS,
    },
)
PROBLEM = Record(
    model.Problem,
    {
        "name": TEXT,
        "time_unit": Key(one_of(*model.UNIT_SECONDS), always_written=True),
        "start": DATE,
        "now": MOMENT,
        "weights": Record(model.Weights, {f.name: Key(NUMBER, always_written=True) for f in fields(model.Weights)}),
        "calendars": ListOf("calendar", _CALENDAR),
        "types": ListOf("type", Record(model.OperationType, {"name": _NAME, "pausable": FLAG})),
        "machines": required(ListOf("machine", _MACHINE)),
        "changeovers": ListOf("changeover", _CHANGEOVER),
        "products": ListOf("product", Record(model.Product, {"name": _NAME, "operations": _STEPS})),
        "jobs": required(ListOf("job", _JOB)),
    },
    read_elsewhere=("format", "version", "settings", "runs", "shown", "run_data"),
)

# Written in full, so that a saved run still says how it was made when a default changes.
_GA = Record(
    GaSettings, {f.name: Key(WHOLE if f.type is int else NUMBER, always_written=True) for f in fields(GaSettings)}
)
SETTINGS = Record(
    Settings,
    {
        "method": Key(TEXT, always_written=True),
        "time_limit": Key(NUMBER, may_be_blank=True, always_written=True),
        "seed": Key(WHOLE, always_written=True),
        "threads": WHOLE,
        "iterations": WHOLE,
        "ga": Key(_GA, always_written=True),
    },
)
