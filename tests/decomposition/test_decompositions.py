import random
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fairsuite as fs
from fairsuite.decomposition import DecompositionError, TreeDecomposition, decompose, make_nice, validate
from tests.support import instances

PATH = fs.Instance.from_edges(["ab", "bc"], "vc").graph


def graph_of(network):
    return fs.Instance.from_networkx(network, "vc").graph


@pytest.mark.parametrize(
    ("bags", "edges", "condition", "detail"),
    [
        ([[0, 1], [1, 3]], [(0, 1)], "form", "from 0 to 2"),
        ([[0, 1], ["b", "c"]], [(0, 1)], "form", "bag 2"),
        ([[0, 1, 1, 2]], [], "form", "twice"),
        ([[0, 1, 2]], [(0, 1)], "form", "tree edge"),
        (None, [], "form", "sequences"),
        ([[0, 1], [1, 2]], [], "tree", "no path"),
        ([[0, 1], [1, 2]], [(0, 1), (1, 0)], "tree", "cycle"),
        ([[0, 1, 2]], [(0, 0)], "tree", "cycle"),
        ([[0, 1]], [], "vertex", "'c'"),
        ([[0, 1], [0], [1, 2]], [(0, 1), (1, 2)], "connectivity", "bags 1 and 3 hold 'b'"),
        ([[0, 1], [2]], [(0, 1)], "edge", "'b' and 'c'"),
    ],
)
def test_the_validator_names_the_violated_condition(bags, edges, condition, detail):
    with pytest.raises(DecompositionError, match=detail) as caught:
        validate(PATH, TreeDecomposition(bags, edges))
    assert caught.value.condition == condition


def meets_the_definition(graph, decomposition):
    tree = nx.Graph(decomposition.edges)
    tree.add_nodes_from(range(len(decomposition.bags)))
    holding = [{x for x, bag in enumerate(decomposition.bags) if v in bag} for v in range(graph.n)]
    return (
        nx.is_tree(tree)
        and all(bags and nx.is_connected(tree.subgraph(bags)) for bags in holding)
        and all(holding[u] & holding[v] for u, v in graph.edges())
    )


@given(instances(9), st.randoms(use_true_random=True))
def test_the_validator_agrees_with_the_definition_on_damaged_decompositions(instance, rng):
    graph = instance.graph
    found = decompose(graph)
    assert meets_the_definition(graph, found)
    bags = [set(bag) for bag in found.bags]
    rng.choice(bags).symmetric_difference_update(rng.sample(range(graph.n), min(graph.n, 1)))
    damaged = TreeDecomposition(bags, found.edges)
    if meets_the_definition(graph, damaged):
        validate(graph, damaged)
    else:
        with pytest.raises(DecompositionError):
            validate(graph, damaged)


@pytest.mark.parametrize(
    ("network", "width"),
    [
        (nx.empty_graph(0), -1),
        (nx.empty_graph(3), 0),
        (nx.balanced_tree(3, 4), 1),
        (nx.cycle_graph(30), 2),
        (nx.wheel_graph(30), 3),
        (nx.petersen_graph(), 4),
        (nx.grid_2d_graph(10, 30), 10),
        (nx.complete_graph(130), 129),
    ],
)
def test_the_heuristic_finds_the_treewidth_of_known_graphs(network, width):
    graph = graph_of(network)
    found = decompose(graph)
    validate(graph, found)
    assert found.width == width


def test_the_heuristic_ignores_the_names():
    edges = list(nx.gnm_random_graph(40, 90, seed=1).edges)
    named = [(f"v{u}", f"v{v}") for u, v in edges]
    assert decompose(fs.Instance.from_edges(edges, "vc").graph) == decompose(
        fs.Instance.from_edges(named, "vc").graph
    )


def assert_is_nice(nice, vertices, edges):
    stack, forgotten, introduced = [], [], Counter()
    for kind, subject in nice.nodes:
        if kind == "leaf":
            stack.append(set())
        elif kind == "introduce":
            assert subject[0] not in {*stack[-1], *forgotten}
            stack[-1].add(*subject)
        elif kind == "edge":
            assert set(subject) <= stack[-1]
            introduced[tuple(sorted(subject))] += 1
        elif kind == "forget":
            stack[-1].remove(*subject)
            forgotten += subject
            assert not any(subject[0] in bag for bag in stack)
        else:
            assert stack.pop() == stack[-1] == set(subject)
        assert len({nice.slots[v] for v in stack[-1]}) == len(stack[-1])
    assert stack == [set()]
    assert sorted(forgotten) == sorted(vertices)
    assert introduced == Counter(edges)


def rerooted(decomposition, rng):
    order = rng.sample(range(len(decomposition.bags)), len(decomposition.bags))
    edges = [(order.index(x), order.index(y)) for x, y in decomposition.edges]
    return TreeDecomposition([decomposition.bags[x] for x in order], edges)


@given(instances(14), st.integers(0, 1000))
def test_a_nice_decomposition_is_nice_and_no_wider_from_any_root(instance, seed):
    graph = instance.graph
    decomposition = rerooted(decompose(graph), random.Random(seed))
    nice = make_nice(graph, decomposition)
    assert_is_nice(nice, range(graph.n), graph.edges())
    assert nice.width <= decomposition.width
