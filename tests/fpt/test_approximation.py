import random
from fractions import Fraction

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.decomposition import validate
from fairsuite.fpt import approximate_fvs
from fairsuite.fpt.fvs import approximation
from fairsuite.fpt.fvs.by_budget import decompose_around


def networks(count):
    """With subdivided edges, which make the semidisjoint cycles, and a few loops."""
    rng = random.Random(0)
    for _ in range(count):
        n = rng.randint(1, 10)
        network = nx.empty_graph(n)
        for _ in range(rng.randint(0, 3 * n)):
            between = range(len(network), len(network) + rng.choice([0, 0, 0, 0, 1, 2]))
            nx.add_path(network, [rng.randrange(n), *between, rng.randrange(n)])
        yield network


def test_the_approximation_is_a_minimal_solution_within_twice_the_optimum():
    for network in networks(300):
        instance = fs.Instance.from_networkx(network, "fvs")
        found = approximate_fvs(instance)
        assert fs.verify(instance, found)
        assert not any(fs.verify(instance, set(found) - {v}) for v in found)
        assert len(found) <= 2 * fs.solve(instance, "treewidth").size


def test_each_step_is_the_published_one():
    """Beside the clock and the heap, lower every weight one by one, as the algorithm is written."""
    steps = set()
    for network in networks(300):
        graph = fs.Instance.from_networkx(network, "fvs").graph
        fast, weight = approximation._Weights(graph, lambda: None), dict.fromkeys(network, Fraction(1))
        network.remove_nodes_from(graph.loops)
        while network := nx.k_core(network, 2):
            assert set(fast.near) == set(network)
            thin = [v for v in network if network.degree(v) == 2]
            exists = not all(nx.is_forest(network.subgraph([*thin, v])) for v in network)
            cycle = fast.semidisjoint_cycle()
            assert bool(cycle) == exists
            assert len(set(cycle) - set(thin)) <= 1
            assert all(degree == 2 for _, degree in network.subgraph(cycle).degree)
            rate = dict.fromkeys(cycle, 1) or {v: degree - 1 for v, degree in network.degree}
            loss = min(weight[v] / rate[v] for v in rate)
            weight |= {v: weight[v] - loss * rate[v] for v in rate}
            taken = fast.drain_cycle(cycle) if cycle else fast.drain_by_degree()
            assert weight[taken] == 0
            fast.remove([taken])
            network.remove_node(taken)
            steps.add(exists)
        assert not fast.near
    assert steps == {True, False}


def test_the_decomposition_around_it_is_valid_and_one_wider():
    for network in networks(100):
        graph = fs.Instance.from_networkx(network, "fvs").graph
        feedback = approximation.approximate(graph)
        decomposition = decompose_around(graph, feedback)
        validate(graph, decomposition)
        assert decomposition.width <= len(feedback) + 1


def test_a_large_approximation_answers_no_without_a_table():
    result = fs.solve(fs.Instance.from_networkx(nx.complete_graph(40), "fvs", fs.Exact({"all": 18})), "fpt")
    assert (result.status, result.stats) == ("infeasible", {"approximation": 38})


def test_it_takes_an_instance():
    with pytest.raises(fs.InputError, match="from_networkx"):
        approximate_fvs(nx.path_graph(3))
