"""From a heading as someone wrote it to the field that it names."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from flexshop_gui.files.sheets.layout.fields import FIELDS
from flexshop_gui.files.sheets.layout.roles import ROLES
from flexshop_gui.files.sheets.layout.units import UNITS, is_per_batch, is_unit_like, unit_named

LOOSE = 10_000
"""The rank from which a heading is only a loose match."""

_NUMBERED = ("", "no", "number", "nr", "nummer", "snr", "snummer", "nnr", "nnummer", "num", "id", "code", "name")
_BRACKETED = re.compile(r"(.*?)[(\[]([^()\[\]]*)[)\]]\W*", re.DOTALL)
_NEEDS_A_UNIT = "rate, speed, output, throughput, production rate, run rate, leistung, ausbringung, durchsatz"
_LONGEST = 80


class Meaning(NamedTuple):
    field: str
    rank: int
    """Of two headings for one field, the lower wins."""
    remark: str
    """What follows the name, such as a unit."""


@lru_cache(maxsize=4096)
def heading_key(text: str) -> str:
    """Without case, spaces, punctuation and accents. Ü and ue are the same."""
    letters = unicodedata.normalize("NFKD", text[:_LONGEST].casefold())
    return re.sub(r"(?<=[aou])e", "", "".join(filter(str.isalnum, letters)))


def keys(names: str) -> list[str]:
    return [heading_key(name) for name in names.split(",") if name]


def remark_of(heading: str) -> str:
    return next((remark for _, remark in _splits(heading) if remark), "")


def meaning(heading: str, role: str) -> Meaning | None:
    known = _known(role)
    for name, remark in _splits(heading):
        if name in known:
            field, rank = known[name]
            if field == "time" and is_per_batch(remark) and "batch_time" in ROLES[role].fields:
                field = "batch_time"
            return Meaning(field, rank, remark)
        unit = unit_named(remark)
        is_time_by_its_unit = name in keys(_NEEDS_A_UNIT) or (not name and re.search(r"/|\b(per|pro|je)\b", remark))
        if unit and is_time_by_its_unit and "time" in ROLES[role].fields:
            if is_per_batch(remark):
                return Meaning("batch_time", LOOSE - 1, remark) if "batch_time" in ROLES[role].fields else None
            # "Rate per hour" is money.
            if not UNITS[unit].is_rate or not re.match(r"per |/", remark):
                return Meaning("time", LOOSE - 1, remark)
    return None


@lru_cache(maxsize=4096)
def _splits(heading: str) -> list[tuple[str, str]]:
    """The ways to part it into a name's key and a remark, the likeliest first."""
    heading = unicodedata.normalize("NFKC", heading[:_LONGEST]).strip().lower()
    if bracketed := _BRACKETED.fullmatch(heading):
        splits = [(bracketed[1], bracketed[2].strip()), (heading, "")]
    else:
        cuts = [(heading[: gap.start()], heading[gap.end() :]) for gap in re.finditer(r"^|[\s_,/-]+", heading)]
        splits = [(name, rest) for name, rest in cuts if "/" in rest and unit_named(rest)]
        splits += [(heading, ""), *((name, rest) for name, rest in cuts if is_unit_like(rest))]
    # Odoo writes "Operations/Work Center".
    splits += [(name.rpartition("/")[2], remark) for name, remark in splits if "/" in name]
    return [(heading_key(name), remark) for name, remark in splits]


@cache
def _known(role: str) -> dict[str, tuple[str, int]]:
    known: dict[str, tuple[str, int]] = {}
    for name, headings in ROLES[role].loose.items():
        known |= {key: (name, LOOSE + rank) for rank, key in enumerate(keys(headings))}
    for name in ROLES[role].fields:
        field = FIELDS[name]
        endings: tuple[str, ...] = _NUMBERED if field.is_numbered else ("",)
        if name == "step":
            endings = endings[:-1]
        spellings = [key + ending for key in keys(f"{field.title},{field.synonyms}") for ending in endings]
        known |= {key: (name, rank) for rank, key in reversed(list(enumerate(spellings)))}
    return known
