"""The fault "limits". The CPU clock is a mock, so that no test is timed."""

import time
from dataclasses import replace

import pytest

import fairsuite as fs
from fairsuite.differential import Answer, Scope, replay
from fairsuite.differential.campaign import findings
from fairsuite.differential.campaign.failures import Failure
from fairsuite.differential.campaign.plan import Plan
from fairsuite.differential.generators import households
from fairsuite.differential.solvers import limits
from fairsuite.differential.solvers.adapter import Conditions
from fairsuite.differential.solvers.built_in import BuiltIn
from fairsuite.differential.solvers.harness import Harness
from fairsuite.formats.stored.documents import read_json

EDGE = fs.Instance.from_edges([("a", "b")], "vc")
WITNESS = Answer("feasible", ("a", "b"))


class Solver:
    """It works in steps of a tenth of a CPU second, and has a witness after `needed` seconds."""

    def __init__(self, needed=0.0, overrun=0.0, cpu_share=1.0):
        self.needed = needed
        self.overrun = overrun
        self.cpu_share = cpu_share
        self.cpu = 0.0
        self.clock = 0.0

    def __call__(self, time_limit, stop=None, on_progress=None):
        began = self.cpu
        deadline = self.clock + time_limit
        while self.cpu - began < self.needed and self.clock < deadline and not (stop and stop.is_set()):
            self.cpu += 0.1
            self.clock += 0.1 / self.cpu_share
        answer = WITNESS if self.cpu - began >= self.needed else Answer("unknown")
        self.cpu += self.overrun
        self.clock += self.overrun / self.cpu_share
        return answer


def site_of_fault(monkeypatch, solver, instance=EDGE, by_stop=False):
    monkeypatch.setattr(limits.time, "process_time", lambda: solver.cpu)
    monkeypatch.setattr(limits.time, "monotonic", lambda: solver.clock)
    answer = limits.timed_answer(solver, instance, 0.5, owes_witness=True, by_stop=by_stop)
    monkeypatch.undo()
    assert (answer.status == "limits") == bool(answer.site)
    return answer.site


@pytest.mark.parametrize("by_stop", [False, True])
@pytest.mark.parametrize("cpu_share", [1, 0.2])
@pytest.mark.parametrize(
    ("behavior", "site"),
    [
        ({}, ""),
        ({"overrun": 1}, ""),
        ({"overrun": 3}, "overrun"),
        ({"needed": 2}, ""),
        ({"needed": 4}, "no-witness"),
    ],
)
def test_a_busy_machine_does_not_change_the_verdict(monkeypatch, by_stop, cpu_share, behavior, site):
    assert site_of_fault(monkeypatch, Solver(**behavior, cpu_share=cpu_share), by_stop=by_stop) == site


def test_a_solver_that_ignores_the_stop_event_overruns(monkeypatch):
    class Deaf(Solver):
        def __call__(self, time_limit, **others):
            return super().__call__(time_limit)

    assert site_of_fault(monkeypatch, Deaf(needed=2.9), EDGE.with_rule(fs.Bounds(max_size=1))) == ""
    assert site_of_fault(monkeypatch, Deaf(needed=2.9), by_stop=True) == "overrun"


def test_a_starved_solver_is_not_blamed(monkeypatch):
    assert site_of_fault(monkeypatch, Solver(needed=2, cpu_share=0.01)) == ""


def test_no_witness_is_owed_unless_everyone_will_do(monkeypatch):
    assert site_of_fault(monkeypatch, Solver(needed=4), EDGE.with_rule(fs.Bounds(max_size=1))) == ""


class Endless(BuiltIn):
    def answer(self, instance, conditions):
        limits._KILL_FACTOR = 0.02
        return limits.timed_answer(self.spin, instance, conditions.seconds)

    def spin(self, time_limit):
        while True:
            time.process_time()


@pytest.mark.skipif(limits.KILLED is None, reason="this system has no timer on CPU time")
def test_a_solver_that_never_returns_is_killed_for_an_overrun():
    with Harness() as harness:
        answer = harness.ask(Endless("auto"), EDGE, Conditions(0.05, is_timed=True))
    assert (answer.status, answer.site) == ("limits", "overrun")


class Overrunning:
    def ask(self, solver, instance, conditions):
        is_late = conditions.is_timed and instance.graph.n >= 10
        answer = Answer("limits", note="late", site="overrun") if is_late else Answer("unknown")
        return replace(answer, solver=solver.name)


def test_a_broken_limit_is_shrunk_saved_as_version_3_and_replayed(monkeypatch, tmp_path):
    monkeypatch.setattr(households, "_SIZES", (200,))
    plan = Plan.of(0, Scope(problems=["vc"], rules=["bounds"], limits=True), [BuiltIn("auto")])
    trials = [plan.run(index, Overrunning()) for index in range(30)]
    assert [index for index, trial in enumerate(trials) if trial.examined[0][1].faults] == [1, 26]
    case, comparison = trials[1].examined[0]
    failure = Failure.of(1, trials[1], case, comparison, comparison.faults[0])
    failure = failure.shrunk_further(plan, Overrunning(), deadline=float("inf"))
    assert failure.name == "auto-limits-vc-bounds-overrun"
    assert 10 <= failure.case.instance.graph.n <= 12
    findings.save(failure, tmp_path)
    assert read_json(tmp_path / f"{failure.name}.record.json")["format"] == "fairsuite-finding/3"
    assert replay(tmp_path)[failure.name].passed
