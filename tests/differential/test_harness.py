"""Work that runs within the solvers' worker loses no crash and no hang."""

import os
import time
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pytest

import fairsuite as fs
from fairsuite.differential import Scope
from fairsuite.differential.campaign.plan import Plan
from fairsuite.differential.campaign.tasks import Job, close_harnesses, run_cases
from fairsuite.differential.solvers.adapter import Conditions
from fairsuite.differential.solvers.built_in import BuiltIn
from fairsuite.differential.solvers.harness import Harness


@dataclass(frozen=True)
class DiesOnce(BuiltIn):
    folder: str = ""

    def answer(self, instance, conditions):
        with Path(self.folder, "calls").open("a") as calls:
            calls.write(".")
            is_third = calls.tell() == 3
        if is_third:
            os._exit(7)
        return super().answer(instance, conditions)


class Hangs(BuiltIn):
    def answer(self, instance, conditions):
        time.sleep(60)


def ask(solver, harness):
    return harness.ask(solver, fs.Instance.from_edges([(0, 1)], "vc"), Conditions(0.01))


def test_a_crash_that_does_not_recur_is_a_finding(tmp_path):
    plan = Plan.of(0, Scope(), [DiesOnce("auto", folder=str(tmp_path))])
    try:
        batch = run_cases(Job("dies once", plan, time.time() + 60), range(20), {}, {}, 100)
    finally:
        close_harnesses("dies once")
    (failure,) = batch.failures
    assert (failure.kind, failure.index) == ("crash", batch.done[-1])
    assert "7" in failure.message


@pytest.mark.parametrize(("solver", "status"), [(BuiltIn("brute"), "optimal"), (Hangs("brute"), None)])
def test_work_that_hangs_is_handed_back(solver, status):
    with Harness() as harness:
        answer = harness.within_worker(partial(ask, solver), 30 if status else 0.3)
    assert (answer and answer.status) == status
