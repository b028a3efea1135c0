import math
import random

import highspy
import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.model.quota import Quota
from fairsuite.model.run import Run
from fairsuite.oracles import ilp
from fairsuite.oracles.ilp import backends
from fairsuite.oracles.ilp.program import Program
from fairsuite.oracles.ilp.search import Search
from tests.support import random_instance

BACKENDS = ilp.CHOICES["backend"]
needs_cbc = pytest.mark.skipif("cbc" not in BACKENDS, reason="cbc is not installed")


@pytest.fixture(autouse=True)
def fresh_scheduler():
    """These tests call the back end in this thread, where an earlier test may have fixed HiGHS's threads."""
    highspy.Highs.resetGlobalScheduler(True)


def cover_program(graph):
    instance = fs.Instance.from_networkx(graph, "vc")
    program = Program(instance.graph, Quota.of(instance), minimizes=True)
    program.hit(instance.graph.edges())
    return program


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_path_for_large_instances_agrees_with_exhaustive_search(backend):
    rng = random.Random(3)
    for _ in range(40):
        instance, run = random_instance(rng, 10), Run()
        Search(instance, run, backend, "lazy", tiny=False).settle()
        truth = fs.solve(instance, "brute")
        assert (run.lower_bound == math.inf) == (run.witness is None) == (truth.size is None)
        if instance.minimizes and truth.size is not None:
            assert len(run.witness) == run.lower_bound == truth.size


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_limit_of_zero_holds_and_isolated_vertices_can_pad(backend):
    colors = {"hub": "a", "x": "b", "y": "b", "alone": "c"}
    rule = fs.Bounds(at_most={"a": 0}, at_least={"c": 1})
    instance = fs.Instance.from_edges([("hub", "x"), ("hub", "y")], "vc", rule, colors=colors)
    assert set(fs.solve(instance, "ilp", backend=backend).solution) == {"x", "y", "alone"}


@pytest.mark.parametrize("backend", BACKENDS)
def test_junk_values_of_an_infeasible_program_are_not_read(backend):
    program = cover_program(nx.complete_graph(3))
    program.problem += sum(program.picks) <= 1
    assert backends.BACKENDS[backend](program, Run(), None) == backends.Finding(None, math.inf)


def test_highs_at_its_time_limit_is_not_optimal():
    finding = backends.solve_with_highs(
        cover_program(nx.random_regular_graph(8, 300, seed=1)), Run(0.2), None
    )
    assert not finding.optimal
    assert finding.bound < (300 if finding.chosen is None else len(finding.chosen))


def test_highs_closes_the_gap_and_does_not_presolve():
    program = cover_program(nx.petersen_graph())
    backends.solve_with_highs(program, Run(), None)
    options = program.problem.solverModel.getOptions()
    assert (options.mip_rel_gap, options.presolve) == (0, "off")


def test_the_caller_may_use_highs_with_other_threads():
    own = highspy.Highs()
    own.silent()
    own.setOptionValue("threads", 2)
    try:
        own.minimize(own.addBinary())
        assert fs.solve(fs.Instance.from_networkx(nx.petersen_graph(), "vc"), "ilp").size == 6
    finally:
        highspy.Highs.resetGlobalScheduler(True)


@pytest.mark.parametrize(
    "log", ["\nResult - Problem proven infeasible\n", "\nPre-processing says infeasible or unbounded\n"]
)
def test_a_no_from_cbc_counts_only_if_it_had_time_to_spare(log):
    program = cover_program(nx.path_graph(2))
    assert backends.read_cbc_log(log, program, in_time=True).bound == math.inf
    assert backends.read_cbc_log(log, program, in_time=False) == backends.Finding()


@needs_cbc
def test_cbc_with_hardly_any_time_does_not_say_infeasible():
    for limit in (0.001, 0.01, 0.015):
        finding = backends.solve_with_cbc(cover_program(nx.karate_club_graph()), Run(limit), None)
        assert finding.bound == 14


@needs_cbc
def test_cbc_reports_between_its_rounds(monkeypatch):
    monkeypatch.setattr(backends, "_CBC_FIRST_NODES", 1)

    def stop(finding):
        assert 0 < finding.bound < len(finding.chosen)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        backends.solve_with_cbc(cover_program(nx.random_regular_graph(6, 110, seed=1)), Run(), stop)


def test_an_optimum_that_fails_in_exact_arithmetic_is_withheld(monkeypatch):
    monkeypatch.setitem(backends.BACKENDS, "highs", lambda *_: backends.Finding(set(), 0, optimal=True))
    with pytest.raises(fs.SolverError, match="exact arithmetic"):
        fs.solve(fs.Instance.from_edges(["ab"], "vc"), "ilp")
