"""Lagrangian relaxation of the rule: the master's sums, and the bounds that priced problems give."""

import itertools
import random
from array import array

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.engine.lagrangian import Master
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.presolve.reduction import presolve
from fairsuite.engine.search import Prices, Search
from fairsuite.engine.techniques import subproblems
from fairsuite.engine.techniques.subproblems import _Priced
from tests.engine.support import context, fair_solutions, marked, search_of, small_instances


def star_and_bystanders():
    """The center is a's only vertex, and a may have a quarter of a cover."""
    graph = nx.star_graph(5)
    graph.add_nodes_from([6, 7])
    return fs.Instance.from_networkx(
        graph, "vc", fs.Bounds(at_most={"a": "25%"}), color_by=lambda v: "b" if v else "a"
    )


def test_a_price_makes_the_vertices_of_its_color_dearer():
    search = search_of(star_and_bystanders())
    weights = Master(search, "test", search.core).weights(Prices(2, array("q", [7, 0, -1])))
    assert [*weights] == [8, 1, 1, 1, 1, 1, 1, 1]


def test_the_master_finds_prices_that_prove_more_than_the_plain_optimum():
    search = search_of(star_and_bystanders())
    core = search.core
    master = Master(search, "test", core)
    covers = [
        chosen for chosen in map(bytearray, itertools.product([0, 1], repeat=8)) if core.is_solution(chosen)
    ]
    floors = []
    while (prices := master.propose()) is not None:
        weights = master.weights(prices)
        least, cheapest = min((sum(map(int.__mul__, weights, chosen)), chosen) for chosen in covers)
        master.prove(prices, least)
        master.add(prices, cheapest)
        floors.append(search.floor)
    assert (floors[0], floors[-1]) == (1, 4)
    mix = master.mix()
    assert all(mix[0] + mix[leaf] > 0.999 for leaf in range(1, 6))


def test_a_priced_problem_proves_just_the_least_priced_weight_of_any_solution():
    """Presolve comes first, so that there are taken vertices and padding, which a negative price buys."""
    rng = random.Random(1)
    for instance in small_instances(120, 7):
        search = search_of(instance)
        whole = search.core
        limits = whole.fairness.limits
        if max(whole.weights) > 10**6:
            continue
        reduction = presolve(whole, context(["peel"]), marked(whole.n, {0}))
        inner = Search(reduction.core, search.context)
        master = Master(inner, "test", inner.core)
        prices = Prices(rng.randint(1, 3), array("q", [rng.randint(-5, 5) for _ in range(limits.colors + 1)]))
        problem = _Priced(master, prices)
        for _ in problem.advance(10**9):
            pass
        taken = reduction.lift(bytearray(inner.core.n))
        least = min(
            prices.scale * sum(map(int.__mul__, whole.weights, chosen))
            + sum(map(int.__mul__, prices.per_color, limits.by_color(whole.counts(chosen))))
            for chosen in map(bytearray, itertools.product([0, 1], repeat=whole.n))
            if all(map(int.__le__, taken, chosen)) and whole.is_solution(chosen)
        )
        assert master.proofs[-1] == (prices, least)


def test_prices_alone_never_prove_too_much_and_mostly_enough():
    tight = 0
    for instance in small_instances(100):
        optimum = min((weight for _, weight in fair_solutions(instance)), default=None)
        if optimum is not None:
            search = search_of(instance)
            for _ in itertools.islice(subproblems.steps(search, 0), 300):
                pass
            assert search.floor <= optimum <= search.ceiling + 1
            tight += search.floor == optimum
    assert tight > 40


@pytest.mark.parametrize("technique", ["subproblems", "tables", "large_bound"])
def test_one_cost_near_the_limit_overflows_no_price(technique):
    graph = nx.gnm_random_graph(24, 40, seed=1)
    graph.add_edges_from([(24, 25), (25, 26), (26, 24), (24, 0), (25, 1), (26, 2)])
    costs = {v: 1 + v % 3 if v < 24 else 33 * 10**13 + v for v in graph}
    instance = fs.Instance.from_networkx(
        graph, "fvs", fs.Proportional(0.9, 1.1), color_by=lambda v: v % 3, cost_by=costs
    )
    result = fs.solve(instance, technique=technique, parameters=Parameters(forced_work_per_edge=300_000))
    assert result.lower_bound <= fs.solve(instance, technique="lp_search").cost <= result.cost
