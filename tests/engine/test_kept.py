"""The search on bit sets for what a solution keeps, and the first witness under tight caps."""

import itertools
import random
from array import array

import networkx as nx
import pytest
from hypothesis import given, settings

import fairsuite as fs
from fairsuite.engine.core import Core
from fairsuite.engine.kept.tree import KeptSetTree
from fairsuite.engine.search import Prices, Search
from fairsuite.engine.techniques import clique_search
from tests.engine.support import context, instances
from tests.support import assert_agrees_with_brute

GRAPH_PROBLEMS = ["vc", "fvs", "oct"]


def best_gain(core, gains, **parameters):
    """The most that a kept set gains, or None if there is none, and the nodes that it took."""
    tree = KeptSetTree(core, context(**parameters))
    best = None
    tree.demand([(gains, 0)])
    while (chosen := tree.explore(10**12)) is not None:
        assert core.is_solution(chosen)
        best = sum(
            gain for gain, is_taken, may in zip(gains, chosen, core.choosable, strict=True) if may > is_taken
        )
        tree.demand([(gains, best + 1)])
    return best, tree.nodes


@pytest.mark.parametrize("problem", GRAPH_PROBLEMS)
def test_the_heaviest_kept_set_is_that_of_exhaustive_search(problem):
    for seed in range(40):
        rng = random.Random(seed)
        graph = nx.gnp_random_graph(10, rng.uniform(0.2, 0.9), seed)
        barred = rng.sample(range(10), seed % 4)
        core = Core.of(fs.Instance.from_networkx(graph, problem, forbidden=barred))
        gains = array("q", [rng.randint(0, 1 + 8 * (seed % 2)) for _ in graph])
        truth = [
            sum(gains[v] for v in graph if not taken[v] and v not in barred)
            for taken in itertools.product([0, 1], repeat=10)
            if not any(taken[v] for v in barred) and core.is_solution(bytearray(taken))
        ]
        assert best_gain(core, gains, reordering_branches=1)[0] == max(truth, default=None)


@pytest.mark.parametrize("problem", GRAPH_PROBLEMS)
def test_sets_of_several_words_give_the_optimum_of_branch_and_cut(problem):
    graph = nx.complement(nx.gnm_random_graph(66, 150, seed=1))
    costs = {v: 1 + v % 3 for v in graph}
    instance = fs.Instance.from_networkx(graph, problem, cost_by=costs)
    core = Core.of(instance)
    gain, _ = best_gain(core, core.weights)
    assert sum(costs.values()) - gain == fs.solve(instance, clique_search=False, threads=1).lower_bound


@pytest.mark.parametrize(("problem", "per_clique"), [("vc", 1), ("fvs", 2), ("oct", 2)])
def test_cliques_settle_the_root_of_disjoint_cliques(problem, per_clique):
    core = Core.of(fs.Instance.from_networkx(nx.caveman_graph(12, 6), problem))
    tree = KeptSetTree(core, context())
    tree.demand([(core.weights, 12 * per_clique + 1)])
    assert tree.explore(10**9) is None
    assert (tree.is_done, tree.nodes) == (True, 0)


def test_propagation_settles_a_five_cycle_which_cliques_alone_do_not():
    core = Core.of(fs.Instance.from_networkx(nx.cycle_graph(5), "vc"))
    tree = KeptSetTree(core, context())
    tree.demand([(core.weights, 3)])
    assert tree.explore(10**9) is None
    assert (tree.is_done, tree.nodes) == (True, 0)


@settings(max_examples=250)
@given(instances(10, GRAPH_PROBLEMS))
def test_the_clique_search_agrees_with_exhaustive_search(instance):
    for presolve in (True, False):
        assert_agrees_with_brute(instance, fs.solve(instance, technique="clique_search", presolve=presolve))


@pytest.mark.parametrize("problem", GRAPH_PROBLEMS)
def test_no_prices_make_the_search_miss_the_optimum(problem):
    for seed in range(25):
        rng = random.Random(seed)
        graph = nx.gnp_random_graph(10, 0.45, seed)
        colors = {v: [v % 2, *["x"] * (seed % 3 == 0 and v < 5)] for v in graph}
        costs = {v: rng.randint(1, 9) for v in graph}
        rule = fs.Proportional(0.8, 1.2)
        instance = fs.Instance.from_networkx(graph, problem, rule, color_by=colors, cost_by=costs)
        search = Search(Core.of(instance), context())
        entries = search.core.fairness.limits.colors + 1
        search.prices = Prices(2, array("q", [rng.randint(-9, 9) for _ in range(entries)]))
        list(clique_search.steps(search, 0))
        assert search.floor == fs.solve(instance, "brute").lower_bound


@pytest.mark.parametrize(("cap", "is_feasible"), [(6, True), (5, False)])
def test_the_capped_vertices_alone_decide_whether_there_is_a_solution(cap, is_feasible):
    """The Petersen graph, which needs 6, is the capped color, and hangs on a larger graph."""
    graph = nx.disjoint_union(nx.petersen_graph(), nx.gnp_random_graph(30, 0.3, seed=1))
    graph.add_edges_from((v, 10 + v) for v in range(10))
    rule = fs.Bounds(at_most={"capped": cap})
    instance = fs.Instance.from_networkx(graph, "vc", rule, color_by=lambda v: "capped" if v < 10 else "free")
    result = fs.solve(instance, technique="capped_part", presolve=False, local_search=False)
    if is_feasible:
        assert result.size < 36
    else:
        assert (result.status, result.stats["bound_by"]) == ("infeasible", "capped_part")
