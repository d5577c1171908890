"""Applies one change to every operation of a problem."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from flexshop_gui.shop.problem import Job, Operation, Problem, Product

_Owner = TypeVar("_Owner", Job, Product)


def with_each_operation(problem: Problem, change: Callable[[Operation], Operation]) -> Problem:
    """Covers routings and jobs alike, so that no job comes to depart. What is unchanged stays shared."""
    done: dict[int, Operation] = {}

    def changed(operation: Operation) -> Operation:
        if id(operation) not in done:
            done[id(operation)] = change(operation)
        return done[id(operation)]

    def rewritten(owner: _Owner) -> _Owner:
        operations = tuple(map(changed, owner.operations))
        return owner if operations == owner.operations else replace(owner, operations=operations)

    return replace(
        problem,
        products=tuple(rewritten(product) for product in problem.products),
        jobs=tuple(rewritten(job) for job in problem.jobs),
    )
