from itertools import compress, product

import networkx as nx
import pytest
from pysat.solvers import Solver

import fairsuite as fs
from fairsuite.oracles import sat
from fairsuite.oracles.sat.adders import add_up, limit_sum
from fairsuite.oracles.sat.clauses import Formula
from fairsuite.oracles.sat.problems.fvs import cycle_clauses


@pytest.mark.parametrize("encoding", sat.CHOICES["encoding"])
def test_every_pair_of_bounds_is_encoded_exactly_even_if_trivial_or_impossible(encoding):
    for least, most in product(range(-1, 7), repeat=2):
        formula = Formula(9, encoding)
        formula.between([1, 2, 3, 4, 5], least, most)
        assert formula.top >= 9
        assert not {6, 7, 8, 9} & {abs(literal) for clause in formula.clauses for literal in clause}
        with Solver(name="minisat22", bootstrap_with=formula.clauses) as solver:
            for signs in product([1, -1], repeat=5):
                literals = [sign * v for v, sign in enumerate(signs, 1)]
                assert solver.solve(literals) == (least <= signs.count(1) <= most)


@pytest.mark.parametrize("weights", [(0, 0, 0), (1, 1, 1, 1), (7, 0, 4, 9, 7), (8, 32)])
def test_every_limit_on_the_cost_is_encoded_exactly(weights):
    for most in range(sum(weights) + 40):
        formula = Formula(len(weights), "totalizer")
        limit_sum(formula, add_up(formula, weights), most)
        with Solver(name="minisat22", bootstrap_with=formula.clauses) as solver:
            for picks in product([0, 1], repeat=len(weights)):
                literals = [v if pick else -v for v, pick in enumerate(picks, 1)]
                assert solver.solve(literals) == (sum(compress(weights, picks)) <= most)


def test_the_default_encoding_stays_small_at_a_large_bound():
    formula = Formula(3000, sat.CHOICES["encoding"][0])
    formula.at_most(range(1, 3001), 1000)
    assert len(formula.clauses) < 3000 * 1000 / 10


def test_kissat_survives_many_rounds_of_cycles():
    instance = fs.Instance.from_networkx(nx.petersen_graph(), "fvs")
    result = fs.solve(instance, "sat", backend="kissat404")
    assert result.size == 3
    assert result.stats["cycles"] > len(list(cycle_clauses(instance.graph, set())))


def test_a_fair_size_is_found_between_unfair_ones():
    colors = {v: "a" if v < 4 else "b" for v in range(12)}
    instance = fs.Instance.from_edges([(0, 0), (1, 1)], "vc", fs.Proportional(), colors=colors)
    assert fs.solve(instance, "sat").counts == {"a": 2, "b": 4}
