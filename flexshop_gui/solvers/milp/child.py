"""The process in which HiGHS runs. It reads a problem and a plan, and writes Findings until it is done or ended."""

import pickle
import sys

from flexshop_gui.shop.checker import checked_plan
from flexshop_gui.shop.resolved import Shop
from flexshop_gui.solvers.milp.conflict import narrowing_causes
from flexshop_gui.solvers.milp.findings import Finding
from flexshop_gui.solvers.milp.proof import Proof


def main() -> None:
    try:
        problem, placements = pickle.load(sys.stdin.buffer)
        shop = Shop(problem)
        proof = Proof(shop, None if placements is None else checked_plan(shop, placements), _tell)
        proof.run()
        if proof.best is None:
            for cause in narrowing_causes(shop):
                _tell(Finding(cause=cause))
    except Exception as error:
        _tell(Finding(failure=str(error) or type(error).__name__))
    else:
        _tell(Finding(proved=True))


def _tell(finding: Finding) -> None:
    pickle.dump(finding, sys.stdout.buffer)
    sys.stdout.buffer.flush()
