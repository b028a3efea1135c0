"""Other tests trust `brute`, so it is held against the definitions as networkx has them."""

import random

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.oracles import brute
from tests.support import all_solutions, objective, random_instance


@pytest.mark.parametrize("problem", brute.PROBLEMS)
def test_brute_finds_the_best_of_all_solutions(problem):
    rng = random.Random(1)
    for _ in range(200):
        instance = random_instance(rng, 7, problem, costs=True, pins=True, exempt=True)
        solutions, result = all_solutions(instance), fs.solve(instance, "brute")
        assert result.final
        assert frozenset(result.solution) in solutions if solutions else result.status == "infeasible"
        if solutions and instance.minimizes:
            assert result.lower_bound == min(objective(instance, solution) for solution in solutions)


def test_a_large_graph_is_refused():
    with pytest.raises(fs.TooLargeError, match="use the solver auto"):
        fs.solve(fs.Instance.from_networkx(nx.path_graph(25), "vc"), "brute")
