"""The certificate's clauses count correctly, and never change."""

import hashlib
import random

import networkx as nx
import pytest
from pysat.solvers import Cadical195

import fairsuite as fs
from fairsuite.checking.encoding import add_up, encode
from fairsuite.formats.models.cnf import Cnf


@pytest.mark.parametrize(("n", "cap"), [(5, 3), (33, 40), (37, 17), (67, 67), (70, 33), (131, 36), (150, 99)])
def test_the_inputs_force_the_true_sum(n, cap):
    rng, cnf = random.Random(n), Cnf(n)
    total = add_up(cnf, [[v] for v in range(1, n + 1)], cap)
    assert len(total) == min(n, cap)
    with Cadical195(bootstrap_with=cnf.clauses()) as solver:
        for k in range(n + 1):
            chosen = set(rng.sample(range(1, n + 1), k))
            inputs = [v if v in chosen else -v for v in range(1, n + 1)]
            right = [literal if i < k else -literal for i, literal in enumerate(total)]
            assert solver.solve([*inputs, *right])
            assert not any(solver.solve([*inputs, -literal]) for literal in right[max(k - 1, 0) : k + 1])


def test_a_formula_too_large_to_store_is_still_the_same():
    colors = {v: ["a", "b"][: 1 + v % 2] for v in range(90)}
    instance = fs.Instance.from_networkx(nx.cycle_graph(90), "vc", fs.Proportional(0.9, 1.1), color_by=colors)
    text = "".join(encode(instance, 50).dimacs_lines())
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "764c40e4cb22f13f"
