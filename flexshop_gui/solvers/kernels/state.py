"""One plan while it is being changed: machine orders as linked lists, their times, and a trail to undo by."""

from typing import NamedTuple

import numpy as np

from flexshop_gui.solvers.kernels.chance import Dice
from flexshop_gui.solvers.kernels.model import Integers, Model, Records, record_type

# What keeps a step from starting earlier.
FREE, MACHINE, JOB_ORDER, MAX_LEAD = 0, 1, 2, 3

NODE = record_type(
    # `setup` and `lead` (the maximum) are those before it. `period` is the one in which it ends.
    integers="start end duration setup floor lead",
    # `flow` is the cost of delaying it by one tick; `expected` is its share of the tally's `pending`.
    floats="flow expected link_cost",
    indices="prev next machine option period cause rank",
)
"""The steps come first, then one head for each machine's circular list. A step in no list has machine -1."""
TRIAL = record_type(integers="start end least_end latest_end", indices="period cause delays option prev")
"""By step, room for what is being tried."""
ENTRY = record_type(integers="start end", indices="step period cause kind")
CANDIDATE = record_type(integers="latest_end", floats="rank floor", indices="option prev")
LEVEL = record_type(integers="trail makespan", floats="cost", indices="count tried option prev")
TALLY = record_type(
    integers="makespan peak busy trail dirty lowest last_seed work moves culprit",
    # `guide` is the price of a tick of `busy` machines. `pending` is the cost still expected while re-timing.
    floats="cost pending guide reinserting_credit shifting_credit",
)
MOST_REMOVED = 4
"""Jobs that one move takes out."""
WIDTH = 16
"""The most places that are tried for one step when a job is put back."""


class State(NamedTuple):
    nodes: Records
    order: Integers
    """Steps by start as of the last refresh. Re-timing is quickest in this order, and right in any."""
    dirty: Integers
    """One bit for each rank in `order`."""
    trail: Records
    trials: Records
    tally: Records
    dice: Dice


class Workspace(NamedTuple):
    near: Integers
    """By option, a step that was lately on that machine at about the right time."""
    candidates: Records
    levels: Records
    removed: Integers
    best: Integers
    last: Integers
    """Three rows each: option, start and end."""
    halt: Integers
    """Set from another thread to end a kernel early."""


def new_state(model: Model, dice: Dice) -> State:
    count, machines = len(model.steps), len(model.first_period)
    return State(
        nodes=np.zeros(count + machines, NODE),
        order=np.arange(count),
        dirty=np.zeros(count // 64 + 16, np.int64),
        trail=np.zeros(24 * count + 2000, ENTRY),
        trials=np.zeros(count + 1, TRIAL),
        # The spare record keeps the next thread's tally off this cache line.
        tally=np.zeros(2, TALLY),
        dice=dice,
    )


def new_workspace(model: Model) -> Workspace:
    longest = int((model.jobs["end"] - model.jobs["first"]).max(initial=0)) + 1
    return Workspace(
        near=np.zeros(len(model.options), np.int64),
        candidates=np.zeros(longest * WIDTH, CANDIDATE),
        levels=np.zeros(longest, LEVEL),
        removed=np.zeros(MOST_REMOVED, np.int64),
        best=np.zeros((3, len(model.steps)), np.int64),
        halt=np.zeros(1, np.int64),
        last=np.zeros((3, len(model.steps)), np.int64),
    )
