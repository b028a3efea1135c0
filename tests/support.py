"""What many tests share: small random instances, the exhaustive answer, and the command."""

import itertools
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import psutil
import pytest
from hypothesis import strategies as st

import fairsuite as fs

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the public data is not beside the checkout")

TOLERANCES = [(1, 1), (0, "inf"), ("1/2", "3/2"), (0.9, 1.1), (0, 1), ("2/3", 2), (1, "inf")]


def random_instance(rng, largest=8, problem=None):
    """Any rule, with overlapping colors and loops at times, and numbers near the edge between yes and no."""
    n, palette = rng.randint(0, largest), "abc"[: rng.randint(1, 3)]
    overlap, density = rng.choice([0, 0, 0.4]), rng.choice([0.1, 0.25, 0.4, 0.7])
    colors = {v: {rng.choice(palette)} | {c for c in palette if rng.random() < overlap} for v in range(n)}
    edges = [pair for pair in itertools.combinations(range(n), 2) if rng.random() < density]
    edges += [(v, v) for v in range(n) if rng.random() < 0.03]
    sample = rng.sample(range(n), rng.randint(n // 4, n))
    used = sorted(set().union(*colors.values()))
    budget = {c: max(0, sum(c in colors[v] for v in sample) + rng.choice([0, 0, 0, -1, 1])) for c in used}
    bounds = fs.Bounds(
        at_least={c: k // 2 for c, k in budget.items() if rng.random() < 0.4},
        at_most={c: k for c, k in budget.items() if rng.random() < 0.5},
        max_size=rng.choice([None, len(sample)]),
    )
    tolerance = rng.choice(TOLERANCES)
    rule = rng.choice([fs.Exact(budget), fs.Relaxed(budget, *tolerance), bounds, fs.Proportional(*tolerance)])
    return fs.Instance.from_edges(edges, problem or rng.choice(["vc", "fvs"]), rule, colors=colors)


def instances(largest=8, problem=None):
    return st.randoms(use_true_random=True).map(lambda rng: random_instance(rng, largest, problem))


def assert_agrees_with_brute(instance, result):
    truth = fs.solve(instance, "brute")
    assert result.status == truth.status
    if result.solution is not None:
        assert fs.verify(instance, result.solution)
    if instance.minimizes:
        assert (result.size, result.lower_bound) == (truth.size, truth.size)


def run_command(*arguments, **options):
    """Run `fairsuite` as a process."""
    command = [sys.executable, "-m", "fairsuite", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, check=False, **options)


def hard_instance():
    """An instance that no solver settles within minutes."""
    return fs.Instance.from_networkx(nx.gnm_random_graph(600, 4000, seed=1), "fvs")


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(condition):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + 120
    while not (outcome := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return outcome
