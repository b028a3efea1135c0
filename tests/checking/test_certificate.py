"""Stored certificates still check, and no forgery establishes a false claim."""

import itertools
import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import fairsuite as fs
from fairsuite.checking.canonical import canonical, digest
from fairsuite.checking.encoding import encode_cutoff
from fairsuite.model.sets import Sets
from tests.certificates.support import PROOFS, choosing_instance, edit_manifest, make, wide_instance
from tests.support import least_reach, missed

STORED = Path(__file__).parent / "stored"


def stored(name):
    return fs.read_instance(STORED / name / "instance.json")


@pytest.mark.parametrize("folder", sorted(STORED.iterdir()), ids=lambda folder: folder.name)
def test_stored_certificates_check(folder):
    """These were written by the release that brought their version. Never write them anew."""
    instance = stored(folder.name)
    assert fs.verify_certificate(instance, folder).status == fs.solve(instance, "brute").status


def test_the_stored_proofs_use_every_row_and_reason():
    text = "".join(path.read_text() for path in STORED.glob("*/proof.vipr"))
    assert set(re.findall(r"^r\d+_([a-z]+)", text, re.MULTILINE)) == {
        *("lower", "upper", "sumlow", "sumhigh", "sharelow", "sharehigh"),
        *("loop", "edge", "clique", "cycle", "degree", "orient", "parent"),
        *("cost", "neighborhood", "table", "search", "exchange", "set", "ties"),
    }
    assert set(re.findall(r"{ ([a-z]+)", text)) == {"asm", "lin", "rnd", "uns"}


def test_checking_imports_no_solver():
    program = """if True:
        import sys, fairsuite as fs
        for folder in sys.argv[1:]:
            assert fs.verify_certificate(fs.read_instance(folder + "/instance.json"), folder)
        assert not {"highspy", "pysat", "pulp", "pyscipopt", "fairsuite.model.quota"} & set(sys.modules)
    """
    subprocess.run([sys.executable, "-c", program, *STORED.iterdir()], check=True)


def test_the_order_of_the_input_does_not_matter(tmp_path):
    document = json.loads((STORED / "fvs-vipr" / "instance.json").read_text())
    document["vertices"] = dict(reversed(document["vertices"].items()))
    document["edges"] = [edge[::-1] for edge in reversed(document["edges"])]
    (tmp_path / "instance.json").write_text(json.dumps(document))
    assert fs.verify_certificate(fs.read_instance(tmp_path / "instance.json"), STORED / "fvs-vipr")


def change(pattern, replacement):
    return lambda text: re.sub(pattern, replacement, text, count=1, flags=re.MULTILINE)


def cut(text):
    return text[: len(text) // 2]


def add_clause(text):
    _, _, variables, clauses = text.split("\n", 1)[0].split()
    return change("^p cnf.*", f"p cnf {variables} {int(clauses) + 1}")(text) + "1 0\n"


@pytest.mark.parametrize(
    ("name", "file", "damage"),
    [
        pytest.param("fvs-drat", "proof.drat", lambda text: "", id="empty drat"),
        pytest.param("fvs-drat", "proof.drat", cut, id="cut drat"),
        pytest.param("fvs-drat", "proof.drat", lambda text: "0\n", id="bare empty clause"),
        pytest.param("fvs-drat", "proof.drat", lambda text: "é" + text, id="not ascii"),
        pytest.param("fvs-drat", "formula.cnf", change(r"^-\d.*\n", ""), id="dropped clause"),
        pytest.param("fvs-drat", "formula.cnf", add_clause, id="added clause"),
        pytest.param("fvs-drat", "formula.cnf", lambda text: text + "0\n", id="clause past the end"),
        pytest.param("fvs-drat", "formula.cnf", change(r"^(p cnf \d+ )", r"\g<1>1"), id="header count"),
        pytest.param("fvs-drat", "cycles.txt", change(r"^(\d+ \d+).*", r"\1"), id="edge as cycle"),
        pytest.param("fvs-drat", "cycles.txt", change(r"^\d+", "99"), id="cycle off the graph"),
        pytest.param("fvs-drat", "cycles.txt", change(r"^", "+"), id="plus in a cycle"),
        pytest.param("fvs-vipr", "proof.vipr", change(r"(lin \d+ \d+ )", r"\1+"), id="plus in a sum"),
        pytest.param("oct-costs-lrat", "proof.lrat", cut, id="cut lrat"),
        pytest.param("oct-costs-lrat", "proof.drat", cut, id="cut drat beside its lrat"),
        pytest.param("ds-costs-vipr", "proof.vipr", change(r"(_cost G -\d*)\d ", r"\g<1> "), id="lower cost"),
        pytest.param(
            "ds-costs-vipr", "proof.vipr", change(r"_neighborhood_\d", "_neighborhood_99"), id="false vertex"
        ),
        pytest.param(
            "fvs-table", "proof.vipr", change(r"(_table_\S+ G \d+)", r"\g<1>0"), id="stronger table"
        ),
        pytest.param("fvs-table", "proof.vipr", change(r"_table_0_\d+", "_table"), id="shorter order"),
        pytest.param("vc-search", "proof.vipr", change(r"_search_\d+", "_search"), id="shorter search"),
        pytest.param("vc-search", "proof.vipr", change(r"_search(_\d+)", r"_search\1\1"), id="vertex twice"),
        pytest.param(
            "vc-exchange",
            "proof.vipr",
            change(r"_exchange_(\d+)_(\d+)", r"_exchange_\2_\1"),
            id="exchange reversed",
        ),
        pytest.param("hs-rounded-vipr", "proof.vipr", change(r"_set_\d", "_set_6"), id="false set"),
        pytest.param(
            "hs-rounded-vipr", "proof.vipr", change(r"(_sharelow_\d+_)", r"\g<1>9"), id="higher share"
        ),
        pytest.param("hs-table", "proof.vipr", change(r"(_table\S*_11_)0", r"\g<1>1"), id="priced set"),
        pytest.param("ds-fairest-vipr", "reach-proof.vipr", cut, id="cut proof of the reach"),
        pytest.param("fvs-vipr", "proof.vipr", change(r"{ lin [^}]*}", "{ sol }"), id="step from a solution"),
        pytest.param("fvs-vipr", "proof.vipr", lambda text: "", id="empty vipr"),
        pytest.param("fvs-vipr", "proof.vipr", cut, id="cut vipr"),
        pytest.param("fvs-vipr", "proof.vipr", change("^CON ", "CON 1"), id="row count"),
        pytest.param("fvs-vipr", "proof.vipr", change("^DER ", "DER 1"), id="step count"),
        pytest.param("fvs-vipr", "proof.vipr", change("^INT ", "INT 1"), id="variable count"),
        pytest.param("fvs-vipr", "proof.vipr", change(r"^r.*_cycle_.*\n", ""), id="dropped row"),
        pytest.param("fvs-vipr", "proof.vipr", change(r"(_cycle_\S+) G 1", r"\1 G 2"), id="stronger row"),
        pytest.param("fvs-vipr", "proof.vipr", change("_cycle_", "_clique_"), id="false clique"),
        pytest.param("fvs-vipr", "proof.vipr", change(r"(lin \d+ \d+ )", r"\g<1>7"), id="multiplier"),
    ],
)
def test_damage_is_rejected_and_placed(name, file, damage, tmp_path):
    folder = shutil.copytree(STORED / name, tmp_path / name)
    (folder / file).write_bytes(damage((folder / file).read_text()).encode())
    finding = fs.verify_certificate(stored(name), folder)
    assert not finding
    assert str(finding).startswith(f"rejected: {file}: ")


@pytest.mark.parametrize("name", ["fvs-drat", "fvs-vipr"])
def test_a_changed_claim_is_rejected(name, tmp_path):
    instance = stored(name)
    manifest = json.loads((STORED / name / "certificate.json").read_text())
    everyone = manifest["vertices"]
    assert fs.verify(instance, everyone)
    for fields in [
        {"claim": "infeasible"},
        {"claim": "infeasible", "witness": None},
        {"witness": everyone},
        {"witness": everyone, "proof": None},
        {"witness": manifest["witness"][1:]},
        {"witness": [[]]},
        {"witness": "0"},
        {"vertices": everyone[::-1]},
        {"claim": ["optimal"]},
        {"proof": ["vipr"]},
        {"proof": "drat" if manifest["proof"] == "vipr" else "vipr"},
        {"digest": None},
        {"lower_bound": "99"},
        {"claim": "feasible", "lower_bound": "99"},
        {"claim": "feasible", "proof": "lrat"},
        {"size": 1},
    ]:
        shutil.copytree(STORED / name, tmp_path, dirs_exist_ok=True)
        edit_manifest(tmp_path, **fields)
        assert not fs.verify_certificate(instance, tmp_path), fields


def test_the_digest_covers_costs_pins_and_exempt_colors_whatever_the_order():
    def variants(names):
        colors = {name: "x" if name == "a" else "y" for name in names}
        for extras in [
            {},
            {"costs": {"a": 1, "b": 1, "c": 1}},
            {"costs": {"a": 2, "b": 2, "c": 2}},
            {"costs": {"a": 1, "b": 1, "c": 2}},
            {"costs": {"a": 2, "b": 1, "c": 1}},
            {"required": ["a"]},
            {"required": ["c"]},
            {"forbidden": ["a"]},
            {"rule": fs.Proportional(exempt=["x"])},
        ]:
            options = {"rule": fs.Proportional(), "colors": colors} | extras
            yield digest(canonical(fs.Instance.from_edges([("a", "b")], "vc", **options)))

    assert len({*variants("abc")}) == 9
    assert [*variants("abc")] == [*variants("cab")]


def test_a_bound_holds_only_as_far_as_its_proof(tmp_path):
    instance = stored("fvs-vipr")
    manifest = json.loads(
        (shutil.copytree(STORED / "fvs-vipr", tmp_path / "c") / "certificate.json").read_text()
    )
    best, n = len(manifest["witness"]), instance.graph.n
    edit_manifest(tmp_path / "c", claim="bounded", witness=manifest["vertices"], lower_bound=str(best))
    finding = fs.verify_certificate(instance, tmp_path / "c")
    assert (finding.status, finding.size, finding.lower_bound) == ("feasible", n, best)
    assert f"none has fewer than {best}, so the best is at most" in str(finding)
    for bound in (best + 1, best + 0.5, n, n + 1, -1, None, [best], "1e999"):
        edit_manifest(tmp_path / "c", lower_bound=bound)
        assert not fs.verify_certificate(instance, tmp_path / "c"), bound


def test_what_is_no_certificate_is_bad_input(tmp_path):
    with pytest.raises(fs.InputError, match=r"certificate\.json"):
        fs.verify_certificate(stored("fvs-vipr"), tmp_path)
    (tmp_path / "certificate.json").write_text('{"format": "fairsuite-certificate/4"}')
    with pytest.raises(fs.InputError, match="newer"):
        fs.verify_certificate(stored("fvs-vipr"), tmp_path)


def easier_neighbors(instance):
    """One edge or set less, another problem, a laxer rule, no pins, or other costs."""
    graph = instance.graph
    colors = {v: graph.color_names(v) for v in range(graph.n)}
    edges = [*graph.edges(), *((v, v) for v in graph.loops)]
    for gone in edges:
        rest = fs.Instance.from_edges([e for e in edges if e != gone], "vc", colors=colors)
        yield instance.replace(graph=rest.graph)
    if graph.sets is None:
        yield from (instance.replace(problem=problem) for problem in fs.Problem if problem != "hs")
    for gone in range(len(graph.sets or ())):
        rest = [members for j, members in enumerate(graph.sets) if j != gone]
        yield instance.replace(graph=replace(graph, sets=Sets.build(range(len(rest)), rest)))
    yield instance.with_rule(fs.Bounds())
    yield instance.replace(required=(), forbidden=())
    if isinstance(rule := instance.rule, fs.Proportional):
        yield instance.with_rule(fs.Proportional(rule.alpha, rule.beta, rounded=True, of=rule.of))
        yield instance.with_rule(fs.Proportional(rule.alpha, rule.beta, exempt=graph.colors[:1]))
    if instance.costs is not None and graph.n:
        yield instance.replace(costs=replace(instance.costs, weights=instance.weights[::-1]))


def value(instance, solution):
    return len(solution) if instance.costs is None else sum(instance.weights[v] for v in solution)


def is_false_of(instance, witness):
    """Whether the witness is valid but not best; for None, whether there is a solution."""
    best = fs.solve(instance, "brute").solution
    if best is None or witness is None:
        return best is not None
    return fs.verify(instance, witness) and value(instance, best) < value(instance, witness)


def forge(rng, folder, proof):
    """Certify a claim, and readdress the certificate to a neighboring instance for which it is false."""
    while True:
        instance = wide_instance(rng, 6)
        truth = fs.solve(instance, "brute")
        if truth.status == "feasible" or truth.lower_bound == 0:
            continue
        if victims := [other for other in easier_neighbors(instance) if is_false_of(other, truth.solution)]:
            break
    victim = rng.choice(victims)
    make(instance, folder, proof, truth.solution)
    edit_manifest(folder, digest=digest(canonical(victim)))
    if proof == "drat" and rng.random() < 0.7:
        # With the victim's own formula, only the proof or a false cycle can give the forgery away.
        (folder / "cycles.txt").touch()
        cycles = [
            [int(v) - 1 for v in line.split()] for line in (folder / "cycles.txt").read_text().splitlines()
        ]
        cutoff = (
            value(victim, victim.graph.names) if truth.solution is None else value(victim, truth.solution) - 1
        )
        (folder / "formula.cnf").write_text(
            "".join(encode_cutoff(canonical(victim), cutoff, cycles).dimacs_lines())
        )
    return victim


@pytest.mark.parametrize("proof", PROOFS)
def test_a_proof_for_a_neighboring_instance_is_rejected(proof, tmp_path):
    rng = random.Random(0)
    for _ in range(70):
        finding = fs.verify_certificate(forge(rng, tmp_path, proof), tmp_path)
        assert str(finding).startswith(("rejected: proof.", "rejected: formula.cnf", "rejected: cycles.txt"))


def test_no_worse_team_can_borrow_the_proofs_of_the_best(tmp_path):
    """Under the fairest reach, a team that misses no more may still be worse, by its least share."""
    rng = random.Random(1)
    seen = Counter()
    for _ in range(150):
        instance = choosing_instance(rng, 7)
        if (best := fs.solve(instance, "brute").solution) is None:
            continue
        make(instance, tmp_path, "vipr", best)

        def rank(team, instance=instance):
            share = least_reach(instance, team) if instance.choice.reach == "fairest" else 0
            return -share, len(missed(instance, team))

        for team in itertools.islice(itertools.combinations(range(instance.graph.n), len(best)), 12):
            edit_manifest(tmp_path, witness=[*map(str, team)])
            is_best = bool(fs.verify(instance, team)) and rank(team) == rank(best)
            assert bool(fs.verify_certificate(instance, tmp_path)) == is_best
            seen[is_best, rank(team)[0] == rank(best)[0]] += 1
    assert len(seen) == 3


WORDS = st.sampled_from(
    ["", "\n", "d", "G", "L", "E", "asm", "lin", "rnd", "uns", "{", "}", "1/2", "1/0", "x"]
)
EDITS = st.lists(
    st.tuples(st.randoms(use_true_random=True), WORDS | st.integers(-3, 12).map(str)), min_size=1, max_size=3
)


def mutate(folder, edits):
    for rng, word in edits:
        path = rng.choice(
            sorted([*folder.glob("proof.*"), *folder.glob("formula.*"), *folder.glob("cycles.*")])
        )
        lines = path.read_text().splitlines() or [""]
        i = rng.randrange(len(lines))
        parts = re.split("([ _])", lines[i])
        parts[2 * rng.randrange(len(parts) // 2 + 1)] = word
        lines[i : i + 1] = rng.choice([["".join(parts)]] * 4 + [[], [lines[i], rng.choice(lines)]])
        path.write_text("".join(f"{line}\n" for line in lines))


@settings(max_examples=100)
@given(st.randoms(use_true_random=True), st.sampled_from(PROOFS), EDITS)
def test_no_mutation_rescues_a_false_claim(rng, proof, edits):
    with tempfile.TemporaryDirectory() as scratch:
        victim = forge(rng, Path(scratch), proof)
        mutate(Path(scratch), edits)
        assert not fs.verify_certificate(victim, scratch)


@settings(max_examples=200)
@given(st.sampled_from(sorted(STORED.iterdir())), EDITS)
def test_a_mutated_certificate_is_rejected_or_still_true(original, edits):
    assume(any(original.glob("proof.*")))
    instance = stored(original.name)
    with tempfile.TemporaryDirectory() as scratch:
        mutate(Path(shutil.copytree(original, scratch, dirs_exist_ok=True)), edits)
        finding = fs.verify_certificate(instance, scratch)
    assert str(finding).startswith("rejected: ") or finding == fs.verify_certificate(instance, original)
