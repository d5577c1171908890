"""The largest problem that the MILP takes on. Imports no PuLP, so the window can ask at any time."""

import math
from collections import Counter

from flexshop_gui.shop.clock import number_text
from flexshop_gui.shop.faults import NoPlanError
from flexshop_gui.shop.resolved import Shop

MOST_OPERATIONS = 300
MOST_PAIRS = 25_000
"""Pairs of operations that could meet on a machine, counted for each machine. The model grows with these."""


def why_too_large(shop: Shop) -> str | None:
    planned = [step for step in shop.steps if not step.fact]
    if len(planned) > MOST_OPERATIONS:
        found, limit = f"{len(planned):,} operations to plan", MOST_OPERATIONS
    else:
        candidates = Counter(machine for step in planned for machine in step.durations)
        pairs = sum(math.comb(count, 2) for count in candidates.values())
        if pairs <= MOST_PAIRS:
            return None
        found, limit = f"{pairs:,} pairs of operations that could meet on a machine", MOST_PAIRS
    return f"This problem is too large to prove the optimum: it has {found}, and the limit is {limit:,}."


def refuse_if_too_large(shop: Shop, bound: float) -> None:
    if reason := why_too_large(shop):
        offer = f"No plan can have an objective below {number_text(bound)}; the hybrid GA shows how near a plan comes."
        raise NoPlanError(f"{reason} {offer}", proved=False)
