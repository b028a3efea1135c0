"""Faulty solvers, and a look at what a campaign leaves running."""

import json
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil

import fairsuite as fs
from fairsuite.differential import Scope

SMALL = Scope(max_vertices=8, families=["random", "stars", "planar", "planted"])
EXACT_VC = Scope(max_vertices=8, families=SMALL.families, problems=["vc"], rules=["exact"])
BOUNDED_VC = Scope(max_vertices=8, families=SMALL.families, problems=["vc"], rules=["bounds"])
EVERYTHING = Scope(problems=[*fs.Problem], costs=True, pins=True, exempt=True, shares=True, choose=True)


def honest(instance):
    return fs.solve(instance, "brute")


def denies_three_edges(instance):
    return {"status": "infeasible"} if instance.graph.m >= 3 else honest(instance)


@contextmanager
def background(*arguments):
    """`python -m ...`, which does not outlive the block."""
    command = [sys.executable, "-m", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def descendants(process):
    return psutil.Process(process.pid).children(recursive=True)


def saved_cases(folder):
    state = folder / "campaign.json"
    return json.loads(state.read_text())["counts"].get("cases", 0) if state.exists() else 0


def counters(summary):
    """A JSON summary without what depends on the clock."""
    solvers = {name: {**row, "seconds": 0} for name, row in summary["solvers"].items()}
    return {**summary, "solvers": solvers, "seconds": 0, "resumed": 0}


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return outcome
