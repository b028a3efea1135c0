import math
import random

import highspy
import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.model.costs import Costs
from fairsuite.model.quota import Quota
from fairsuite.model.run import Run
from fairsuite.oracles import ilp
from fairsuite.oracles.ilp import backends, objective
from fairsuite.oracles.ilp.program import Program
from fairsuite.oracles.ilp.search import Search
from fairsuite.running.conclusion import conclude
from tests.support import assert_agrees_with_brute, random_instance

BACKENDS = ilp.CHOICES["backend"]
needs_cbc = pytest.mark.skipif("cbc" not in BACKENDS, reason="cbc is not installed")


@pytest.fixture(autouse=True)
def fresh_scheduler():
    """These tests call the back end in this thread, where an earlier test may have fixed HiGHS's threads."""
    highspy.Highs.resetGlobalScheduler(True)


def cover_program(graph):
    instance = fs.Instance.from_networkx(graph, "vc")
    program = Program(instance, Quota.of(instance))
    objective.Objective(program, [1] * instance.graph.n)
    program.hit(instance.graph.edges())
    return program


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_path_for_large_instances_agrees_with_exhaustive_search(backend):
    rng = random.Random(3)
    for _ in range(40):
        instance = random_instance(rng, 10, ilp.PROBLEMS, costs=True, pins=True, exempt=True)
        run = Run(weights=instance.weights)
        Search(instance, run, backend, "lazy", tiny=False).settle()
        assert_agrees_with_brute(instance, conclude(instance, run, "ilp", 0, "gave up"))


def test_every_digit_keeps_the_optimum_and_gives_a_true_bound(monkeypatch):
    monkeypatch.setattr(objective, "_MOST_IN_A_ROW", 1)
    rng = random.Random(4)
    for _ in range(20):
        plain = random_instance(rng, 9, ilp.PROBLEMS, pins=True)
        instance = plain.replace(
            costs=Costs.of([rng.randrange(64) for _ in plain.graph.names], plain.graph.names)
        )
        assert_agrees_with_brute(instance, fs.solve(instance, "ilp"))


def test_the_back_end_sees_only_small_coefficients(monkeypatch):
    largest = []

    def watched(program, run, listen):
        outcome = backends.solve_with_highs(program, run, listen)
        model = program.problem.solverModel.getLp()
        largest.append(max(map(abs, [*model.col_cost_, *model.a_matrix_.value_, *model.col_upper_])))
        return outcome

    monkeypatch.setitem(backends.BACKENDS, "highs", watched)
    plain = fs.Instance.from_edges(["ab", "bc", "ca"], "vc")
    costs = Costs.of([10**14 + 2, 10**14 + 1, 10**14], plain.graph.names)
    assert fs.solve(plain.replace(costs=costs), "ilp").solution == ("b", "c")
    assert max(largest) <= 50_000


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
    assert backends.BACKENDS[backend](program, Run(), None) == backends.Outcome(None, math.inf)


def test_highs_at_its_time_limit_is_not_optimal():
    outcome = backends.solve_with_highs(
        cover_program(nx.random_regular_graph(8, 300, seed=1)), Run(0.2), None
    )
    assert not outcome.optimal
    assert outcome.bound < (300 if outcome.chosen is None else len(outcome.chosen))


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
    assert backends.read_cbc_log(log, program, in_time=False) == backends.Outcome()


@needs_cbc
def test_cbc_with_hardly_any_time_does_not_say_infeasible():
    for limit in (0.001, 0.01, 0.015):
        outcome = backends.solve_with_cbc(cover_program(nx.karate_club_graph()), Run(limit), None)
        assert outcome.bound == 14


@needs_cbc
def test_cbc_reports_between_its_rounds(monkeypatch):
    monkeypatch.setattr(backends, "_CBC_FIRST_NODES", 1)

    def stop(outcome):
        assert 0 < outcome.bound < len(outcome.chosen)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        backends.solve_with_cbc(cover_program(nx.random_regular_graph(6, 110, seed=1)), Run(), stop)


def test_an_optimum_that_fails_in_exact_arithmetic_is_withheld(monkeypatch):
    monkeypatch.setitem(backends.BACKENDS, "highs", lambda *_: backends.Outcome(set(), 0, optimal=True))
    with pytest.raises(fs.SolverError, match="exact arithmetic"):
        fs.solve(fs.Instance.from_edges(["ab"], "vc"), "ilp")


def test_a_no_at_a_later_digit_does_not_make_the_witness_optimal(monkeypatch):
    answers = iter([backends.solve_with_highs, lambda *_: backends.Outcome(bound=math.inf)])
    monkeypatch.setitem(backends.BACKENDS, "highs", lambda *arguments: next(answers)(*arguments))
    plain = fs.Instance.from_edges([(0, 1)], "vc")
    with pytest.raises(fs.SolverError, match="lower bound"):
        fs.solve(plain.replace(costs=Costs.of([10**14 + 2, 10**14 + 1], [0, 1])), "ilp")
