"""The planner's data as typed: immutable, and possibly half finished.

An edit makes a new Problem that shares all untouched parts with the old one, so undo steps, runs and solver
threads can each keep theirs. Mappings are never changed in place.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

Moment = float | datetime
"""Time units since the start, or the plant's wall clock without a zone."""

UNIT_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


@dataclass(frozen=True, slots=True)
class Weights:
    makespan: float = 0.25
    tardiness: float = 0.25
    lead_excess: float = 0.5


PAPER_WEIGHTINGS = {
    "Balanced": Weights(0.25, 0.25, 0.5),
    "Meet due dates": Weights(0, 0.5, 0.5),
    "Finish early": Weights(0.5, 0, 0.5),
}
OWN_WEIGHTS = "Own weights"


@dataclass(frozen=True, slots=True)
class Period:
    begin: Moment
    end: Moment


@dataclass(frozen=True, slots=True)
class Shift:
    """Days count from Monday = 0, times in minutes after midnight. An end not after the begin is on the next day."""

    days: tuple[int, ...]
    begin: int
    end: int


@dataclass(frozen=True, slots=True)
class Calendar:
    name: str
    shifts: tuple[Shift, ...] = ()
    closed: tuple[Period, ...] = ()
    overtime: tuple[Period, ...] = ()


@dataclass(frozen=True, slots=True)
class OperationType:
    name: str
    pausable: bool = True


@dataclass(frozen=True, slots=True)
class Machine:
    name: str
    time_per_unit: Mapping[str, float] = field(default_factory=dict)
    calendar: str | None = None
    down: tuple[Period, ...] = ()


@dataclass(frozen=True, slots=True)
class Changeover:
    from_type: str
    to_type: str
    time: float
    machine: str | None = None


@dataclass(frozen=True, slots=True)
class Pin:
    machine: str
    start: Moment | None = None


@dataclass(frozen=True, slots=True)
class Actual:
    """What really happened. Without an end the operation is still running."""

    machine: str
    start: Moment
    end: Moment | None = None


@dataclass(frozen=True, slots=True)
class Operation:
    type: str
    machines: tuple[str, ...] | None = None
    time_per_unit: Mapping[str, float] = field(default_factory=dict)
    quantity: float | None = None
    per_product: float = 1
    setup_before: float = 0
    setup_after: float = 0
    min_lead: float = 0
    max_lead: float | None = None
    pin: Pin | None = None
    actual: Actual | None = None
    setting_up_on: str | None = None
    """The machine on which its set-up was already under way at "now"."""

    def units(self, job_quantity: float | None) -> float:
        """How many it works on, in a job of that quantity."""
        return (job_quantity or 0) * self.per_product if self.quantity is None else self.quantity


@dataclass(frozen=True, slots=True)
class Product:
    name: str
    operations: tuple[Operation, ...] = ()


@dataclass(frozen=True, slots=True)
class Job:
    """A job holds its operations in full, also when they are a copy of its product's routing."""

    name: str
    quantity: float | None = 1
    operations: tuple[Operation, ...] = ()
    due: Moment | None = None
    release: Moment | None = None
    priority: float = 1
    product: str | None = None


@dataclass(frozen=True, slots=True)
class Problem:
    name: str = ""
    time_unit: str = "minutes"
    start: datetime | None = None
    weights: Weights = Weights()
    calendars: tuple[Calendar, ...] = ()
    types: tuple[OperationType, ...] = ()
    machines: tuple[Machine, ...] = ()
    changeovers: tuple[Changeover, ...] = ()
    products: tuple[Product, ...] = ()
    jobs: tuple[Job, ...] = ()
    now: Moment | None = None

    @property
    def operation_count(self) -> int:
        return sum(len(job.operations) for job in self.jobs)

    def type_names(self) -> list[str]:
        """Listed types first, then those that are only used."""
        names = [kind.name for kind in self.types]
        names += [name for machine in self.machines for name in machine.time_per_unit]
        names += [operation.type for product in self.products for operation in product.operations]
        names += [operation.type for job in self.jobs for operation in job.operations]
        return [name for name in dict.fromkeys(names) if name]
