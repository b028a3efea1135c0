import os

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.model.run import Run
from fairsuite.oracles import brute
from fairsuite.running.child import run_in_child
from fairsuite.running.registry import SOLVERS
from fairsuite.workers.calls import close_idle
from tests.support import hard_instance

PATH = fs.Instance.from_edges(["ab", "bc"], "vc")


def solve_with(monkeypatch, reports):
    monkeypatch.setattr(brute, "solve", lambda instance, run: reports(run))
    return fs.solve(PATH, "brute")


@pytest.mark.parametrize(
    ("reports", "cause"),
    [
        (lambda run: run.offer([0]), "wrong witness"),
        (lambda run: run.offer([1, 1]), "not a set of vertices"),
        (lambda run: run.offer([1, -1]), "not a set of vertices"),
        (lambda run: (run.offer([1]), run.prove(2)), "claimed the lower bound 2"),
        (lambda run: (run.offer([1]), run.prove_infeasible()), "claimed the lower bound inf"),
    ],
)
def test_a_wrong_answer_is_withheld(monkeypatch, reports, cause):
    with pytest.raises(fs.SolverError, match=cause):
        solve_with(monkeypatch, reports)


def test_a_solver_that_returns_without_a_proof_has_said_unknown(monkeypatch):
    result = solve_with(monkeypatch, lambda run: None)
    assert (result.status, result.final, result.stats) == ("unknown", False, {"stopped": "gave up"})


def test_ctrl_c_gives_the_best_so_far(monkeypatch):
    def reports(run):
        run.offer([0, 2])
        run.prove(1)
        raise KeyboardInterrupt

    result = solve_with(monkeypatch, reports)
    assert (result.status, result.solution, result.lower_bound) == ("feasible", ("a", "c"), 1)
    assert result.interrupted


@pytest.mark.parametrize("solver", ["auto", "sat", "ilp"])
def test_the_time_limit_stops_a_solver(solver):
    result = fs.solve(hard_instance(), solver, time_limit=0.5)
    assert (result.final, result.stats["stopped"]) == (False, "time limit")


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_solver_takes_the_empty_graph(solver):
    result = fs.solve(fs.Instance.from_edges([], "vc", fs.Proportional()), solver)
    assert (result.status, result.solution) == ("optimal", ())


def test_progress_is_heard():
    heard = []
    fs.solve(
        fs.Instance.from_networkx(nx.cycle_graph(101), "vc"), on_progress=lambda *bounds: heard.append(bounds)
    )
    assert heard[-1] == (51, 51)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"solver": "best"}, "unknown solver 'best'; the solvers are 'auto'"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"threads": 0}, "threads"),
        ({"seed": "x"}, "seed"),
        ({"encoding": "x"}, "no option 'encoding'"),
        ({"technique": "x"}, "technique must be one of"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, cause):
    with pytest.raises(fs.InputError, match=cause):
        fs.solve(PATH, **arguments)


def test_brute_refuses_a_large_graph():
    with pytest.raises(fs.TooLargeError, match="use the solver auto"):
        fs.solve(hard_instance(), "brute")


def abort(instance, run):
    os._exit(9)


def crash(instance, run):
    raise KeyError("lost")


def echo(instance, run):
    return run.witness, run.value, run.lower_bound, run.weights


@pytest.mark.parametrize(("function", "cause"), [(abort, "exited with code 9"), (crash, "crashed: KeyError")])
def test_a_failing_child_is_our_error(function, cause):
    with pytest.raises(fs.SolverError, match=cause):
        run_in_child(function, PATH, Run(), {})


def test_a_child_starts_from_what_the_run_knows():
    run = Run(weights=(5, 1, 7))
    run.offer([0, 2])
    run.prove(1)
    assert run_in_child(echo, PATH, run, {}) == ((0, 2), 12, 1, (5, 1, 7))


def test_a_frozen_application_solves_in_place_unless_a_limit_must_be_kept(monkeypatch):
    close_idle()
    monkeypatch.setattr("sys.frozen", True, raising=False)
    path = fs.Instance.from_networkx(nx.path_graph(41), "vc")
    assert fs.solve(path, "sat").size == 20
    with pytest.raises(fs.SolverError, match="frozen"):
        fs.solve(path, "sat", time_limit=60)
