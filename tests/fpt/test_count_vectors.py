import random

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.fpt import count_vectors, treewidth_solver
from tests.support import all_solutions, random_instance


@pytest.mark.parametrize("problem", treewidth_solver.PROBLEMS)
def test_the_count_vectors_are_those_of_all_fair_solutions(problem):
    rng = random.Random(1)
    for case in range(80):
        instance = random_instance(rng, 7, problem, exempt=True)
        instance, graph = instance if case % 3 else instance.with_rule(fs.Bounds()), instance.graph
        expected = {
            graph.counts(graph.index[name] for name in solution) for solution in all_solutions(instance)
        }
        assert count_vectors(instance, rank_reduction=rng.choice(["needed", "always"])) == expected


def test_a_time_limit_gives_no_part_of_the_set():
    with pytest.raises(TimeoutError):
        count_vectors(fs.Instance.from_networkx(nx.petersen_graph(), "fvs"), time_limit=0)


@pytest.mark.parametrize("option", ["rank_reduction", "memory_limit", "time_limit"])
def test_a_bad_option_is_refused(option):
    with pytest.raises(fs.InputError, match="must be"):
        count_vectors(fs.Instance.from_edges(["ab"], "vc"), **{option: "much"})
