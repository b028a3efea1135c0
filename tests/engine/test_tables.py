"""The treewidth DP, part by part."""

import itertools
import math
import random
from array import array

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.dp.ordering import Elimination
from fairsuite.engine.dp.passes import cheapest, usable
from fairsuite.engine.dp.states import StateBuilder
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.stop import Stop
from tests.engine.support import context, small_instances
from tests.support import assert_agrees_with_brute

ALONE = {"technique": "tables", "presolve": False, "local_search": False}


def ordering_of(core, widest=20):
    return Elimination(core, widest, 0, 0.0).run(2.0, math.inf, Stop())


def states_of(core, most_arcs=10**7, **changes):
    builder = StateBuilder(
        core, ordering_of(core), core.part("states").States(), context(**changes), core.is_plain
    )
    while builder.done <= core.n:
        if not builder.build(10**6, most_arcs):
            return None
    return builder.graph()


def plain_core(graph, problem="ds", **keywords):
    return Core.of(fs.Instance.from_networkx(graph, problem, **keywords))


@pytest.mark.parametrize(
    ("graph", "width"),
    [(nx.balanced_tree(2, 3), 1), (nx.cycle_graph(9), 2), (nx.wheel_graph(9), 3), (nx.complete_graph(6), 5)],
)
def test_an_ordering_has_the_treewidth_and_puts_each_edge_in_a_bag(graph, width):
    core = plain_core(graph)
    order, start, scope, found, _ = ordering_of(core)
    assert (sorted(order), found) == (list(graph), width)
    in_bags = {
        frozenset((v, u)) for step, v in enumerate(order) for u in scope[start[step] : start[step + 1]]
    }
    assert set(map(frozenset, graph.edges)) <= in_bags
    assert ordering_of(core, width - 1) is None


def solutions_in(graph, n, arcs=None):
    """The sets of vertices that the root can be made from."""
    sets = {state: {frozenset([state])} for state in range(n)} | {n: {frozenset()}}
    for arc in range(len(graph.made)) if arcs is None else arcs:
        pairs = itertools.product(sets[graph.left[arc]], sets[graph.right[arc]])
        sets.setdefault(graph.made[arc], set()).update(a | b for a, b in pairs)
    return sets.get(graph.start[-1] - 1, set())


@pytest.mark.parametrize("problem", ["vc", "fvs", "oct", "ds", "hs"])
def test_under_a_rule_the_arcs_make_just_the_solutions(problem):
    for instance in small_instances(8, 6, (problem,), pins=True):
        core = Core.of(instance)
        if not core.is_solution(core.choosable):
            continue
        points = itertools.product(*([0, 1][: 1 + can] for can in core.choosable))
        solutions = {
            frozenset(vectors.places_of(bytearray(p), 1)) for p in points if core.is_solution(bytearray(p))
        }
        assert solutions_in(states_of(core), core.n) == solutions


def path_of_four():
    rule = fs.Bounds(at_most={"end": 1})
    colors = {0: "end", 1: "inner", 2: "inner", 3: "end"}
    return Core.of(fs.Instance.from_networkx(nx.path_graph(4), "ds", rule, color_by=colors))


@pytest.mark.parametrize(
    ("weights", "least", "chosen"),
    [([1, 5, 5, 2], 3, [0, 3]), ([4, 1, 9, 2], 3, [1, 3]), ([-1, -2, 3, 1], -2, [0, 1, 3])],
)
def test_a_pass_finds_the_cheapest_solution_under_any_prices(weights, least, chosen):
    inside, solution = cheapest(states_of(path_of_four()), array("q", weights))
    assert (inside[-1], list(vectors.places_of(solution, 1))) == (least, chosen)


@pytest.mark.parametrize(("budget", "kept"), [(2, []), (3, [{0, 3}]), (6, [{0, 3}, {0, 2}])])
def test_only_the_arcs_of_solutions_within_the_budget_are_usable(budget, kept):
    graph = states_of(path_of_four())
    inside, _ = cheapest(graph, array("q", [1, 7, 5, 2]))
    assert solutions_in(graph, 4, usable(graph, inside, budget)[1]) == set(map(frozenset, kept))


@pytest.mark.parametrize("seed", range(20))
def test_dropping_needless_states_keeps_the_optimum(seed):
    rng = random.Random(seed)
    graph = nx.gnm_random_graph(24, 42, seed)
    costs = {v: rng.randint(0, 1 + seed % 5) for v in graph} if seed % 3 else None
    if seed % 2:
        instance = fs.Instance.from_networkx(graph, "ds", cost_by=costs)
    else:
        instance = fs.Instance.from_sets([[v, *graph[v]] for v in graph], costs=costs)
    core = Core.of(instance.with_pins(forbidden=[max(graph, key=graph.degree)]))
    thin = states_of(core)
    full = states_of(core, most_compared_states=0)
    least, chosen = cheapest(thin, core.weights)
    assert least[-1] == cheapest(full, core.weights)[0][-1] == vectors.weight_of(core.weights, chosen)
    assert core.is_solution(chosen)
    assert len(thin.made) < 0.7 * len(full.made)


def test_a_step_that_is_cut_short_is_made_again_and_too_many_arcs_are_refused():
    core = plain_core(nx.grid_2d_graph(6, 6))
    hurried = states_of(core, first_step_work=100)
    assert cheapest(hurried, core.weights)[0][-1] == 10
    assert states_of(core, most_arcs=100, most_compared_states=0) is None


@pytest.mark.parametrize("seed", [1, 3, 4])
def test_counting_closes_what_prices_leave_from_the_narrowest_beam(seed):
    rng = random.Random(seed)
    graph = nx.grid_2d_graph(3, 12)
    instance = fs.Instance.from_networkx(
        graph,
        "ds",
        fs.Proportional(0.95, 1.05, rounded=True),
        color_by={v: [rng.choice("abc"), rng.choice("xy")] for v in graph},
        cost_by={v: rng.randint(10, 60) for v in graph},
    ).with_pins(required=[(0, 0)], forbidden=[(1, 5)])
    result = fs.solve(instance, parameters=Parameters(first_beam=1), **ALONE)
    assert (result.status, result.cost) == ("optimal", fs.solve(instance, technique="lp_search").cost)
    assert "beam" in result.stats


def test_a_pruned_dp_for_each_set_of_prices_bounds_a_core_that_is_too_wide_for_one():
    graph = nx.grid_2d_graph(6, 8)
    colors = {v: "rim" if graph.degree(v) < 4 else "inner" for v in graph}
    instance = fs.Instance.from_networkx(graph, "ds", fs.Bounds(at_most={"inner": 3}), color_by=colors)
    tight = Parameters(least_repriced_width=0, most_arcs=10_000)
    result = fs.solve(instance, parameters=tight, **ALONE)
    assert "table_arcs" not in result.stats
    assert (result.status, result.size) == ("optimal", fs.solve(instance, technique="lp_search").size)
    assert result.size > fs.solve(instance.with_rule(fs.Bounds())).size


def test_pricing_afresh_agrees_with_exhaustive_search():
    for instance in small_instances(100, 8, ("ds", "hs"), pins=True):
        result = fs.solve(instance, parameters=Parameters(least_repriced_width=0), **ALONE)
        assert_agrees_with_brute(instance, result)
