"""Whatever name the checker accepts, its row holds for every fair solution."""

import contextlib
import itertools
import random
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.checking import thinning
from fairsuite.checking.caps import Caps
from fairsuite.checking.conclusion import RejectedError
from fairsuite.checking.covers import fair_cover
from fairsuite.checking.picks import fair_picks
from fairsuite.checking.problems import checks_for
from fairsuite.checking.rows import ModelRows
from tests.certificates.support import solutions, wide_instance
from tests.support import random_instance

LENGTHS = {
    **{kind: [1] for kind in ("lower", "upper", "sumlow", "sumhigh", "loop", "orient", "parent")},
    "sharelow": [3, 4],
    "sharehigh": [3, 4],
    "edge": [2],
    "clique": [0, 1, 3, 4],
    "cycle": [0, 1, 2, 3, 4],
    "degree": [0, 1, 2, 4, 6],
    "cost": [0],
    "search": [0, 1, 3, 5],
    "table": [0, 2, 4, 6],
}


def point_of(rows, chosen):
    graph = rows.graph
    point = Counter(
        dict(enumerate([*(v in chosen for v in range(graph.n)), len(chosen), *graph.counts(chosen)]))
    )
    forest = nx.Graph(edge for edge in graph.edges() if chosen.isdisjoint(edge))
    parent = {child: above for above, child in nx.dfs_edges(forest)}
    for e, (u, v) in enumerate(graph.edges()):
        point[rows.first_auxiliary + 2 * e] = parent.get(u) == v
        point[rows.first_auxiliary + 2 * e + 1] = parent.get(v) == u
    return point


def test_accepted_rows_cut_off_no_solution():
    rng, accepted = random.Random(0), Counter()
    for _ in range(400):
        instance = wide_instance(rng, 6)
        n, weights = instance.graph.n, instance.weights or [1] * instance.graph.n
        rows = ModelRows(instance, sum(weight for weight in weights if rng.random() < 0.8))
        points = [point_of(rows, s) for s in solutions(instance) if sum(weights[v] for v in s) <= rows.cutoff]
        for kind, _ in itertools.product([*LENGTHS, *rows.checks.ROWS], range(12)):
            length = rng.choice(LENGTHS.get(kind, [0, 1, 2, 3, 4]))
            numbers = [rng.randint(-1, 2 * n + 3 if length == 1 else n) for _ in range(length)]
            if 1 < length <= n and rng.random() < 0.5:
                numbers = rng.sample(range(n), length)
            try:
                terms, bound = rows.row(kind, numbers)
            except RejectedError:
                continue
            accepted[kind] += bool(points)
            assert all(sum(a * p[j] for j, a in terms.items()) >= bound for p in points), (kind, numbers)
    assert set(+accepted) == {
        *LENGTHS,
        *(kind for problem in fs.Problem for kind in checks_for(problem).ROWS),
    }


@pytest.mark.parametrize(
    ("problem", "width"), [*((problem, 10) for problem in fs.Problem), ("ds", 0), ("hs", 0)]
)
def test_a_table_row_has_exactly_the_least_price(problem, width, monkeypatch):
    monkeypatch.setattr(thinning, "LEAST_WIDTH", width)
    rng = random.Random(1)
    for _ in range(60):
        instance = random_instance(rng, 8, problem).with_rule(fs.Bounds())
        instance = instance.replace(graph=replace(instance.graph, loops=()))
        n = instance.graph.n
        order = rng.sample(range(n), rng.choice([n, rng.randint(0, n)]))
        prices = {v: rng.choice([0, 1, 1, 2, 7, 2**50]) for v in order}
        listed = [*prices.items(), *((n + d, 0) for d in range(len(instance.graph.sets or ())))]
        rng.shuffle(listed)
        numbers = [*itertools.chain(*listed)]
        if found := solutions(instance):
            least = min(sum(prices.get(v, 0) for v in s) for s in found)
            assert ModelRows(instance, n).row("table", numbers) == (prices, least)
        else:
            with pytest.raises(RejectedError, match="nothing is a solution"):
                ModelRows(instance, n).row("table", numbers)


@pytest.mark.parametrize("problem", ["ds", "hs"])
def test_thinned_tables_agree_with_unrolled_ones(problem, monkeypatch):
    rng = random.Random(6)
    for _ in range(60):
        graph = nx.grid_2d_graph(rng.randint(4, 9), 3)
        graph.remove_edges_from([edge for edge in graph.edges if rng.random() < 0.1])
        instance = fs.Instance.from_networkx(graph, "ds")
        nodes = range(len(graph))
        if problem == "hs":
            sets = [[v, *(u for u in instance.graph.neighbors[v] if rng.random() < 0.7)] for v in nodes]
            instance = fs.Instance.from_sets(sets, colors=dict.fromkeys(nodes, "all"))
        most = rng.choice([1, 3, 100])
        listed = []
        for v in nodes:
            listed += [v, rng.randint(most == 1, most)] if rng.random() < 0.95 else []
            listed += [len(graph) + v, 0] if problem == "hs" else []
        rows = []
        for width in (0, 99):
            monkeypatch.setattr(thinning, "LEAST_WIDTH", width)
            rows.append(ModelRows(instance, 0).row("table", listed))
        assert rows[0] == rows[1]


@pytest.mark.parametrize("problem", ["vc", "ds", "hs"])
def test_for_each_solution_one_that_is_no_worse_meets_all_exchange_rows_at_once(problem):
    rng, cut_off = random.Random(2), 0
    for _ in range(60):
        instance = random_instance(rng, 6, problem, costs=True, pins=True)
        graph, rows, accepted = instance.graph, ModelRows(instance, 0), []
        weights = instance.weights or [1] * graph.n
        for u, v in itertools.permutations(range(graph.n), 2):
            for size in range(4):
                for taken in itertools.combinations(range(graph.n), size):
                    with contextlib.suppress(RejectedError):
                        accepted.append(rows.row("exchange", [u, v, *taken]))

        def best(found, graph=graph, weights=weights):
            ranked = sorted(found, key=lambda s: -sum(weights[v] for v in s))
            return {(len(s), graph.counts(s)): sum(weights[v] for v in s) for s in ranked}

        found = solutions(instance)
        kept = [
            s for s in found if all(sum(terms.get(v, 0) for v in s) >= bound for terms, bound in accepted)
        ]
        assert best(kept) == best(found)
        cut_off += len(found) - len(kept)
    assert cut_off > 20


def test_a_search_row_is_accepted_exactly_if_no_cover_is_so_cheap():
    rng = random.Random(3)
    for seed in range(400):
        graph = nx.gnp_random_graph(rng.randint(1, 34), rng.choice([0.1, 0.2, 0.3, 0.6]), seed)
        others, most = nx.complement(graph), rng.choice([1, 3, 1000])
        costs = {v: rng.randint(1, most) for v in graph}
        nx.set_node_attributes(others, costs, "cost")
        instance = fs.Instance.from_networkx(graph, "vc", cost_by=costs.get)
        least = int((sum(costs.values()) - nx.max_weight_clique(others, "cost")[1]) / instance.costs.unit)
        order = rng.sample([*graph], len(graph))
        assert ModelRows(instance, least - 1).row("search", order) == ({}, 1)
        with pytest.raises(RejectedError, match="there is a solution"):
            ModelRows(instance, least).row("search", order)


@pytest.mark.parametrize(("problem", "search"), [("vc", fair_cover), (["ds", "hs"], fair_picks)])
def test_a_search_finds_a_fair_solution_exactly_if_there_is_one(problem, search):
    rng, seen = random.Random(4), Counter()
    for _ in range(300):
        instance = random_instance(
            rng, 9, problem, costs=True, pins=True, exempt=True, shares=rng.random() < 0.4
        )
        n, weights, found = instance.graph.n, instance.weights or [1] * instance.graph.n, solutions(instance)
        for _ in range(6):
            order = rng.sample(range(n), rng.choice([n, rng.randint(0, n)]))
            values = [sum(weights[v] for v in s) for s in found if len(s | {*order}) == n]
            cutoff = min(values, default=sum(weights)) - rng.randint(0, 1)
            cover = search(instance, cutoff, order, Caps())
            assert (cover is not None) == any(value <= cutoff for value in values)
            assert cover is None or (cover in found and sum(weights[v] for v in cover) <= cutoff)
            seen[cover is None] += 1
    assert min(seen.values()) > 300


def test_each_accepted_row_of_ties_holds_for_every_hitting_set():
    rng = random.Random(5)
    accepted = Counter()
    for _ in range(60):
        pairs = [*itertools.combinations(range(4), 2), rng.sample(range(5), 2)]
        sets = [{*pair, *rng.sample(range(2, 10), rng.choice([0, 1, 1, 1, 2]))} for pair in pairs]
        instance = fs.Instance.from_sets(sets, colors=dict.fromkeys(range(10), "all"))
        hitting = [
            chosen
            for size in range(11)
            for chosen in map(set, itertools.combinations(range(10), size))
            if not any(map(chosen.isdisjoint, instance.graph.sets))
        ]
        for slope, length in itertools.product(range(4), [1, 2, 3, 6]):
            for listed in (
                itertools.combinations_with_replacement(range(7), length) if length < 6 else [range(6)]
            ):
                with contextlib.suppress(RejectedError):
                    terms, bound = ModelRows(instance, 10).row("ties", [slope, *listed])
                    accepted[length] += 1
                    assert length == 1 or all(sum(terms.get(v, 0) for v in s) >= bound for s in hitting)
    assert accepted.keys() >= {1, 3}
    assert 2 not in accepted


def test_an_exempt_color_has_no_share():
    rule = fs.Proportional(exempt=["0"])
    rows = ModelRows(fs.Instance.from_networkx(nx.path_graph(2), "vc", rule, color_by=str), 2)
    assert rows.row("sharelow", [1, 1, 2])
    with pytest.raises(RejectedError, match="allows other shares"):
        rows.row("sharelow", [0, 1, 2])


@pytest.mark.parametrize(
    ("problem", "kind", "numbers"),
    [
        ("fvs", "cycle", [0, 1, 2]),
        ("fvs", "cycle", [0, 2, 1, 3]),
        ("fvs", "cycle", [0, 1]),
        ("fvs", "cycle", [0, 1, 0, 1]),
        ("fvs", "cycle", [0, 1, 2, -1]),
        ("fvs", "degree", []),
        ("fvs", "degree", [0, 1, 1, 0]),
        ("fvs", "degree", [0, 2]),
        ("vc", "clique", [0, 1, 2]),
        ("vc", "clique", [0, 0]),
        ("vc", "edge", [0, 2]),
        ("vc", "loop", [0]),
        ("vc", "sharelow", [0, 2, 1]),
        ("vc", "cycle", [0, 1, 2, 3]),
        ("vc", "oracle", []),
        ("vc", "cost", []),
        ("vc", "table", [0]),
        ("vc", "table", [0, 1, 0, 1]),
        ("vc", "table", [4, 1]),
        ("vc", "table", [0, 2**61]),
        ("vc", "exchange", [0, 2]),
        ("vc", "exchange", [1, 0]),
        ("vc", "exchange", [1, 0, 1, 2]),
        ("vc", "exchange", [4, 0]),
        ("oct", "cycle", [0, 1, 2, 3]),
        ("vc", "search", [0, 0]),
        ("vc", "search", [4]),
        ("vc", "search", [0, 1, 2, 3]),
        ("fvs", "search", []),
        ("oct", "degree", [0, 1]),
    ],
)
def test_false_evidence_on_a_square(problem, kind, numbers):
    with pytest.raises(RejectedError):
        ModelRows(fs.Instance.from_networkx(nx.cycle_graph(4), problem), 4).row(kind, numbers)
