"""The largest problem that the MILP takes on."""

from flexshop_gui.shop.resolved import Shop

MOST_OPERATIONS = 300


def why_too_large(shop: Shop) -> str | None:
    count = sum(not step.fact for step in shop.steps)
    if count > MOST_OPERATIONS:
        return f"This problem has {count:,} operations to plan; the MILP takes at most {MOST_OPERATIONS}."
    return None
