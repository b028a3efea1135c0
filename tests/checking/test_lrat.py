"""The LRAT checker follows good hints, and never refutes a formula that can be satisfied."""

import itertools
import random

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.checking import proofs
from fairsuite.checking.caps import Caps
from fairsuite.checking.conclusion import RejectedError
from fairsuite.checking.lrat import check_lrat, numbers_in
from fairsuite.formats.models.cnf import Cnf
from tests.certificates.support import make

ALL_FOUR = [[1, 2], [1, -2], [-1, 2], [-1, -2]]


def check(clauses, text):
    cnf = Cnf(4)
    for clause in clauses:
        cnf.add(*clause)
    return check_lrat(cnf, numbers_in(text.encode(), Caps()), Caps()).tolist()


def test_a_good_proof_gives_its_lemmas():
    assert check(ALL_FOUR, "5 1 0 1 2 0\r\n5 d 1 2 0\n6 0 5 3 4 0") == [1, 0, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "ends before"),
        ("5 1 0 1 2 0\n", "ends before"),
        ("5 1 0 1 2 0\n6 0 5 3", "ends before|malformed"),
        ("5 0 0\n", "clause 5 does not follow"),
        ("5 0 1 2 0\n", "clause 5 does not follow"),
        ("5 1 0 1 0\n", "clause 5 does not follow"),
        ("5 1 0 5 0\n", "clause 5 does not follow"),
        ("5 1 0 -1 2 0\n", "clause 5 does not follow"),
        ("5 1 0 1 1 2 0\n", "clause 5 does not follow"),
        ("6 1 0 1 2 0\n", "clause 5 is malformed"),
        ("5 9 0 1 2 0\n", "clause 5 is malformed"),
        ("5 -9 0 1 2 0\n", "clause 5 is malformed"),
        ("5 4294967297 0 1 2 0\n6 0 5 3 4 0\n", "clause 5 is malformed"),
    ],
)
def test_bad_proofs(text, message):
    with pytest.raises(RejectedError, match=message):
        check(ALL_FOUR, text)


def test_a_walk_through_accepted_steps_refutes_only_what_is_unsatisfiable():
    rng, refuted = random.Random(0), 0

    def clause(length):
        return [rng.choice([-1, 1]) * rng.randint(1, 3) for _ in range(length)]

    for _ in range(100):
        clauses, proof = [clause(rng.randint(1, 3)) for _ in range(rng.randint(3, 8))], []
        models = itertools.product(*((v, -v) for v in range(1, 4)))
        satisfiable = any(all(set(c) & set(model) for c in clauses) for model in models)
        for _ in range(100):
            number = len(clauses) + len(proof) + 1
            hints = [rng.randint(1, number) for _ in range(3)]
            proof.append(" ".join(map(str, [number, *clause(rng.randint(0, 2)), 0, *hints, 0])))
            try:
                check(clauses, "\n".join(proof))
            except RejectedError as error:
                if "does not follow" in str(error):
                    proof.pop()
            else:
                assert not satisfiable
                refuted += 1
                break
    assert refuted > 10


def test_the_hints_spare_the_replay_only_of_their_own_drat_proof(tmp_path, monkeypatch):
    instance = fs.Instance.from_networkx(nx.petersen_graph(), "vc")
    make(instance, tmp_path, "drat")
    drat = (tmp_path / "proof.drat").read_text()
    with monkeypatch.context() as patch:
        patch.setattr(proofs, "check_drat", None)
        assert fs.verify_certificate(instance, tmp_path)
    (tmp_path / "proof.drat").write_text(drat.split("\n")[0] + "\n" + drat)
    assert fs.verify_certificate(instance, tmp_path)
    (tmp_path / "proof.drat").write_text("0\n")
    assert "proof.drat: line 1" in str(fs.verify_certificate(instance, tmp_path))
    (tmp_path / "proof.drat").write_text(drat)
    (tmp_path / "proof.lrat").write_text((tmp_path / "proof.lrat").read_text()[:-20])
    assert str(fs.verify_certificate(instance, tmp_path)).startswith("rejected: proof.lrat: ")
