"""Prices for the machines' time under which no step gains by moving: the dual of sharing out the load."""

import numpy as np

from flexshop_gui.solvers.relaxation.demand import Demand, Floats, Group

_MOST_ROUNDS = 150
_MOST_OPTIONS_SEEN = 3_000_000
_LEAST_WORTH = 1e-3


def balancing_worth(demand: Demand, cells: list[Group], until: list[float]) -> Floats:
    """Raises the price of overloaded machines in ever smaller steps. `until` estimates when each cell is done."""
    shop, machine, step = demand.shop, demand.option_machine, demand.option_step
    count = len(shop.working)
    cell_of, capacity = np.full(count, len(cells)), np.ones(count)
    for number, (cell, end) in enumerate(zip(cells, until, strict=True)):
        cell_of[cell.machines] = number
        capacity[cell.machines] = [max(shop.working[m].between(shop.now, end), 1e-6) for m in cell.machines]
    worth, best, best_level = np.ones(count), np.ones(count), np.zeros(count)
    rounds = min(_MOST_ROUNDS, _MOST_OPTIONS_SEEN // len(machine), 10 + len(machine))
    for softness in np.geomspace(0.2, 0.002, rounds):
        cost = demand.option_duration * worth[machine]
        least = np.minimum.reduceat(cost, demand.first_option)
        work = np.bincount(cell_of[machine[demand.first_option]], least, len(cells) + 1)
        level = work[cell_of] / np.bincount(cell_of, worth * capacity)[cell_of]
        best, best_level = np.where(level > best_level, worth, best), np.maximum(level, best_level)
        share = np.exp((least[step] - cost) / (softness * least[step] + 1e-12))
        share /= np.add.reduceat(share, demand.first_option)[step]
        load = np.bincount(machine, share * demand.option_duration, count) / capacity
        mean = (
            np.bincount(cell_of, load * worth * capacity) / np.maximum(np.bincount(cell_of, worth * capacity), 1e-12)
        )[cell_of]
        worth = worth * np.exp(1.5 * softness * np.clip(load / (mean + 1e-12) - 1, -1, 1))
        worth = np.maximum(worth, _LEAST_WORTH)
    return best
