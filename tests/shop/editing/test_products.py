from dataclasses import replace

import pytest

from flexshop_gui.shop.editing.products import departs, following, job_from_product, with_product_from_job, with_routing
from flexshop_gui.shop.faults import InputError
from flexshop_gui.shop.problem import Actual, Job, Operation, Pin, Problem, Product

CUT, WELD, PAINT = Operation("Cut"), Operation("Weld"), Operation("Paint")
PIN, DONE = Pin("Robot", 5), Actual("Saw", 0, 1)


def shop(*operations):
    return Problem(products=(Product("Frame", (CUT, WELD, CUT)),), jobs=(Job("A", 1, operations, product="Frame"),))


def test_a_new_job_is_a_product_a_quantity_and_a_due_date():
    assert job_from_product(shop(), "Frame", "B", 4, 9) == Job("B", 4, (CUT, WELD, CUT), due=9, product="Frame")
    with pytest.raises(InputError, match="no product called Door"):
        job_from_product(shop(), "Door", "B", 4, None)


@pytest.mark.parametrize(
    ("routing", "pinned"),
    [
        ((WELD, CUT), 1),
        ((PAINT, CUT, WELD, CUT), 3),
        ((CUT, WELD, replace(CUT, setup_before=3), PAINT), 2),
        ((CUT, WELD, PAINT), 2),
        ((CUT, CUT, WELD), 1),
        ((CUT, WELD), None),
    ],
)
def test_a_pin_stays_with_its_step_when_the_routing_changes(routing, pinned):
    changed = with_routing(shop(CUT, WELD, replace(CUT, pin=PIN)), 0, routing)
    assert not departs(changed, changed.jobs[0])
    assert [step.pin for step in changed.jobs[0].operations] == [
        PIN if n == pinned else None for n in range(len(routing))
    ]


def test_progress_is_kept_and_a_job_departs_rather_than_losing_it():
    problem = shop(replace(CUT, actual=DONE), WELD, CUT)
    assert with_routing(problem, 0, (CUT, PAINT)).jobs[0].operations == (replace(CUT, actual=DONE), PAINT)
    for routing in ((WELD, CUT), (PAINT, CUT, WELD, CUT)):
        changed = with_routing(problem, 0, routing)
        assert changed.jobs == problem.jobs
        assert departs(changed, changed.jobs[0])
        with pytest.raises(InputError, match="A has steps that have started"):
            following(changed.jobs[0], changed.products[0])


def test_a_job_that_departs_is_left_alone_and_can_become_a_product():
    problem = shop(replace(WELD, pin=PIN))
    assert with_routing(problem, 0, (PAINT,)).jobs == problem.jobs
    assert with_product_from_job(problem, 0, "Bracket").products[1] == Product("Bracket", (WELD,))
    with pytest.raises(InputError, match="already a product"):
        with_product_from_job(problem, 0, "Frame")
