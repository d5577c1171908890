"""The exact method: a short run of the hybrid GA, then HiGHS in a process that can be ended at any moment."""

import pickle
import subprocess
import threading
from dataclasses import replace
from queue import Empty, SimpleQueue

from flexshop_gui.shop.checker import TOLERANCE, checked_plan
from flexshop_gui.shop.clock import number_text
from flexshop_gui.shop.faults import NoPlanError
from flexshop_gui.shop.plan import Plan
from flexshop_gui.solvers.child_process import end_child, start_child
from flexshop_gui.solvers.methods import METHODS
from flexshop_gui.solvers.milp.findings import Finding, is_better
from flexshop_gui.solvers.milp.size import why_too_large
from flexshop_gui.solvers.task import Outcome, Task, Update

HYBRID_ROUNDS = 3
"""For the starting plan, where no clock may be used."""
_HYBRID_SHARE = 0.25
_HYBRID_SECONDS_PER_PAIR = 0.001
_POLL_INTERVAL = 0.05


def search(task: Task) -> Outcome:
    if reason := why_too_large(task.shop):
        raise NoPlanError(
            f"{reason} No plan can have an objective below {number_text(task.bound)};"
            f" the {METHODS['hybrid'].title} shows how near to that its plan comes.",
            proved=False,
        )
    child = start_child("milp.child")  # It loads PuLP while the hybrid GA runs.
    try:
        best = _starting_plan(task)
        if best and best.figures.objective <= task.bound + TOLERANCE / 10 and not best.figures.lead_excess:
            return Outcome(best.placements, best.figures.objective)
        return _follow(task, child, best)
    finally:
        end_child(child)


def _starting_plan(task: Task) -> Plan | None:
    limit, rounds = task.settings.time_limit, task.settings.iterations
    if rounds is None and limit is None:
        rounds = HYBRID_ROUNDS
    if limit is not None:
        limit *= _HYBRID_SHARE
        if rounds is None:
            limit = min(limit, max(0.05, _HYBRID_SECONDS_PER_PAIR * len(task.shop.steps) ** 2))

    def report(update: Update) -> None:
        task.report(replace(update, mean=None, fraction=None, message="Finding a plan to start from"))

    settings = replace(task.settings, method="hybrid", time_limit=limit, iterations=rounds)
    try:
        outcome = METHODS["hybrid"].load()(replace(task, settings=settings, report=report))
    except NoPlanError as error:
        if error.proved:
            raise
        return None
    return checked_plan(task.shop, outcome.placements)


def _follow(task: Task, child: subprocess.Popen[bytes], best: Plan | None) -> Outcome:
    findings: SimpleQueue[Finding] = SimpleQueue()
    request = pickle.dumps((task.shop.problem, best.placements if best else None))
    listener = threading.Thread(target=_converse, args=(child, request, findings), name="MILP listener", daemon=True)
    listener.start()
    bound, finding = task.bound, Finding()
    try:
        while not (finding.proved or (task.is_over and findings.empty())):
            task.report(_update(best, bound))
            try:
                finding = findings.get(timeout=_POLL_INTERVAL)
            except Empty:
                continue
            if finding.failure is not None:
                if best is None:
                    raise NoPlanError(f"No plan was found: the MILP solver failed ({finding.failure}).", proved=False)
                task.report(replace(_update(best, bound), message=f"The MILP solver failed ({finding.failure})"))
                break
            bound = max(bound, finding.bound)
            if finding.placements and is_better(plan := checked_plan(task.shop, finding.placements), best):
                best = plan
    finally:
        child.kill()
        listener.join()
    if best is None:
        raise _no_plan(task, finding.proved)
    return Outcome(best.placements, best.figures.objective if finding.proved else bound)


def _update(best: Plan | None, bound: float) -> Update:
    if best is None:
        return Update(bound=bound, message="Looking for a first plan")
    return Update(best.figures.objective, None, bound, lambda: best.placements, message="Proving the optimum")


def _converse(child: subprocess.Popen[bytes], request: bytes, findings: SimpleQueue[Finding]) -> None:
    assert child.stdin is not None
    assert child.stdout is not None
    try:
        child.stdin.write(request)
        child.stdin.flush()
        while True:
            findings.put(pickle.load(child.stdout))
    except (OSError, EOFError, pickle.UnpicklingError):
        findings.put(Finding(failure="its process ended early, perhaps for lack of memory"))


def _no_plan(task: Task, proved: bool) -> NoPlanError:
    if proved:
        return NoPlanError("No plan exists.", proved=True)
    return NoPlanError("No plan was found in time. One may still exist: allow more time.", proved=False)
