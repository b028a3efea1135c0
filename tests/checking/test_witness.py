import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fairsuite as fs
from fairsuite.checking.problems import checks_for
from tests.support import instances


@given(instances(), st.randoms(use_true_random=True))
def test_the_verdict_is_networkx_s_and_names_what_really_remains(instance, rng):
    chosen = [name for name in instance.graph.names if rng.random() < 0.3]
    rest = nx.Graph([*instance.graph.edges(), *((v, v) for v in instance.graph.loops)])
    rest.remove_nodes_from(chosen)
    verdict = fs.verify(instance.with_rule(fs.Bounds()), chosen)
    assert bool(verdict) == (not rest.edges if instance.problem == "vc" else not nx.cycle_basis(rest))
    for violation in verdict.violations:
        assert all(rest.has_edge(u, v) for u, v in nx.utils.pairwise(violation.subject, cyclic=True))
        assert violation.kind == "edge" or len(set(violation.subject)) == len(violation.subject) != 2


@pytest.mark.parametrize(
    ("rule", "solution", "message"),
    [
        (fs.Exact({"x": 2, "y": 1}), "ac", "color 'x' has 1, but the rule needs at least 2"),
        (fs.Bounds(at_most={"y": 0}), "ac", "color 'y' has 1, but the rule allows at most 0"),
        (
            fs.Relaxed({"x": 1, "y": 1}, 0, 2),
            "abc",
            "the solution has 3 vertices, but the rule allows at most 2",
        ),
        (fs.Proportional(1, "inf"), "ab", "color 'y' has 0, but the rule needs at least 1"),
        (fs.Proportional(), "abc", "valid"),
        (None, "aa", "'a' is listed twice"),
        (None, "az", "'z' is not a vertex of the graph"),
    ],
)
def test_the_verdict_says_what_is_violated(rule, solution, message):
    instance = fs.Instance.from_edges([("a", "b")], "vc", rule, colors={"a": "x", "b": "x", "c": "y"})
    assert str(fs.verify(instance, list(solution))) == message


@given(instances(problem="oct"), st.randoms(use_true_random=True))
def test_an_odd_cycle_is_named_exactly_if_the_rest_is_not_bipartite(instance, rng):
    chosen = [name for name in instance.graph.names if rng.random() < 0.2]
    rest = nx.Graph([*instance.graph.edges(), *((v, v) for v in instance.graph.loops)])
    rest.remove_nodes_from(chosen)
    verdict = fs.verify(instance.with_rule(fs.Bounds()), chosen)
    assert bool(verdict) == nx.is_bipartite(rest)
    for violation in verdict.violations:
        assert all(rest.has_edge(u, v) for u, v in nx.utils.pairwise(violation.subject, cyclic=True))
        assert len(set(violation.subject)) == len(violation.subject)
        assert len(violation.subject) % 2
        assert violation.message.startswith("the odd cycle")


@pytest.mark.parametrize(
    ("solution", "message"),
    [
        ("ab", "valid"),
        ("b", "the required vertex 'a' is missing"),
        ("abcd", "the forbidden vertex 'c' is in the solution, like 1 more"),
    ],
)
def test_pins_are_checked(solution, message):
    instance = fs.Instance.from_edges([("a", "b"), ("b", "c"), ("b", "d")], "vc").replace(
        required=[0], forbidden=[2, 3]
    )
    assert str(fs.verify(instance, list(solution))) == message


def test_a_problem_without_its_module_is_refused(monkeypatch):
    monkeypatch.setattr(fs.Problem, "module_in", lambda problem, package: None)
    with pytest.raises(fs.InputError, match="does not know the problem vc"):
        checks_for.__wrapped__(fs.Problem.VC)


def test_the_empty_set_is_proportional():
    assert fs.verify(fs.Instance.from_edges([("a", "b")], "fvs", fs.Proportional(), colors=str), [])


def test_a_missing_solution_is_an_error_and_not_an_empty_set():
    with pytest.raises(fs.InputError, match="collection of vertices"):
        fs.verify(fs.Instance.from_edges([], "vc"), None)
