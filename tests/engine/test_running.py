"""Stopping, starting warm, threads, and what happens when a technique dies."""

import subprocess
import sys
import threading
import time

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.techniques import tables
from tests.support import hard_instance


def test_a_stop_keeps_the_witness_and_the_bound():
    stop = threading.Event()
    result = fs.solve(
        hard_instance(), stop=stop, on_progress=lambda bound, size: bound and size and stop.set()
    )
    assert (result.status, result.stats["stopped"]) == ("feasible", "stop")
    assert 0 < result.lower_bound < result.size


def test_the_search_ends_within_the_gap():
    result = fs.solve(hard_instance(), gap=0.3)
    assert result.stats["stopped"] == "gap"
    assert 0.7 * result.size <= result.lower_bound < result.size


def test_a_gap_ends_the_search_at_the_same_point_however_long_the_caller_takes():
    instance = fs.Instance.from_networkx(nx.gnm_random_graph(300, 900, seed=1), "ds")
    quick = fs.solve(instance, gap=0.15, threads=1)
    slow = fs.solve(instance, gap=0.15, threads=1, on_progress=lambda *_: time.sleep(0.02))
    assert (quick.solution, quick.lower_bound) == (slow.solution, slow.lower_bound)


@pytest.mark.parametrize("error", [MemoryError, fs.SolverError, TimeoutError])
@pytest.mark.parametrize("threads", [1, 3])
def test_an_exception_of_the_callback_is_not_taken_for_a_techniques(error, threads):
    calls = []

    def hear(*news):
        calls.append(news)
        if len(calls) == 4:
            raise error("mine")

    before = threading.active_count()
    settings = {"threads": threads, "on_progress": hear, "parameters": Parameters(unthreaded_work=0)}
    if error is MemoryError:
        assert fs.solve(hard_instance(), **settings).stats["stopped"] == "memory"
    else:
        with pytest.raises(error, match="mine"):
            fs.solve(hard_instance(), **settings)
    assert (len(calls), threading.active_count()) == (4, before)


def test_threads_that_cannot_start_cost_only_speed(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    instance = fs.Instance.from_networkx(nx.grid_2d_graph(6, 6), "fvs")
    assert fs.solve(instance, threads=8, parameters=Parameters(unthreaded_work=0)).status == "optimal"


def test_a_start_is_never_made_worse_and_can_be_proved():
    instance = fs.Instance.from_networkx(nx.grid_2d_graph(6, 6), "fvs")
    best = fs.solve(instance)
    assert fs.solve(instance, start=best.solution, time_limit=0).solution == best.solution
    again = fs.solve(instance, start=iter(best.solution))
    assert (again.status, again.solution) == ("optimal", best.solution)
    assert fs.solve(instance, start=instance.graph.names).size == best.size


@pytest.mark.parametrize(
    ("keyword", "message"),
    [({"start": []}, "start must be a fair solution"), ({"gap": 1}, "below 1"), ({"stop": True}, "an event")],
)
def test_a_wrong_start_gap_or_stop_is_refused(keyword, message):
    with pytest.raises(fs.InputError, match=message):
        fs.solve(fs.Instance.from_edges([(0, 1)], "vc"), **keyword)


def test_every_thread_gets_work(monkeypatch):
    from fairsuite.engine.portfolio import Portfolio

    seen, stop, advance = set(), threading.Event(), Portfolio._advance

    def watched(portfolio, task):
        seen.add(threading.get_ident())
        if len(seen) == 8:
            stop.set()
        return advance(portfolio, task)

    monkeypatch.setattr(Portfolio, "_advance", watched)
    assert fs.solve(hard_instance(), threads=8, stop=stop, time_limit=120).stats["stopped"] == "stop"


@pytest.mark.parametrize(
    "error", [MemoryError(), ImportError("a.so: failed to map segment from shared object")]
)
def test_when_a_technique_runs_out_of_memory_the_others_finish(error, monkeypatch):
    def exhausted(search, copy):
        raise error

    monkeypatch.setattr(tables, "steps", exhausted)
    result = fs.solve(fs.Instance.from_networkx(nx.grid_2d_graph(6, 6), "fvs"), degree_bound=False, threads=1)
    assert (result.status, result.stats["failed"]) == ("optimal", {"tables": "out of memory"})


def test_an_easy_solve_loads_no_heavy_library_and_starts_no_process():
    program = (
        "import sys, fairsuite as fs\n"
        "edges = [(v, (v + k) % 101) for v in range(101) for k in (1, 3)]\n"
        "rule, colors = fs.Proportional(0.9, 1.1), lambda v: v % 3\n"
        "assert fs.solve(fs.Instance.from_edges(edges, 'fvs', rule, colors=colors)).status == 'optimal'\n"
        "assert not {'numpy', 'subprocess', 'cython'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
