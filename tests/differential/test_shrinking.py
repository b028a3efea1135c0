from dataclasses import replace

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.differential import Scope, generate, shrink
from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.rule_edits import features_of
from fairsuite.differential.shrinking.escapes import escapes
from fairsuite.differential.shrinking.passes import passes
from fairsuite.differential.shrinking.search import ShrinkState
from fairsuite.differential.shrinking.vertices import Clues
from tests.differential.helpers import EVERYTHING, honest


def smaller(draft):
    return [less for each in passes(draft, Clues(suspects=[*draft.colors][:1])) for less in each]


def test_a_long_cycle_becomes_a_triangle():
    def has_cycle(instance):
        return not fs.verify(instance, [])

    graph = shrink(fs.Instance.from_networkx(nx.cycle_graph(40), "fvs"), has_cycle).graph
    assert (graph.n, graph.m, graph.loops) == (3, 3, ())


def test_vertices_go_together_with_their_budget():
    def is_tight(instance):
        return instance.graph.m > 0 and instance.rule.budget["all"] * 2 == instance.graph.n

    matching = fs.Instance.from_edges([(v, v + 10) for v in range(10)], "vc", fs.Exact({"all": 10}))
    small = shrink(matching, is_tight)
    assert (small.graph.n, small.rule) == (2, fs.Exact({"all": 1}))


def test_colors_and_numbers_shrink():
    colors = {v: ["abc"[v % 3], "d"] for v in range(9)}
    rule = fs.Relaxed({"a": 900, "b": 70, "c": 5, "d": 40}, "13/17", "19/7")
    instance = fs.Instance.from_edges([(0, 1)], "vc", rule, colors=colors)
    small = shrink(instance, lambda less: honest(less).status == "infeasible")
    assert (small.graph.n, len(small.graph.colors), small.rule.alpha, small.rule.beta) == (1, 1, 1, 1)
    assert [*small.rule.budget.values()] == [2]


def test_every_proposal_is_valid_and_keeps_the_problem_the_rule_and_the_features():
    scope = Scope(max_vertices=6, loops=False, overlap=False, costs=True, pins=True, exempt=True)
    for index in range(40):
        instance = generate(3, index, scope)
        for less in map(Draft.instance, smaller(Draft.of(instance))):
            assert less != instance
            assert (less.problem, less.rule.kind, less.graph.loops) == (
                instance.problem,
                instance.rule.kind,
                (),
            )
            assert sum(less.graph.population) == less.graph.n <= instance.graph.n


def test_shrinking_in_slices_ends_where_it_does_in_one_go():
    def fails(instance):
        return instance.graph.m >= 3

    instance = generate(0, 1, Scope(min_vertices=9, max_vertices=9, families=["planar"]))
    state = ShrinkState(instance)
    while not state.done:
        state = state.advanced(
            lambda best: passes(Draft.of(best), Clues()),
            lambda best, attempt: escapes(Draft.of(best), attempt),
            lambda best, draft: draft.instance() if fails(draft.instance()) else None,
            deadline=0,
        )
    assert state.best == shrink(instance, fails)


def test_costs_pins_and_exempt_colors_shrink():
    def fails(instance):
        return len({*(instance.weights or ())}) > 1 and instance.forbidden and instance.rule.exempt

    scope = Scope(rules=["proportional"], min_vertices=15, costs=True, pins=True, exempt=True)
    small = shrink(next(filter(fails, (generate(0, index, scope) for index in range(99)))), fails)
    assert (sorted(small.weights), small.costs.unit, small.required) == ([0, 1], 1, ())
    assert len(small.forbidden) == len(small.rule.exempt) == 1


def test_shrinking_gets_out_of_a_local_minimum():
    def fails(instance):
        """A wheel that loses a vertex of its rim still has a hub."""
        graph = instance.graph
        has_hub = any(len(others) == graph.n - 1 for others in graph.neighbors)
        return (graph.n, graph.m, has_hub) in {(10, 18, True), (9, 15, False)}

    wheel = fs.Instance.from_networkx(nx.wheel_graph(10), "vc")
    assert not any(fails(less.instance()) for less in smaller(Draft.of(wheel)))
    assert shrink(wheel, fails).graph.n == 9


def test_an_instance_that_does_not_fail_is_refused():
    with pytest.raises(fs.InputError, match="nothing to shrink"):
        shrink(generate(0), lambda instance: False)


def test_every_proposal_for_shares_sets_and_a_fixed_number_is_valid_and_adds_no_feature():
    scope = replace(EVERYTHING, max_vertices=5)
    for index in range(40):
        instance = generate(4, index, scope)
        for less in map(Draft.instance, smaller(Draft.of(instance))):
            assert less.problem == instance.problem
            assert less.graph.n <= instance.graph.n
            assert features_of(less.rule) <= features_of(instance.rule)
            assert (less.choice is None) == (instance.choice is None)


def test_a_combined_rule_shrinks_to_the_part_that_matters():
    def fails(instance):
        return {"rounded", "rest"} <= features_of(instance.rule)

    rule = fs.Bounds({"a": "37%"}, max_size=9) & fs.Proportional("7/9", "13/11", rounded=True, of="both")
    instance = fs.Instance.from_edges([(0, 1), (1, 2)], "vc", rule, colors={0: "a", 1: "b", 2: "a"})
    assert shrink(instance, fails).rule == fs.Proportional(rounded=True, of="rest")


def test_sets_and_a_fixed_number_shrink():
    def fails(instance):
        return instance.choice.size > 1 and any(len(members) > 2 for members in instance.graph.sets)

    sets = [range(start, start + 6) for start in range(20)]
    small = shrink(fs.Instance.from_sets(sets).choosing(9), fails)
    assert (small.graph.n, [*map(len, small.graph.sets)], small.choice.size) == (3, [3], 2)
