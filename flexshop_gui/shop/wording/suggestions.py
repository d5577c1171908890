"""The name that was probably meant."""

from collections.abc import Iterable
from difflib import get_close_matches

_LONGEST_COMPARED = 60


def suggestion(name: str, known: Iterable[str]) -> str:
    """For example " Did you mean “Lathe”?", ready to be appended to a sentence; otherwise nothing."""
    by_plain_form = {other.strip().casefold()[:_LONGEST_COMPARED]: other for other in known}
    close = get_close_matches(name.strip().casefold()[:_LONGEST_COMPARED], by_plain_form, 1, 0.75)
    return f" Did you mean “{by_plain_form[close[0]]}”?" if close else ""
