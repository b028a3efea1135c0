import hashlib
import json
from collections import Counter
from dataclasses import replace
from random import Random

import networkx as nx
import pytest
from hypothesis import given, settings

import fairsuite as fs
from fairsuite.differential import Scope, generate, instances
from fairsuite.differential.generators import gadgets, graphs
from fairsuite.differential.generators.rule_edits import SHARE_FEATURES, features_of
from fairsuite.differential.generators.sampling import large_sample, sample
from fairsuite.differential.generators.scope import FAMILIES
from fairsuite.differential.problems import PROBLEMS
from fairsuite.formats.stored.instance_json import instance_from_json, instance_to_json
from tests.differential.helpers import EVERYTHING

SAMPLES = [sample(0, index, Scope().settled(2)) for index in range(900)]
SHAPES = graphs.SHAPES | gadgets.SHAPES


def shapes(family):
    for n in range(16):
        for seed in range(4):
            graph = nx.empty_graph(n)
            graph.add_edges_from(SHAPES[family](Random(seed), n))
            yield n, graph


@pytest.mark.parametrize("family", SHAPES)
def test_a_family_gives_simple_graphs_of_the_size_asked_for(family):
    assert all(len(graph) == n and not nx.number_of_selfloops(graph) for n, graph in shapes(family))


@pytest.mark.parametrize(
    ("family", "holds"),
    [
        ("regular", lambda graph: len({degree for _, degree in graph.degree}) <= 1),
        ("planar", nx.is_planar),
        ("grid", lambda graph: nx.is_planar(graph) and nx.is_bipartite(graph)),
        ("k-tree", lambda graph: max(nx.core_number(graph).values(), default=0) <= 4),
        ("paths-cycles", lambda graph: all(degree <= 2 for _, degree in graph.degree)),
        ("core", lambda graph: len(graph) < 4 or min(degree for _, degree in graph.degree) >= 3),
        ("union", lambda graph: len(graph) < 3 or not nx.is_connected(graph)),
    ],
)
def test_a_family_is_what_it_is_called(family, holds):
    assert all(holds(graph) for _, graph in shapes(family))


def test_the_atlas_has_every_graph_on_up_to_six_vertices():
    drawn = [generate(0, index, Scope(families=["atlas"])).graph for index in range(209)]
    assert Counter(graph.n for graph in drawn) == dict(enumerate([1, 1, 2, 4, 11, 34, 156]))
    alike = {}
    for graph in drawn:
        degrees = (graph.n, *sorted(map(len, graph.neighbors)))
        ours = nx.Graph(graph.edges())
        assert not any(nx.is_isomorphic(ours, other) for other in alike.setdefault(degrees, []))
        alike[degrees].append(ours)


def test_the_mix_has_every_kind_of_corner():
    drawn = [each.instance.graph for each in SAMPLES]
    assert {each.family for each in SAMPLES} == set(FAMILIES)
    assert len({(each.instance.problem, each.instance.rule.kind) for each in SAMPLES}) == 8
    assert any(graph.n == 0 for graph in drawn)
    assert any(graph.n > 60 for graph in drawn)
    assert any(graph.loops for graph in drawn)
    assert any(graph.m and [] in graph.neighbors for graph in drawn)
    assert any(len(colors) > 1 for graph in drawn for colors in graph.vertex_colors)
    assert any(graph.n > 6 and 1 in graph.population for graph in drawn)


def test_budgets_are_on_the_edge_between_yes_and_no():
    deciding = [
        each.instance for each in SAMPLES if not each.instance.minimizes and each.instance.graph.n < 12
    ]
    yes = sum(fs.solve(instance, "brute").status == "feasible" for instance in deciding)
    assert 0.35 < yes / len(deciding) < 0.7


def test_the_solution_that_comes_with_a_sample_solves_the_plain_problem():
    for index in range(600):
        drawn = sample(1, index, Scope(problems=PROBLEMS).settled(3))
        has_empty_set = not all(drawn.instance.graph.sets or ())
        assert bool(fs.verify(drawn.instance.with_rule(fs.Bounds()), drawn.solution)) != has_empty_set


@pytest.mark.parametrize(
    ("scope", "digest"),
    [
        (None, "d1c0da2e5171"),
        (Scope(version=2), "0124d71340f3"),
        (
            Scope(problems=["oct"], rules=["plain", "proportional"], costs=True, pins=True, exempt=True),
            "62cb8a19b0a2",
        ),
        (replace(EVERYTHING, limits=True), "b39dfa4542c0"),
    ],
)
def test_a_seed_keeps_its_instances(scope, digest):
    """Across releases, Python versions and hash seeds, which a resumed campaign relies on."""
    documents = [instance_to_json(generate(0, index, scope)) for index in reversed(range(100))]
    assert [instance_to_json(instance_from_json(document)) for document in documents] == documents
    assert hashlib.sha256(json.dumps(documents).encode()).hexdigest()[:12] == digest
    assert generate(1, 5, scope) != generate(0, 5, scope)


def test_new_features_come_only_when_asked_for():
    assert {instance_to_json(each.instance)["format"] for each in SAMPLES} == {"fairsuite-instance/1"}
    drawn = [generate(0, index, Scope(costs=True, pins=True, exempt=True)) for index in range(100)]
    assert {each.costs is None for each in drawn} == {True, False}
    assert any(each.required for each in drawn)
    assert any(each.forbidden for each in drawn)
    assert any(getattr(each.rule, "exempt", ()) for each in drawn)


def test_shares_sets_and_a_fixed_number_come_only_when_asked_for():
    def features(**asked):
        drawn = [generate(0, index, Scope(version=3, **asked)) for index in range(150)]
        found = {feature for each in drawn for feature in features_of(each.rule)}
        found |= {type(each.choice.reach).__name__ for each in drawn if each.choice}
        return found | {"arcs" if each.graph.reached_by else "sets" for each in drawn if each.graph.sets}

    assert features() == set()
    assert features(shares=True) == {*SHARE_FEATURES}
    assert features(problems=["hs"]) == {"sets", "arcs"}
    assert features(problems=["ds"], choose=True) == {"NoneType", "Percent", "str"}


def test_rounding_often_decides_the_answer():
    scope = Scope(rules=["proportional"], shares=True, max_vertices=8)
    drawn = (generate(0, index, scope) for index in range(200))
    rounded = [each for each in drawn if getattr(each.rule, "rounded", False)]
    sizes = [
        {fs.solve(each.with_rule(replace(each.rule, rounded=is_on)), "brute").size for is_on in (True, False)}
        for each in rounded
    ]
    assert sum(len(both) == 2 for both in sizes) > len(rounded) / 5


def test_limits_bring_thousands_of_groups_and_costs_across_15_orders_of_magnitude():
    scope = Scope(rules=["bounds"], costs=True, limits=True).settled(3)
    large = large_sample(0, 1, scope)
    assert len(large.instance.graph.colors) >= 750
    assert fs.verify(large.instance, large.solution)
    weights = [sample(0, index, scope).instance.weights or [0] for index in range(200)]
    assert any(min(each) == 1 and max(each) > 10**14 for each in weights)


@pytest.mark.parametrize("near_ties", [True, False])
def test_near_ties_can_be_left_out(near_ties):
    scope = Scope(rules=["relaxed", "proportional"], costs=True, near_ties=near_ties)
    drawn = [generate(0, index, scope) for index in range(300)]
    assert any(each.rule.alpha.denominator > 10**6 for each in drawn) == near_ties
    assert any(max(each.weights or [0]) > 10**6 for each in drawn) == near_ties


@settings(max_examples=40)
@given(instances(Scope(problems="fvs", rules=["bounds"], min_vertices=3, loops=False, overlap=False)))
def test_the_strategy_keeps_to_its_scope(instance):
    assert (instance.problem, instance.rule.kind, instance.graph.loops) == ("fvs", "bounds", ())
    assert 3 <= instance.graph.n <= 30
    assert all(len(colors) == 1 for colors in instance.graph.vertex_colors)


@pytest.mark.parametrize(
    "fields",
    [
        {"problems": ["clique"]},
        {"problem": ["vc"]},
        {"version": 4},
        {"version": 2, "limits": True},
        {"version": 1, "costs": True},
        {"rules": []},
        {"families": 3},
        {"min_vertices": 31, "max_vertices": 30},
        {"max_vertices": -1},
        {"max_vertices": 10**9},
        {"families": ["atlas"], "min_vertices": 7},
    ],
)
def test_a_bad_scope_is_refused(fields):
    with pytest.raises(fs.InputError):
        Scope(**fields)
