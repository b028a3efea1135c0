"""What both oracles owe: right answers with every option, and the best so far when they are stopped."""

import random
import signal
import subprocess
import sys

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.model.costs import Costs
from fairsuite.model.run import Run, Stopped
from fairsuite.oracles import ilp
from fairsuite.running.registry import SOLVERS
from tests.support import assert_agrees_with_brute, random_instance

SETTINGS = [
    pytest.param(solver, {option: value}, id=f"{solver}-{value}")
    for solver in ("sat", "ilp")
    for option, values in SOLVERS[solver].choices.items()
    for value in values
]


def karate(problem, rule):
    return fs.Instance.from_networkx(nx.karate_club_graph(), problem, rule, color_by="club")


def hard(problem):
    graph = nx.random_regular_graph(8, 300, seed=1)
    return fs.Instance.from_networkx(graph, problem, fs.Proportional(0.8, 1.2), color_by=lambda v: v % 3)


@pytest.mark.parametrize(("solver", "options"), SETTINGS)
def test_every_option_agrees_with_exhaustive_search(solver, options):
    rng = random.Random(str(options))
    problems = SOLVERS[solver].problems
    for seed in range(50):
        problem = "fvs" if "formulation" in options and seed % 2 else problems
        instance = random_instance(rng, 9, problem, costs=True, pins=True, exempt=True)
        assert_agrees_with_brute(instance, fs.solve(instance, solver, seed=seed, **options))


@pytest.mark.parametrize(
    ("solver", "options"), [("sat", {}), *(("ilp", {"backend": b}) for b in ilp.CHOICES["backend"])]
)
def test_costs_at_the_limit_that_differ_by_one_are_told_apart(solver, options):
    rng = random.Random(5)
    for _ in range(10):
        graph = nx.gnm_random_graph(9, 18, rng)
        if (problem := rng.choice(SOLVERS[solver].problems)) == "hs":
            plain = fs.Instance.from_sets([[v, *graph[v]] for v in graph])
        else:
            plain = fs.Instance.from_networkx(graph, problem)
        costs = [rng.choice([10**14, 10**14 // 2]) + rng.randint(-2, 2) for _ in range(9)]
        instance = plain.replace(costs=Costs.of(costs, plain.graph.names))
        assert_agrees_with_brute(instance, fs.solve(instance, solver, **options))


@pytest.mark.parametrize("solver", ["sat", "ilp"])
def test_the_first_choices_are_the_defaults(solver):
    module = SOLVERS[solver].module
    assert module.solve.__kwdefaults__ == {option: values[0] for option, values in module.CHOICES.items()}


@pytest.mark.parametrize("solver", ["sat", "ilp"])
@pytest.mark.parametrize("formulation", ["lazy", "compact"])
def test_long_cycles_are_broken_and_long_paths_are_not(solver, formulation):
    for n in (3, 4, 7, 8, 9):
        for graph, size in ((nx.cycle_graph(n), 1), (nx.path_graph(n), 0)):
            instance = fs.Instance.from_networkx(graph, "fvs")
            assert fs.solve(instance, solver, formulation=formulation).size == size


@pytest.mark.parametrize("solver", ["sat", "ilp"])
def test_a_real_graph_is_solved_in_a_child(solver):
    assert SOLVERS[solver].needs_child(karate("fvs", None), {})
    assert fs.solve(karate("fvs", None), solver).summary() == "optimal: 7 vertices, proved smallest"
    assert fs.solve(karate("vc", fs.Bounds(max_size=13)), solver).status == "infeasible"


@pytest.mark.parametrize("solver", ["sat", "ilp"])
def test_names_that_would_collide_in_a_model_stay_apart(solver):
    colors = {"a-b": "x-y", "a_b": "x_y", "a b": "x_y", "size": "x-y"}
    rule = fs.Exact({"x-y": 0, "x_y": 2})
    instance = fs.Instance.from_edges([("a-b", "a_b"), ("size", "a b")], "vc", rule, colors=colors)
    assert set(fs.solve(instance, solver).solution) == {"a_b", "a b"}


@pytest.mark.parametrize("solver", ["sat", "ilp"])
@pytest.mark.parametrize("problem", ["vc", "fvs"])
def test_a_witness_and_a_bound_come_long_before_the_end(solver, problem):
    def stop_once_both_are_known(lower_bound, size):
        if size is not None and lower_bound:
            raise KeyboardInterrupt

    result = fs.solve(hard(problem), solver, time_limit=60, on_progress=stop_once_both_are_known)
    assert result.interrupted
    assert result.status == "feasible"
    assert 0 < result.lower_bound < result.size


@pytest.mark.parametrize(
    ("solver", "options"), [*SETTINGS[:1], ("sat", {"backend": "kissat404"}), ("ilp", {})]
)
def test_a_time_out_is_never_called_final(solver, options):
    result = fs.solve(hard("vc"), solver, time_limit=0.7, **options)
    assert not result.final
    assert result.stats["stopped"] == "time limit"


@pytest.mark.parametrize("solver", ["sat", "ilp"])
def test_no_time_at_all_stops_a_tiny_instance_too(solver):
    with pytest.raises(Stopped):
        SOLVERS[solver].module.solve(fs.Instance.from_edges(["ab"], "vc"), Run(0))


_INTERRUPT_OFTEN = """
import os, signal, sys, threading, time
import networkx as nx, fairsuite as fs

instance = fs.Instance.from_networkx(nx.gnp_random_graph(14, 0.6, seed=1), "fvs")
fs.solve(instance, sys.argv[1])
signal.signal(signal.SIGINT, signal.default_int_handler)
for delay in range(1, 16):
    try:
        threading.Timer(delay / 1000, os.kill, (os.getpid(), signal.SIGINT)).start()
        while not fs.solve(instance, sys.argv[1]).interrupted:
            pass
    except KeyboardInterrupt:
        pass
assert signal.SIGINT not in signal.pthread_sigmask(signal.SIG_BLOCK, [])
"""


@pytest.mark.skipif(not hasattr(signal, "pthread_sigmask"), reason="needs POSIX signals")
@pytest.mark.parametrize("solver", ["sat", "ilp"])
def test_ctrl_c_in_process_is_an_interrupt_and_works_again(solver):
    subprocess.run([sys.executable, "-c", _INTERRUPT_OFTEN, solver], check=True, timeout=200)
