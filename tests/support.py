"""What many tests share: small random instances, the exhaustive answer, and the command."""

import itertools
import math
import os
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path

import networkx as nx
import psutil
import pytest
from hypothesis import strategies as st

import fairsuite as fs
from fairsuite.model.costs import Costs

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("FAIRSUITE_DATA", "")).resolve()
needs_data = pytest.mark.skipif(not os.environ.get("FAIRSUITE_DATA"), reason="FAIRSUITE_DATA is not set")

TOLERANCES = [(1, 1), (0, "inf"), ("1/2", "3/2"), (0.9, 1.1), (0, 1), ("2/3", 2), (1, "inf")]


def random_instance(rng, largest=8, problem=None, *, costs=False, pins=False, exempt=False):
    """Any rule, with overlapping colors and loops at times, and numbers near the edge between yes and no.

    `problem` is a name, or several to choose from. Each switch gives its feature to some of the instances.
    """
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
    if not isinstance(problem, str):
        problem = rng.choice(problem or ["vc", "fvs"])
    if exempt and isinstance(rule, fs.Proportional):
        rule = fs.Proportional(*tolerance, exempt=[c for c in used if rng.random() < 0.3])
    instance = fs.Instance.from_edges(edges, problem, rule, colors=colors)
    if costs and rng.random() < 0.7:
        instance = instance.replace(costs=Costs.of(random_costs(rng, n), instance.graph.names))
    if pins and rng.random() < 0.5:
        pinned = rng.sample(range(n), min(n, rng.randint(1, 3)))
        split = rng.randint(0, len(pinned))
        instance = instance.replace(required=pinned[:split], forbidden=pinned[split:])
    return instance


def random_costs(rng, n):
    """With zeros, ties and fractions, or so large and so close together that floating point blurs them."""
    huge = 10**15 // (3 * n + 3)
    draw = rng.choice(
        [
            lambda: rng.randint(0, 1),
            lambda: rng.randint(0, 3),
            lambda: rng.randint(1, 20),
            lambda: Fraction(rng.randint(0, 30), rng.choice([3, 10])),
            lambda: rng.randint(0, 10**6),
            lambda: rng.randint(0, huge),
            lambda: rng.randint(1, 3) * huge + rng.randint(-3, 3),
            lambda: rng.randint(0, 10 ** rng.randint(0, 12)),
        ]
    )
    return [draw() for _ in range(n)]


def instances(largest=8, problem=None, **features):
    return st.randoms(use_true_random=True).map(
        lambda rng: random_instance(rng, largest, problem, **features)
    )


SOLVES = {
    "vc": lambda graph, rest: not graph.subgraph(rest).edges,
    "fvs": lambda graph, rest: not nx.cycle_basis(graph.subgraph(rest)),
    "oct": lambda graph, rest: nx.is_bipartite(nx.Graph(graph.subgraph(rest))),
    "ds": lambda graph, rest: nx.is_dominating_set(graph, set(graph) - rest),
}


def all_solutions(instance):
    """Every fair solution, as a set of names: from the definitions and networkx, up to 10 vertices."""
    graph, network = instance.graph, nx.empty_graph(instance.graph.n)
    network.add_edges_from([*graph.edges(), *((v, v) for v in graph.loops)])
    return [
        frozenset(graph.names[v] for v in chosen)
        for size in range(graph.n + 1)
        for chosen in map(set, itertools.combinations(network, size))
        if chosen.issuperset(instance.required)
        and chosen.isdisjoint(instance.forbidden)
        and _is_fair(instance, chosen)
        and SOLVES[instance.problem](network, set(network) - chosen)
    ]


def _is_fair(instance, chosen):
    graph, rule, size = instance.graph, instance.rule, len(chosen)
    counts = dict(zip(graph.colors, graph.counts(chosen), strict=True))
    if isinstance(rule, fs.Exact):
        return all(k == rule.budget[c] for c, k in counts.items())
    if isinstance(rule, fs.Bounds):
        fits = rule.max_size is None or size <= rule.max_size
        return fits and all(rule.at_least.get(c, 0) <= k <= rule.at_most.get(c, k) for c, k in counts.items())
    if isinstance(rule, fs.Relaxed):
        due, fits = rule.budget, size <= sum(rule.budget.values())
    else:
        shares = zip(graph.colors, graph.population, strict=True)
        due, fits = (
            {c: Fraction(members * size, graph.n) for c, members in shares if c not in rule.exempt},
            True,
        )
    return fits and all(
        rule.alpha * k <= counts.get(c, 0) <= (math.inf if rule.beta is None else rule.beta * k)
        for c, k in due.items()
    )


def objective(instance, solution):
    """The cost of a set of names, or without costs its size."""
    if instance.costs is None:
        return len(solution)
    return instance.costs.total(instance.graph.index[name] for name in solution)


def assert_agrees_with_brute(instance, result):
    truth = fs.solve(instance, "brute")
    assert result.status == truth.status
    if result.solution is not None:
        assert fs.verify(instance, result.solution)
    if instance.minimizes:
        assert (result.lower_bound, result.cost) == (truth.lower_bound, truth.cost)
        assert result.solution is None or objective(instance, result.solution) == truth.lower_bound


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
