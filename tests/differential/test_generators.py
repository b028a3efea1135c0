import hashlib
import json
from collections import Counter
from random import Random

import networkx as nx
import pytest
from hypothesis import given, settings

import fairsuite as fs
from fairsuite.differential import Scope, generate, graphs, instances
from fairsuite.differential.generators import FAMILIES, sample
from fairsuite.formats.stored.instance_json import instance_from_json, instance_to_json

SAMPLES = [sample(0, index, Scope()) for index in range(600)]


def shapes(family):
    for n in range(16):
        for seed in range(4):
            graph = nx.empty_graph(n)
            graph.add_edges_from(graphs.SHAPES[family](Random(seed), n))
            yield n, graph


@pytest.mark.parametrize("family", graphs.SHAPES)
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
    assert any(graph.n > 24 for graph in drawn)
    assert any(graph.loops for graph in drawn)
    assert any(graph.m and [] in graph.neighbors for graph in drawn)
    assert any(len(colors) > 1 for graph in drawn for colors in graph.vertex_colors)
    assert any(graph.n > 6 and 1 in graph.population for graph in drawn)


def test_budgets_are_on_the_edge_between_yes_and_no():
    deciding = [
        each.instance for each in SAMPLES if not each.instance.minimizes and each.instance.graph.n < 12
    ]
    yes = sum(fs.solve(instance, "brute").status == "feasible" for instance in deciding)
    assert 0.35 < yes / len(deciding) < 0.65


def test_the_solution_that_comes_with_a_sample_solves_the_plain_problem():
    assert all(fs.verify(each.instance.with_rule(fs.Bounds()), each.solution) for each in SAMPLES)


def test_a_case_depends_on_the_seed_and_the_index_alone():
    """The digest holds across Python versions and hash seeds, which a resumed campaign relies on."""
    documents = [instance_to_json(generate(0, index)) for index in reversed(range(100))]
    assert documents[::-1] == [instance_to_json(each.instance) for each in SAMPLES[:100]]
    assert [instance_to_json(instance_from_json(document)) for document in documents] == documents
    assert hashlib.sha256(json.dumps(documents).encode()).hexdigest()[:12] == "d1c0da2e5171"
    assert generate(1, 5) != generate(0, 5)


@settings(max_examples=40)
@given(instances(Scope(problems="fvs", rules=["bounds"], min_vertices=3, loops=False, overlap=False)))
def test_the_strategy_keeps_to_its_scope(instance):
    assert (instance.problem, instance.rule.kind, instance.graph.loops) == ("fvs", "bounds", ())
    assert 3 <= instance.graph.n <= 30
    assert all(len(colors) == 1 for colors in instance.graph.vertex_colors)


@pytest.mark.parametrize(
    "fields",
    [
        {"problems": ["oct"]},
        {"rules": []},
        {"families": 3},
        {"min_vertices": 31},
        {"max_vertices": -1},
        {"max_vertices": 10**9},
        {"families": ["atlas"], "min_vertices": 7},
    ],
)
def test_a_bad_scope_is_refused(fields):
    with pytest.raises(fs.InputError):
        Scope(**fields)
