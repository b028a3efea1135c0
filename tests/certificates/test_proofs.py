"""True claims get certificates that verify, here and with the outside checkers."""

import itertools
import json
import math
import random
import re
import shutil
from collections import Counter
from dataclasses import replace
from functools import partial

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.certificates import attempt
from fairsuite.certificates.derivation.box import model_step
from fairsuite.certificates.derivation.steps import combination
from fairsuite.certificates.vipr import covers, cutting, methods, ordering, prover
from fairsuite.certificates.vipr.relaxation import Relaxation
from fairsuite.certificates.vipr.search import PickSearch
from fairsuite.certificates.vipr.writer import vipr_lines
from fairsuite.checking import thinning
from fairsuite.checking.rows import ARGUMENTS, ModelRows
from fairsuite.engine.parameters import Parameters
from fairsuite.model.sets import Sets
from tests.certificates.support import PROOFS, choosing_instance, make, needs, output_of, wide_instance
from tests.support import random_instance


@pytest.fixture
def like(monkeypatch):
    """Sets how the solver won. That method goes first, and for as long as it takes."""
    monkeypatch.setattr(prover, "FIRST_TURN_SECONDS", 0)

    def any_order(instance, run):
        return [*range(instance.graph.n + len(instance.graph.sets or ()))][::-1], 0

    monkeypatch.setattr(methods, "narrow_order", any_order)

    def win(technique, color=None):
        monkeypatch.setattr(attempt, "_news", lambda folder: (math.inf, attempt.Win(technique, color, 60)))

    return win


def claims(seed, largest=9):
    """No-instances and optima that need a proof, each with the exhaustive answer."""
    rng = random.Random(seed)
    while True:
        instance = wide_instance(rng, largest)
        truth = fs.solve(instance, "brute")
        if truth.status == "infeasible" or truth.lower_bound:
            yield instance, truth


def assert_establishes(instance, folder, truth):
    finding = fs.verify_certificate(instance, folder)
    assert (finding.status, finding.lower_bound) == (truth.status, truth.lower_bound), finding


@pytest.mark.parametrize("proof", PROOFS)
def test_claims_of_every_problem_and_rule_verify(proof, tmp_path):
    seen = Counter()
    for instance, truth in itertools.islice(claims(0), 300):
        seen[instance.problem, instance.rule.kind] += 1
        assert make(instance, tmp_path, proof, truth.solution).stats["proof"] == proof
        assert_establishes(instance, tmp_path, truth)
    assert len(seen) == 5 * len(fs.Problem)


@pytest.mark.parametrize("proof", PROOFS)
def test_with_no_witness_to_start_from_the_prover_finds_the_answer(proof, tmp_path):
    rng = random.Random(5)
    for _ in range(80):
        instance = wide_instance(rng, 8)
        make(instance, tmp_path, proof)
        assert_establishes(instance, tmp_path, fs.solve(instance, "brute"))


@pytest.mark.parametrize("method", ["vipr", "drat", "tables"])
def test_claims_about_a_fixed_number_verify(method, tmp_path, request):
    if method == "tables":
        request.getfixturevalue("like")(method)
    rng = random.Random(8)
    seen = Counter()
    for place in range(120):
        instance = choosing_instance(rng, 7)
        truth = fs.solve(instance, "brute")
        make(
            instance, tmp_path, "drat" if method == "drat" else "vipr", truth.solution if place % 2 else None
        )
        assert_establishes(instance, tmp_path, truth)
        assert fs.verify_certificate(instance, tmp_path).missed == truth.missed
        seen[truth.status, any(tmp_path.glob("reach-*"))] += 1
    assert seen.keys() == {("optimal", True), ("optimal", False), ("infeasible", False)}


@pytest.mark.parametrize("size", [None, 5])
def test_cliques_among_sets_give_rows(size, tmp_path):
    graph = nx.gnp_random_graph(14, 0.7, seed=1)
    as_edges = fs.Instance.from_networkx(graph, "vc", forbidden=[3])
    instance = fs.Instance.from_sets([*graph.edges]) if size is None else as_edges.choosing(size)
    truth = fs.solve(instance, "brute")
    make(instance, tmp_path, "vipr", truth.solution)
    assert_establishes(instance, tmp_path, truth)
    assert "_ties_" in (tmp_path / "proof.vipr").read_text()


def test_proofs_by_tables_verify_and_say_what_outside_tools_miss(tmp_path, like):
    like("tables")
    seen = Counter()
    for place, (instance, truth) in enumerate(itertools.islice(claims(1), 120)):
        make(instance, tmp_path, "vipr", truth.solution if place % 4 else None)
        assert_establishes(instance, tmp_path, truth)
        has_table = "_table_" in (tmp_path / "proof.vipr").read_text()
        seen[instance.problem] += has_table
        assert ("viprchk takes on trust" in str(fs.verify_certificate(instance, tmp_path))) == has_table
        assert json.loads((tmp_path / "certificate.json").read_text())["format"][-1] >= "2" or not has_table
    assert set(+seen) == set(fs.Problem)


def test_proofs_by_one_plain_table_verify(tmp_path, like, monkeypatch):
    like("tables")
    monkeypatch.setattr(thinning, "LEAST_WIDTH", 0)
    monkeypatch.setattr(ordering, "_MOST_TRIES", 2)
    rng = random.Random(2)
    seen = Counter()
    for _ in range(60):
        instance = random_instance(rng, 9, ["ds", "hs"], costs=True, pins=True)
        truth = fs.solve(instance, "brute")
        seen[make(instance, tmp_path, "vipr", truth.solution).stats.get("proved_by")] += 1
        assert_establishes(instance, tmp_path, truth)
    assert seen["plain_table"] > 10 < seen.total() - seen["plain_table"]


def test_proofs_by_exchange_verify(tmp_path, monkeypatch):
    monkeypatch.setattr(prover, "UNREDUCED_SECONDS", 0)
    rng, used = random.Random(3), 0
    for _ in range(150):
        instance = random_instance(rng, 10, "vc", costs=True, pins=True)
        make(instance, tmp_path, "vipr")
        assert_establishes(instance, tmp_path, fs.solve(instance, "brute"))
        used += "rests on exchange" in str(fs.verify_certificate(instance, tmp_path))
    assert used > 10


@pytest.mark.parametrize("is_too_long", [False, True])
def test_proofs_by_a_clique_search_verify(is_too_long, tmp_path, like, monkeypatch):
    like("clique_search")
    if is_too_long:
        monkeypatch.setattr(covers, "MOST_CANDIDATES", 0)
    rng = random.Random(4)
    used = 0
    for place in range(150):
        instance = random_instance(rng, 11, "vc", costs=True, pins=True, exempt=True, shares=place % 3 == 0)
        if place % 5 == 0:
            graph = instance.graph
            pairs = Sets.build(range(graph.m + len(graph.loops)), [*graph.edges(), *zip(graph.loops)])
            no_edges = replace(graph, tails=graph.tails[:0], heads=graph.heads[:0], loops=(), sets=pairs)
            instance = instance.replace(graph=no_edges, problem="hs")
        truth = fs.solve(instance, "brute")
        run = make(instance, tmp_path, "vipr", truth.solution if place % 4 or is_too_long else None)
        assert_establishes(instance, tmp_path, truth)
        conclusion = fs.verify_certificate(instance, tmp_path)
        assert is_too_long or not conclusion.rests_on
        used += (
            "rests on a clique search" in str(conclusion)
            if is_too_long
            else run.stats.get("proved_by") == "search"
        )
    assert used > 30


def test_proofs_by_trying_all_picks_verify(tmp_path, like):
    like("bit_search")
    rng = random.Random(6)
    versions = Counter()
    for _ in range(60):
        instance = random_instance(rng, 9, ["ds", "hs"], costs=True, pins=True)
        truth = fs.solve(instance, "brute")
        run = make(instance, tmp_path, "vipr", truth.solution)
        assert_establishes(instance, tmp_path, truth)
        if run.stats.get("proved_by") == "picks":
            assert fs.verify_certificate(instance, tmp_path).rests_on == ("search",)
            versions[json.loads((tmp_path / "certificate.json").read_text())["format"]] += 1
    assert versions.keys() == {"fairsuite-certificate/3"}


def test_a_search_of_all_picks_is_left_to_the_checker_only_if_it_is_short():
    dense = fs.Instance.from_networkx(nx.gnp_random_graph(300, 0.5, seed=0), "ds")
    assert [PickSearch.is_quick(dense, cutoff) for cutoff in (0, 4, 5, 300)] == [True, True, False, False]


@pytest.mark.parametrize("technique", ["tables", "clique_search", "bit_search"])
def test_a_portable_proof_has_no_row_that_stands_for_an_argument(technique, tmp_path, like, monkeypatch):
    like(technique)
    monkeypatch.setattr(covers, "MOST_CANDIDATES", 0)
    monkeypatch.setattr(prover, "UNREDUCED_SECONDS", 0)
    rng = random.Random(4)
    for _ in range(30):
        instance = random_instance(rng, 9, "ds" if technique == "bit_search" else "vc", costs=True)
        truth = fs.solve(instance, "brute")
        make(instance, tmp_path, "vipr", truth.solution, portable=True)
        assert_establishes(instance, tmp_path, truth)
        assert not fs.verify_certificate(instance, tmp_path).rests_on


def crowded_instances():
    """Color 0 needs one vertex more than the rule gives it, or has just enough."""
    rng = random.Random(7)
    for seed in range(60):
        graph, problem = nx.gnp_random_graph(12, rng.choice([0.4, 0.7]), seed), ("vc", "fvs", "oct")[seed % 3]
        graph.add_edges_from((v, v) for v in graph if rng.random() < 0.05)
        members = rng.sample([*graph], 9)
        need = fs.solve(fs.Instance.from_networkx(graph.subgraph(members), problem), "brute").size
        rule = fs.Bounds(at_most={0: max(need - (seed % 5 > 0), 0)})
        instance = fs.Instance.from_networkx(
            graph, problem, rule, color_by=lambda v, m=members: int(v not in m)
        )
        yield instance, fs.solve(instance, "brute")


@pytest.mark.parametrize("is_rough", [False, True])
def test_proofs_about_one_color_verify_and_need_no_argument(is_rough, tmp_path, like, monkeypatch):
    like("subproblems", 0)
    parameters = Parameters(least_first_order_edges=0 if is_rough else 1000)
    monkeypatch.setattr("fairsuite.certificates.vipr.color.DEFAULTS", parameters)
    kinds, used = set(), 0
    for instance, truth in crowded_instances():
        run = make(instance, tmp_path, "vipr", truth.solution)
        assert_establishes(instance, tmp_path, truth)
        if run.stats.get("proved_by") == "color":
            used += 1
            kinds |= {*re.findall(r"\nr\d+_([a-z]+)", (tmp_path / "proof.vipr").read_text())}
            if shutil.which("viprchk"):
                assert "Successfully verified" in output_of("viprchk", tmp_path / "proof.vipr")
    assert used > 40
    assert {"clique", "cycle", "loop", "parent", "orient"} <= kinds
    assert kinds.isdisjoint(ARGUMENTS)


def test_proofs_by_the_first_order_lp_verify(tmp_path, monkeypatch):
    monkeypatch.setattr(prover, "BranchAndCut", partial(prover.BranchAndCut, is_rough=True))
    for instance, truth in itertools.islice(claims(6, 8), 60):
        make(instance, tmp_path, "vipr", truth.solution)
        assert_establishes(instance, tmp_path, truth)


def harder_instances():
    for seed, problem in itertools.product(range(3), ["vc", "fvs", "oct", "ds"]):
        graph = nx.random_regular_graph(4 + 2 * seed, 16, seed)
        rule = fs.Proportional("3/4", "3/2") if seed % 2 else fs.Bounds(at_most={0: 5})
        cost_by = (lambda v: 5 + v * v % 7) if seed == 1 else None
        instance = fs.Instance.from_networkx(graph, problem, rule, color_by=lambda v: v % 3, cost_by=cost_by)
        yield instance, fs.solve(instance, "brute")


@pytest.mark.parametrize("cuts", [True, False])
def test_proofs_that_need_cuts_or_branches_verify(cuts, tmp_path, monkeypatch):
    if not cuts:
        add = Relaxation.add
        monkeypatch.setattr(
            Relaxation, "add", lambda lp, found, age, with_zero_half=False: add(lp, found, age)
        )
    text = ""
    for instance, truth in harder_instances():
        make(instance, tmp_path, "vipr", truth.solution)
        assert_establishes(instance, tmp_path, truth)
        text += (tmp_path / "proof.vipr").read_text()
    assert {"uns", "rnd"} <= {*re.findall(r"{ (\w+)", text)}
    assert {"clique", "cycle", "edge", "orient", "sharelow", "cost"} <= {
        *re.findall(r"\nr\d+_([a-z]+)", text)
    }


@pytest.mark.parametrize("problem", ["fvs", "oct"])
def test_proofs_with_tables_on_small_subgraphs_verify(problem, tmp_path, monkeypatch):
    monkeypatch.setattr(prover, "FIRST_TURN_SECONDS", 0)
    monkeypatch.setattr(methods.Methods, "choose", lambda self, attempt: None)
    monkeypatch.setattr(cutting, "_BRANCHED_GAP", 0)
    used = 0
    for seed in range(6):
        graph = nx.random_regular_graph(6, 24, seed)
        graph.add_edge(2, 2)
        rule = fs.Bounds(at_most={0: 6})
        instance = fs.Instance.from_networkx(
            graph, problem, rule, color_by=lambda v: v % 2, required=[0], forbidden=[1]
        )
        truth = fs.solve(instance)
        make(instance, tmp_path, "vipr", truth.solution, portable=seed == 0)
        assert_establishes(instance, tmp_path, truth)
        rests_on = fs.verify_certificate(instance, tmp_path).rests_on
        assert seed or not rests_on
        used += rests_on == ("table",)
    assert used > 1


def test_the_proof_does_without_the_lp_where_that_fails(tmp_path, monkeypatch):
    monkeypatch.setattr(Relaxation, "solve", lambda lp, strict: lp._tree.box.crossing())
    for instance, truth in itertools.islice(claims(2, 6), 40):
        make(instance, tmp_path, "vipr")
        assert_establishes(instance, tmp_path, truth)


def sample():
    yield from itertools.islice(claims(9, 11), 30)
    yield from harder_instances()


@needs("viprchk")
@pytest.mark.parametrize("technique", [None, "tables", "clique_search"])
def test_viprchk_accepts(technique, tmp_path, request):
    if technique:
        request.getfixturevalue("like")(technique)
    for instance, truth in itertools.islice(sample(), 30 if technique else None):
        make(instance, tmp_path, "vipr", truth.solution)
        assert "Successfully verified infeasibility" in output_of("viprchk", tmp_path / "proof.vipr")


@pytest.mark.parametrize(
    ("program", "file"),
    [
        pytest.param("drat-trim", "proof.drat", marks=needs("drat-trim")),
        pytest.param("cake_lpr", "proof.lrat", marks=needs("cake_lpr")),
    ],
)
def test_outside_checkers_accept_the_clausal_proofs(program, file, tmp_path, monkeypatch):
    for name in ("CML_HEAP_SIZE", "CML_STACK_SIZE"):
        monkeypatch.setenv(name, "64")  # megabytes; cake_lpr takes 4,096 of each otherwise
    for instance, truth in itertools.islice(sample(), 15, 35):
        make(instance, tmp_path, "drat", truth.solution)
        assert "s VERIFIED" in output_of(program, tmp_path / "formula.cnf", tmp_path / file)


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


def test_a_constraint_is_listed_once_in_a_sum_as_viprchk_needs():
    rows = ModelRows(fs.Instance.from_edges([(0, 1)], "vc"), 0)
    lower = model_step(rows, "lower", [0])
    twice = combination({0: 5}, 0, [lower, lower], [2, 3], 1)
    assert [*vipr_lines(rows, [lower, twice])][-1].endswith("{ lin 1 0 5 } -1")


def test_a_wrong_proof_is_withheld(tmp_path, monkeypatch):
    monkeypatch.setattr(prover, "vipr_lines", lambda rows, steps: ["VER 1.0"])
    with pytest.raises(fs.SolverError, match="failed its own check"):
        make(fs.Instance.from_edges([("a", "b")], "vc"), tmp_path, "vipr", ["a"])
