"""The DRAT checker takes redundant clauses, and never refutes a formula that can be satisfied."""

import itertools
import random

import pytest

from fairsuite.checking.caps import Caps
from fairsuite.checking.conclusion import RejectedError
from fairsuite.checking.drat import check_drat

ALL_FOUR = [[1, 2], [1, -2], [-1, 2], [-1, -2]]


@pytest.mark.parametrize(
    "proof", [["1 0", "0"], ["c note", "d 5 0", "2 2 0", "d 2 1 0", "0"], ["3 0", "-3 1 0", "0"]]
)
def test_good_proofs(proof):
    check_drat(ALL_FOUR, proof, Caps())


@pytest.mark.parametrize(
    ("clauses", "proof", "message"),
    [
        (ALL_FOUR, [], "ends before"),
        (ALL_FOUR, ["1 0"], "ends before"),
        (ALL_FOUR, ["0"], "line 1: the clause does not follow"),
        (ALL_FOUR, ["1"], "ends in 0"),
        (ALL_FOUR, ["1 0 0"], "ends in 0"),
        (ALL_FOUR, ["d"], "malformed"),
        (ALL_FOUR, ["d 1 2 0", "1 0", "0"], "line 2"),
        # With its clause deleted, nothing would speak against the opposite of a literal that stays fixed.
        ([[1]], ["d 1 0", "-1 0", "0"], "line 2"),
        ([[1], [-1, 2]], ["d -1 2 0", "-2 0", "0"], "line 2"),
    ],
)
def test_bad_proofs(clauses, proof, message):
    with pytest.raises(RejectedError, match=message):
        check_drat(clauses, proof, Caps())


def test_a_walk_through_accepted_steps_refutes_only_what_is_unsatisfiable():
    rng, refuted = random.Random(0), 0

    def clause(length):
        return [rng.choice([-1, 1]) * rng.randint(1, 5) for _ in range(length)]

    for _ in range(150):
        clauses, proof = [clause(rng.randint(2, 3)) for _ in range(rng.randint(6, 20))], []
        models = itertools.product(*((v, -v) for v in range(1, 6)))
        satisfiable = any(all(set(c) & set(model) for c in clauses) for model in models)
        for _ in range(40):
            step = ["d", *rng.choice(clauses)] if rng.random() < 0.2 else clause(rng.randint(0, 2))
            proof.append(" ".join(map(str, [*step, 0])))
            try:
                check_drat(clauses, proof, Caps())
            except RejectedError as error:
                if "does not follow" in str(error):
                    proof.pop()
            else:
                assert not satisfiable
                refuted += 1
                break
    assert refuted > 10
