"""What the planner is told when a search ends without a plan."""

from flexshop_gui.shop.faults import InputError, NoPlanError
from flexshop_gui.ui.error_log import log_unexpected
from flexshop_gui.ui.solving.optimum import TooLargeError


def describe_failure(error: Exception, *, was_stopped: bool) -> tuple[str, str] | None:
    """A title and a text, or None where the planner stopped the search before it had anything to say."""
    if isinstance(error, InputError):
        return "Cannot solve yet", f"Flexshop cannot solve this yet.\n\n{error}"
    if isinstance(error, TooLargeError):
        return "Too large for the optimum", str(error)
    if isinstance(error, NoPlanError):
        if error.proved:
            return "No plan exists", f"No plan can keep all the rules, however long the search.\n\n{error}"
        return None if was_stopped else ("No plan found", f"No plan was found, though one may exist.\n\n{error}")
    return "The search failed", f"The search failed. Your data is unchanged.\n\n{log_unexpected(error)}"
