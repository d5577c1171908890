"""Quick proofs that a problem has no plan, each with its cause and mend."""

from flexshop_gui.shop.alone import earliest_alone
from flexshop_gui.shop.faults import NoPlanError
from flexshop_gui.shop.resolved import Shop


def refuse_if_impossible(shop: Shop) -> None:
    for job, steps in enumerate(shop.job_steps):
        for index, times in zip(steps, earliest_alone(shop, job), strict=True):
            if not times.spans and not shop.steps[index].fact:
                raise NoPlanError(f"No plan exists: {shop.label(index)} has no place in working time.", proved=True)
