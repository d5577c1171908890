"""JSON text, read with care for what a hand edit may have done to it, and written to be read by people."""

import json
from collections import Counter
from itertools import accumulate
from typing import Any

from flexshop_gui.shop.faults import InputError
from flexshop_gui.shop.limits import MOST_NESTING, MOST_RECORDS

_NOT_BRACKETS = bytes(set(range(256)) - set(b'[]{}"'))
_STEP = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}
_MENDS = {
    "Expecting ',' delimiter": "a comma or a closing bracket is missing",
    "Expecting ':' delimiter": "a colon is missing",
    "Expecting property name": "a key in straight double quotes is expected",
    "Expecting value": "a value is expected, such as 1.5, true, or text in straight double quotes",
    "Invalid control character": "a closing quote is missing",
    "Invalid \\": "a backslash in text must be written twice",
    "Extra data": "more follows after the project has ended",
}
_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


class ObjectWithRepeats(dict[str, Any]):
    """A JSON object in which keys came more than once. Whoever reads it knows its place, and reports them."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        self.repeated = [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]


def parse_json(text: str) -> Any:
    """Raises InputError."""
    check_shape(text.encode("utf-8", "replace"))
    try:
        return json.loads(text, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        raise InputError(_explained(error)) from None
    except ValueError:
        raise InputError("The file holds a number with thousands of digits. Correct it, or use a backup.") from None


def json_bytes(document: dict[str, Any]) -> bytes:
    """One record a line, which keeps files small and their differences readable."""
    # Half of a surrogate pair, as a bad paste can leave, has no UTF-8 form but has a JSON escape.
    return (_spread(document, "") + "\n").encode("utf-8", "backslashreplace")


def _spread(value: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(value, list) and value and isinstance(value[0], dict):
        lines = (_spread(item, inner) if _is_section(item) else _encode(item) for item in value)
        return f"[\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}]"
    if _is_section(value):
        lines = (f"{_encode(key)}: {_spread(item, inner)}" for key, item in value.items())
        return f"{{\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}}}"
    return _encode(value)


def _is_section(value: Any) -> bool:
    return isinstance(value, dict) and any(isinstance(value.get(key), list) for key in ("jobs", "starts"))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    plain = dict(pairs)
    return plain if len(plain) == len(pairs) else ObjectWithRepeats(pairs)


def check_shape(data: bytes) -> None:
    """Raises InputError. Comes before parsing, which needs a call for each level and memory for each bracket."""
    unescaped = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = unescaped.translate(None, _NOT_BRACKETS).replace(b'""', b"")
    if len(marks) > 2 * MOST_RECORDS or data.count(b",") > 5 * MOST_RECORDS:
        raise InputError(
            f"The file holds more than the limit of {MOST_RECORDS:,} records. That is too much for one project."
        )
    brackets = b"".join(marks.split(b'"')[::2])
    if max(accumulate(map(_STEP.__getitem__, brackets)), default=0) > MOST_NESTING:
        raise InputError(f"Brackets are nested deeper than the limit of {MOST_NESTING}. The file is damaged.")


def _explained(error: json.JSONDecodeError) -> str:
    text, position = error.doc, error.pos
    rest = text[position:].rstrip()
    if error.msg.startswith("Unterminated") or not (error.msg == "Extra data" or "}" in rest or "]" in rest):
        return f"The file is cut off in line {error.lineno}, or its last bracket is missing. Use a backup."
    mend = next((mend for start, mend in _MENDS.items() if error.msg.startswith(start)), error.msg)
    before, after = text[:position].rstrip(), text[position : position + 30].split("\n")[0]
    if "trailing comma" in error.msg or (before.endswith(",") and after.startswith(("}", "]"))):
        mend = "remove the comma before the closing bracket"
    elif after.startswith(("//", "/*", "#")):
        mend = "a project file cannot hold comments"
    elif before.endswith(",") and before[-2:-1].isdigit() and after[:1].isdigit():
        mend = "write decimals with a point, not a comma"
    return f"Line {error.lineno}, column {error.colno}, at “{after}”: {mend}."
