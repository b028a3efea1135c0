"""Padding, and its reverse for vertices that cost nothing."""

import random
from array import array

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.engine.padding import pad
from fairsuite.engine.trimming import trimmed
from fairsuite.model.costs import Costs
from tests import support
from tests.engine.support import fair_sets, marked, search_of, small_instances

EXACT_WORK = 10**9


def padded(colors, costs, rule, chosen, most_work=EXACT_WORK):
    instance = fs.Instance.from_edges(
        [], "vc", rule, colors=dict(enumerate(colors)), costs=dict(enumerate(costs))
    )
    search = search_of(instance)
    is_proved = pad(search, marked(len(colors), chosen), "test", most_work).is_proved
    return search.best and {v for v, is_chosen in enumerate(search.best) if is_chosen}, is_proved


def test_a_lower_limit_is_met_by_the_lightest_of_its_color():
    assert padded("aabbb", [1, 1, 7, 3, 5], fs.Bounds(at_least={"b": 2}), {0}) == ({0, 3, 4}, True)


def test_an_upper_share_is_met_by_the_lightest_of_the_others():
    assert padded("aabbc", [1, 1, 7, 3, 5], fs.Bounds(at_most={"a": "50%"}), {0, 1}) == ({0, 1, 3, 4}, True)


def test_a_larger_set_is_cheaper_where_it_has_room_for_a_cheap_color():
    rule = fs.Bounds(at_most={"a": "50%", "b": "34%", "c": "34%"})
    assert padded("abcd", [1, 1, 1, 50], rule, {0}) == ({0, 1, 2}, True)
    assert padded("abcd", [1, 1, 1, 50], rule, {0}, most_work=0) == ({0, 3}, False)


def test_with_overlapping_colors_the_program_improves_on_the_greedy_choice():
    colors = [["a", "b"], ["a"], ["b"], ["c"]]
    rule = fs.Bounds(at_least={"a": 1, "b": 1})
    assert padded(colors, [9, 2, 3, 1], rule, {3}, most_work=0) == ({0, 3}, False)
    assert padded(colors, [9, 2, 3, 1], rule, {3}) == ({1, 2, 3}, True)


def test_no_padding_undoes_a_broken_cap():
    assert padded("aab", [1, 1, 1], fs.Bounds(at_most={"a": 1}), {0, 1}) == (None, True)


def test_the_padding_is_the_cheapest_there_is_also_right_at_the_ceiling():
    rng = random.Random(1)
    for instance in small_instances(150):
        n = instance.graph.n
        search = search_of(instance)
        chosen = search.core.greedy(array("d", [rng.random() for _ in range(n)]))
        part = {v for v in range(n) if chosen[v]}
        best = min((weight for fair, weight in fair_sets(instance) if fair >= part), default=None)
        for ceiling in (None,) if best is None else (None, best, best - 1):
            search = search_of(instance, ceiling)
            for _ in range(2):
                assert pad(search, chosen, "test", EXACT_WORK).is_proved
            is_within = best is not None and ceiling != best - 1
            assert (search.best is not None) == is_within
            if is_within:
                assert search.ceiling + 1 == best
                assert support.is_fair(instance, {v for v in range(n) if search.best[v]})


@pytest.mark.parametrize("overlaps", [False, True])
def test_thousands_of_lower_limits_with_costs_get_a_witness_at_once(overlaps):
    rng = random.Random(1)
    colors = {v: [f"h{v // 4}", *[f"s{v % 3}"] * overlaps] for v in range(8000)}
    rule = fs.Bounds(at_least={color: 1 for own in colors.values() for color in own})
    costs = {v: rng.randint(1, 10**6) for v in colors}
    instance = fs.Instance.from_edges(
        [(v, v + 1) for v in range(900)], "vc", rule, colors=colors, costs=costs
    )
    result = fs.solve(instance, threads=1, gap=0.9)
    assert result.size < 2600


def test_no_vertex_of_cost_0_can_leave_a_witness():
    rng = random.Random(3)
    with_free = 0
    for _ in range(250):
        instance = support.random_instance(rng, 9, ["vc", "fvs", "oct", "ds", "hs"], pins=True, shares=True)
        names = instance.graph.names
        costs = {name: rng.choice([0, 0, 0, 1, 2]) for name in names}
        instance = instance.replace(costs=Costs.of([*costs.values()], names))
        chosen = set(fs.solve(instance, threads=1).solution or ())
        free = [name for name in chosen if costs[name] == 0]
        with_free += bool(free)
        assert not any(fs.verify(instance, chosen - {name}) for name in free)
    assert with_free > 60


def test_under_exact_shares_vertices_of_cost_0_leave_in_groups():
    graph = nx.empty_graph(12)
    graph.add_edge(0, 1)
    costs = {v: int(v == 1) for v in graph}
    instance = fs.Instance.from_networkx(
        graph, "vc", fs.Proportional(1, 1), color_by=lambda v: v % 3, cost_by=costs
    )
    start = [v for v in graph if v not in (1, 2, 3)]
    search = search_of(instance)
    lean = trimmed(search.core, marked(12, start), marked(12, ()), search.parameters)
    assert (sum(lean), lean[0]) == (3, 1)


def test_no_padding_weighs_less_than_the_lower_limits_and_the_lightest_others():
    colors = dict(enumerate("aabbb"))
    costs = dict(enumerate([1, 1, 7, 3, 5]))
    rule = fs.Bounds(at_least={"b": 1}, at_most={"a": 1})
    search = search_of(fs.Instance.from_edges([], "vc", rule, colors=colors, costs=costs))
    chosen = marked(5, {0})
    filled = search.spares.fill(chosen, search.core.counts(chosen), 3, True)
    assert (filled.added, filled.least) == (3 + 5, 3 + 1)
