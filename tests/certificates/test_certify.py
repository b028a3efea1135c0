"""`certify` from the library and the command: what it writes, and what it leaves alone."""

import json
import math
import threading
import time
from importlib import import_module
from types import SimpleNamespace

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.certificates import background, drat
from fairsuite.certificates.attempt import Attempt, post_news
from fairsuite.certificates.proving import prove
from fairsuite.certificates.vipr.methods import Methods
from fairsuite.checking.conclusion import CLAIMS
from fairsuite.model.run import Run, Stopped
from fairsuite.oracles import brute
from tests.certificates.support import edit_manifest
from tests.support import hard_instance, run_command

certify_module = import_module("fairsuite.certificates.certify")

PETERSEN = fs.Instance.from_networkx(nx.petersen_graph(), "fvs")


def content(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_result_has_the_callers_own_vertices(tmp_path):
    instance = fs.Instance.from_networkx(nx.grid_2d_graph(3, 3), "vc")
    result = fs.certify(instance, tmp_path / "proof", solver="brute")
    assert (result.status, result.stats["proof"]) == ("optimal", "vipr")
    assert set(result.solution) == {(0, 1), (1, 0), (1, 2), (2, 1)}
    assert str(fs.verify_certificate(instance, tmp_path / "proof")).startswith("valid and optimal")
    assert [path.name for path in tmp_path.iterdir()] == ["proof"]


def test_the_commands_replace_an_older_certificate_and_nothing_else(tmp_path):
    source, out = tmp_path / "instance.json", tmp_path / "proof"
    fs.write_instance(PETERSEN, source)
    assert (
        run_command("certify", source, "--out", out, "--proof", "drat", "--solver", "brute").returncode == 0
    )
    assert set(content(out)) == {
        "certificate.json",
        "CHECKING.txt",
        "formula.cnf",
        "proof.drat",
        "proof.lrat",
        "cycles.txt",
    }
    (out / "mine.txt").write_text("kept")
    fs.write_instance(PETERSEN.with_rule(fs.Exact({"all": 2})), source)
    stale = run_command("verify", source, out)
    assert (stale.returncode, stale.stdout[:9]) == (1, "rejected:")
    made = run_command("certify", source, "--out", out, "--json", "--solver", "brute")
    assert json.loads(made.stdout)["status"] == "infeasible"
    assert set(content(out)) == {"certificate.json", "CHECKING.txt", "proof.vipr", "mine.txt"}
    checked = run_command("verify", source, out / "certificate.json")
    assert (checked.returncode, checked.stdout[:11]) == (0, "infeasible:")


def test_a_fixed_number_is_certified_in_the_callers_own_terms(tmp_path):
    """The hub reaches the most, and nobody of the far color."""
    edges = [(0, 1), (0, 2), (0, 3), (3, 4), (4, 5)]
    instance = fs.Instance.from_edges(edges, "ds", colors=lambda v: "far" if v > 3 else "near")
    for reach, team, missed, has_two_proofs in [("fairest", (3,), 3, True), (None, (0,), 2, False)]:
        result = fs.certify(instance.choosing(1, reach), tmp_path)
        assert (result.status, result.solution, result.missed) == ("optimal", team, missed)
        assert ("reach-proof.vipr" in content(tmp_path)) == has_two_proofs
        assert json.loads(content(tmp_path)["certificate.json"])["format"] == "fairsuite-certificate/3"
    assert fs.certify(instance.choosing(1, "60%"), tmp_path).status == "infeasible"


def test_the_prover_alone_raises_the_least_share(tmp_path, monkeypatch):
    monkeypatch.setattr(background, "run_solver", lambda *arguments: None)
    instance = fs.Instance.from_networkx(nx.karate_club_graph(), "ds", color_by="club").choosing(1, "fairest")
    truth = fs.solve(instance)
    assert fs.certify(instance, tmp_path).reached == truth.reached


def test_a_result_to_start_from_stays_the_witness(tmp_path):
    square = fs.Instance.from_networkx(nx.cycle_graph([10, 2, 30, 4]), "vc")
    for cover in [(10, 30), (2, 4)]:
        assert fs.certify(square, tmp_path, start=fs.solve(square, start=cover)).solution == cover
    with pytest.raises(fs.InputError, match="start must be a fair solution"):
        fs.certify(square, tmp_path, start=[10])


def test_stop_ends_the_solver_and_the_prover_and_writes_nothing(tmp_path):
    stop = threading.Event()
    threading.Timer(0.5, stop.set).start()
    result = fs.certify(hard_instance(), tmp_path / "proof", stop=stop)
    assert (result.final, result.stats["stopped"], content(tmp_path)) == (False, "stop", {})


def test_without_a_thread_the_solver_goes_first(tmp_path, monkeypatch):
    class Unstartable(threading.Thread):
        def start(self):
            raise RuntimeError("can't start new thread")

    monkeypatch.setattr(background, "threading", SimpleNamespace(Thread=Unstartable))
    assert fs.certify(PETERSEN, tmp_path, solver="brute").size == 3


def test_a_script_notices_a_weaker_certificate(tmp_path):
    source = tmp_path / "instance.json"
    out = tmp_path / "proof"
    fs.write_instance(PETERSEN, source)
    assert run_command("certify", source, "--out", out, "--portable").returncode == 0
    checked = run_command("verify", source, out, "--expect", "optimal", "--json")
    assert checked.returncode == 0
    assert json.loads(checked.stdout).items() >= {"claim": "optimal", "size": 3, "rests_on": []}.items()
    edit_manifest(out, claim="feasible")
    weaker = run_command("verify", source, out, "--expect", "optimal")
    assert (weaker.returncode, weaker.stdout[:15]) == (1, "not as expected")
    conclusion = fs.verify_certificate(PETERSEN, out)
    assert isinstance(conclusion, fs.Finding)
    assert [claim for claim in CLAIMS if conclusion.establishes(claim)] == ["feasible"]


def test_a_yes_needs_only_its_witness(tmp_path):
    instance = PETERSEN.with_rule(fs.Exact({"all": 4}))
    result = fs.certify(instance, tmp_path, solver="brute")
    assert (result.status, result.final, result.stats["proof"]) == ("feasible", True, None)
    assert str(fs.verify_certificate(instance, tmp_path)) == "valid: a fair solution of 4 vertices"


@pytest.mark.parametrize("proof", ["vipr", "drat"])
def test_out_of_time_exits_3_and_leaves_nothing(proof, tmp_path):
    source = tmp_path / "instance.json"
    fs.write_instance(fs.Instance.from_networkx(nx.gnp_random_graph(150, 0.2, seed=0), "fvs"), source)
    options = ["--out", tmp_path / "proof", "--proof", proof, "--solver", "sat", "--time-limit", 0.7]
    stopped = run_command("certify", source, *options)
    assert (stopped.returncode, stopped.stdout[:13]) == (3, "not certified")
    assert set(content(tmp_path)) == {"instance.json"}


@pytest.mark.parametrize(("rule", "size"), [(fs.Bounds(), 3), (fs.Exact({"all": 4}), None)])
def test_an_interrupt_keeps_the_older_certificate_and_is_never_final(rule, size, tmp_path, monkeypatch):
    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    (tmp_path / "certificate.json").write_text('{"format": "fairsuite-certificate/1"}')
    before = content(tmp_path)
    monkeypatch.setattr(certify_module, "check_folder", interrupt)
    result = fs.certify(PETERSEN.with_rule(rule), tmp_path, solver="brute")
    assert (result.final, result.interrupted, result.size) == (False, True, size)
    assert content(tmp_path) == before


def test_a_solver_that_is_proved_wrong_is_reported(tmp_path, monkeypatch):
    monkeypatch.setattr(brute, "solve", lambda instance, run: run.prove_infeasible())
    with pytest.raises(fs.SolverError, match="brute ruled out a solution that exists"):
        fs.certify(PETERSEN, tmp_path / "proof", solver="brute")
    assert not content(tmp_path)


def test_the_prover_does_not_wait_for_the_solver(tmp_path, monkeypatch):
    def find_and_never_prove(instance, run):
        run.offer(range(10))
        time.sleep(0.3)
        run.offer([0, 2, 8])
        while True:
            run.check()
            time.sleep(0.01)

    monkeypatch.setattr(brute, "solve", find_and_never_prove)
    assert fs.certify(PETERSEN, tmp_path, solver="brute").summary() == "optimal: 3 vertices, proved smallest"


def test_costs_and_pins_reach_the_certificate_and_make_it_version_2(tmp_path):
    def version(instance):
        result = fs.certify(instance, tmp_path, solver="brute")
        assert fs.verify_certificate(instance, tmp_path).cost == result.cost
        return json.loads((tmp_path / "certificate.json").read_text())["format"][-1], result.solution

    edges = [("z", "b"), ("b", "a")]
    assert version(fs.Instance.from_edges(edges, "vc")) == ("1", ("b",))
    assert version(fs.Instance.from_edges(edges, "vc", forbidden=["b"])) == ("2", ("z", "a"))
    assert version(fs.Instance.from_edges(edges, "vc", costs={"z": 0.5, "b": 2, "a": 1})) == ("2", ("z", "a"))
    assert not fs.verify_certificate(fs.Instance.from_edges(edges, "vc"), tmp_path)


def test_out_of_time_a_bound_is_certified(tmp_path):
    source, out = tmp_path / "instance.json", tmp_path / "proof"
    fs.write_instance(fs.Instance.from_networkx(nx.gnp_random_graph(150, 0.2, seed=0), "fvs"), source)
    made = run_command("certify", source, "--out", out, "--bound", "--time-limit", 5, "--json")
    result = json.loads(made.stdout)
    assert (made.returncode, result["status"], result["stats"]["claim"]) == (0, "feasible", "bounded")
    finding = fs.verify_certificate(fs.read_instance(source), out)
    assert (finding.status, finding.size, finding.lower_bound) == (
        "feasible",
        result["size"],
        result["lower_bound"],
    )


def test_a_solver_that_keeps_finding_better_witnesses_does_not_starve_the_bound(tmp_path, monkeypatch):
    class Slow:
        estimate = 2

        def __init__(self, instance, portable):
            self.roughen, self.write = bool, lambda folder: 1

        def refute(self, attempt):
            while attempt.cutoff >= self.estimate:
                time.sleep(0.01)
                attempt.run.offer(range(len(attempt.run.witness) - 1))
                attempt.check()

    monkeypatch.setattr(drat, "DratProver", Slow)
    run = Run(1)
    run.offer(range(500))
    with pytest.raises(Stopped):
        prove(
            fs.Instance.from_networkx(nx.empty_graph(500), "vc"),
            run,
            proof="drat",
            folder=tmp_path,
            stepwise=True,
        )
    assert run.lower_bound == 2


def test_with_time_enough_the_bound_is_the_optimum(tmp_path):
    assert fs.certify(PETERSEN, tmp_path, solver="brute", bound=True).stats["claim"] == "optimal"


@pytest.mark.parametrize(
    ("place", "options", "message"),
    [
        (".", {}, "not empty"),
        ("certificate.json", {}, "it is a file"),
        ("no/such", {}, "there is no folder"),
        ("new", {"proof": "lrat"}, "the proof must be"),
        ("new", {"time_limit": float("nan")}, "time limit"),
        ("new", {"solver": "magic"}, "unknown solver"),
    ],
)
def test_bad_arguments_are_refused_with_nothing_lost(place, options, message, tmp_path):
    (tmp_path / "certificate.json").write_text("[]")
    with pytest.raises(fs.InputError, match=message):
        fs.certify(PETERSEN, tmp_path / place, **options)
    assert content(tmp_path) == {"certificate.json": b"[]"}


def test_the_prover_hears_how_the_solver_won(tmp_path):
    graph = nx.disjoint_union(nx.petersen_graph(), nx.path_graph(30))
    instance = fs.Instance.from_networkx(graph, "fvs", color_by=lambda v: "ring" if v < 10 else "path")

    def wins(instance, run, solver, options):
        run.stats.update(bound_by="subproblems", bound_color="ring")
        run.prove_infeasible()

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(background, "run_solver", wins)
        with background.BackgroundSolver(instance, None, Run()) as solver:
            solver.wait(30)
    post_news(3, solver.win, tmp_path)
    win = Attempt(instance, Run(), tmp_path, 2, math.inf).win
    assert (win.technique, instance.graph.colors[win.color]) == ("subproblems", "ring")
    assert Methods(instance).like(win) == "color"
    assert Methods(instance.replace(problem="ds")).like(win) is None
