"""True claims get certificates that verify, here and with the outside checkers."""

import itertools
import random
from collections import Counter

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.certificates.graphs import light_cycles, two_core
from fairsuite.certificates.outcomes import InexactError
from fairsuite.certificates.vipr import search
from tests.certificates.support import PROOFS, make, needs, output_of
from tests.support import random_instance


def claims(seed, largest=10):
    """No-instances and optima that need a proof, each with the exhaustive answer."""
    rng = random.Random(seed)
    while True:
        instance = random_instance(rng, largest)
        truth = fs.solve(instance, "brute")
        if truth.status == "infeasible" or (truth.status == "optimal" and truth.size):
            yield instance, truth


def assert_establishes(instance, folder, truth):
    finding = fs.verify_certificate(instance, folder)
    assert (finding.status, finding.size) == (truth.status, truth.size), finding


@pytest.mark.parametrize("seed", range(4))
def test_a_thousand_claims_verify_with_both_kinds_of_proof(seed, tmp_path):
    seen = Counter()
    for instance, truth in itertools.islice(claims(seed), 250):
        seen[instance.problem, instance.rule.kind] += 1
        for proof in PROOFS:
            assert make(instance, tmp_path / proof, proof, truth.solution).stats["proof"] == proof
            assert_establishes(instance, tmp_path / proof, truth)
    assert len(seen) == 8


@pytest.mark.parametrize("proof", PROOFS)
def test_with_no_witness_to_start_from_the_prover_finds_the_answer(proof, tmp_path):
    rng = random.Random(5)
    for _ in range(80):
        instance = random_instance(rng, 9)
        make(instance, tmp_path, proof)
        truth, finding = fs.solve(instance, "brute"), fs.verify_certificate(instance, tmp_path)
        assert finding.status == truth.status
        assert finding.size == truth.size or not instance.minimizes


def harder_instances():
    for seed, problem in itertools.product(range(4), ["vc", "fvs"]):
        graph = nx.random_regular_graph(4 + seed, 16, seed)
        rule = fs.Proportional("3/4", "3/2") if seed % 2 else fs.Bounds(at_most={0: 5})
        yield fs.Instance.from_networkx(graph, problem, rule, color_by=lambda v: v % 3)


@pytest.mark.parametrize("cuts", [True, False])
def test_proofs_that_need_cuts_or_branches_verify(cuts, tmp_path, monkeypatch):
    if not cuts:
        monkeypatch.setattr(search, "rounding_cuts", lambda lp: [])
    text = ""
    for instance in harder_instances():
        truth = fs.solve(instance, "brute")
        make(instance, tmp_path, "vipr", truth.solution)
        assert_establishes(instance, tmp_path, truth)
        text += (tmp_path / "proof.vipr").read_text()
    assert all(word in text for word in ("{ uns", "{ rnd", "_clique_", "_cycle_", "_edge_", "_sharelow_"))


def sample():
    yield from itertools.islice(claims(9, 12), 60)
    for instance in harder_instances():
        yield instance, fs.solve(instance, "sat")


@needs("viprchk")
def test_viprchk_accepts(tmp_path):
    for instance, truth in sample():
        make(instance, tmp_path, "vipr", truth.solution)
        assert "Successfully verified infeasibility" in output_of("viprchk", tmp_path / "proof.vipr")


@needs("drat-trim")
def test_drat_trim_accepts(tmp_path):
    for instance, truth in itertools.islice(sample(), 30, None):
        make(instance, tmp_path, "drat", truth.solution)
        assert "s VERIFIED" in output_of("drat-trim", tmp_path / "formula.cnf", tmp_path / "proof.drat")


@pytest.mark.parametrize("proof", PROOFS)
@pytest.mark.parametrize(
    "rule",
    [
        fs.Proportional("0." + "9" * 400, "1." + "0" * 400 + "1"),
        fs.Proportional(0, 10**400),
        fs.Exact({0: 10**400, 1: 1}),
        fs.Bounds(at_most={0: 10**400}, max_size=10**400),
    ],
    ids=["narrow", "wide", "budget", "bounds"],
)
def test_numbers_beyond_floating_point(rule, proof, tmp_path):
    instance = fs.Instance.from_networkx(nx.wheel_graph(9), "fvs", rule, color_by=lambda v: int(v < 3))
    make(instance, tmp_path, proof)
    assert_establishes(instance, tmp_path, fs.solve(instance, "brute"))


def test_only_auto_turns_to_drat_when_the_lp_cannot_be_made_exact(tmp_path, monkeypatch):
    def fail(self):
        raise InexactError

    monkeypatch.setattr(search.Search, "refute", fail)
    instance = fs.Instance.from_edges(["ab"], "vc")
    assert make(instance, tmp_path, "auto", ["a"]).stats["proof"] == "drat"
    with pytest.raises(fs.SolverError, match="use the proof drat"):
        make(instance, tmp_path, "vipr", ["a"])


def test_a_wrong_proof_is_withheld(tmp_path, monkeypatch):
    monkeypatch.setattr(search, "vipr_lines", lambda rows, contradiction: ["VER 1.0"])
    with pytest.raises(fs.SolverError, match="failed its own check"):
        make(fs.Instance.from_edges(["ab"], "vc"), tmp_path, "vipr", ["a"])


def test_a_light_cycle_is_found_exactly_if_there_is_one():
    rng = random.Random(0)
    for seed in range(200):
        graph = nx.gnm_random_graph(8, 11, seed)
        weight = [rng.choice([0, 0.125, 0.25, 0.5, 0.75]) for _ in graph]
        light = {frozenset(c) for c in nx.simple_cycles(graph) if sum(weight[v] for v in c) < 1}
        core = two_core(fs.Instance.from_networkx(graph, "fvs").graph, graph)
        found = {frozenset(cycle) for cycle in light_cycles(core, weight, 1)}
        assert found <= light
        assert bool(found) == bool(light)
