"""Each technique by itself, since small cases would otherwise never get past the first."""

import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairsuite as fs
from fairsuite.engine import auto
from fairsuite.engine.switches import ROWS, RULES, TECHNIQUES
from tests.support import TOLERANCES, assert_agrees_with_brute, instances

EXACT = ("all", "small_search", "tables", "branch_and_cut")
switched_off = st.sets(st.sampled_from([*RULES, *ROWS]), max_size=3).map(
    lambda names: dict.fromkeys(names, False)
)


@pytest.fixture(autouse=True)
def without_a_child(monkeypatch):
    monkeypatch.setattr(auto, "needs_child", lambda instance, options: False)


def assert_does_not_contradict(result, truth):
    if result.final:
        assert (result.status, result.lower_bound) == (truth.status, truth.lower_bound)
    elif truth.lower_bound is not None:
        assert result.lower_bound <= truth.size


@pytest.mark.parametrize("technique", EXACT)
@given(instances(11), switched_off)
def test_an_exact_technique_agrees_with_exhaustive_search(technique, instance, switches):
    assert_agrees_with_brute(instance, fs.solve(instance, technique=technique, **switches))


@pytest.mark.parametrize("technique", [name for name in TECHNIQUES if name not in EXACT])
@given(instances(11), switched_off)
def test_any_other_technique_never_contradicts_it(technique, instance, switches):
    assert_does_not_contradict(
        fs.solve(instance, technique=technique, **switches), fs.solve(instance, "brute")
    )


@settings(max_examples=150)
@given(instances(11), st.sampled_from(TECHNIQUES), st.sampled_from([1, 2]))
def test_the_whole_schedule_agrees_with_any_one_technique_off(instance, technique, threads):
    switches = {"small_search": False, technique: False}
    assert_agrees_with_brute(instance, fs.solve(instance, threads=threads, **switches))


def medium_instance(seed, problem):
    """Past exhaustive search, with groups that follow the degrees, so that the rule binds."""
    rng = random.Random(seed)
    n = rng.randint(25, 70 if problem == "vc" else 45)
    graph = (
        nx.powerlaw_cluster_graph(n, 2, 0.5, seed) if seed % 2 else nx.gnm_random_graph(n, 3 * n // 2, seed)
    )
    order = sorted(graph, key=lambda v: graph.degree(v) * rng.uniform(0.4, 1.6))
    colors = {v: 3 * position // n for position, v in enumerate(order)}
    return fs.Instance.from_networkx(
        graph, problem, fs.Proportional(*rng.choice(TOLERANCES)), color_by=colors
    )


@pytest.mark.parametrize("problem", ["vc", "fvs"])
@pytest.mark.parametrize("seed", range(10))
def test_on_larger_graphs_the_techniques_agree_with_the_ilp_oracle(seed, problem):
    instance = medium_instance(seed, problem)
    truth = fs.solve(instance, "ilp")
    for technique in TECHNIQUES[1:]:
        result = fs.solve(instance, technique=technique)
        assert_does_not_contradict(result, truth)
        assert result.final or technique not in (*EXACT, *["clique_search"] * (problem == "vc"))


@pytest.mark.parametrize(
    ("technique", "graph", "problem", "bounds"),
    [
        ("degree_bound", nx.heawood_graph(), "fvs", (4, None)),
        ("lp_bound", nx.petersen_graph(), "vc", (6, None)),
        ("lp_bound", nx.complete_graph(9), "fvs", (7, None)),
        ("local_search", nx.grid_2d_graph(8, 8), "fvs", (0, 18)),
        ("neighborhoods", nx.grid_2d_graph(5, 5), "fvs", (0, 6)),
        ("subproblems", nx.disjoint_union_all([nx.hypercube_graph(5)] * 3), "vc", (48, 48)),
    ],
)
def test_the_inexact_techniques_do_their_part(technique, graph, problem, bounds):
    result = fs.solve(fs.Instance.from_networkx(graph, problem), technique=technique, presolve=False)
    assert (result.lower_bound, result.size) == bounds


def test_one_thread_and_a_seed_give_one_answer():
    instance = fs.Instance.from_networkx(nx.random_regular_graph(3, 1500, seed=1), "fvs")
    first, again, other = (fs.solve(instance, seed=seed, threads=1) for seed in (5, 5, 6))
    assert first.status == "optimal"
    assert first.solution == again.solution != other.solution
