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


def random_instance(
    rng, largest=8, problem=None, *, costs=False, pins=False, exempt=False, shares=False, choose=False
):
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
    if shares and rng.random() < 0.8:
        rule = random_shares(rng, used)
        if rng.random() < 0.3:
            rule &= rng.choice([random_shares(rng, used), bounds])
    if problem == "hs":
        sets = [rng.sample(range(n), rng.randint(1, min(n, 4))) for _ in range(rng.randint(0, 2 * n))]
        instance = fs.Instance.from_sets(sets + [[]] * (rng.random() < 0.03), colors=colors)
    else:
        instance = fs.Instance.from_edges(edges, problem, colors=colors)
    instance = instance.replace(rule=rule)
    if choose:
        reach = rng.choice([None, "25%", "66.7%", "100%", "fairest", "fairest"]) if problem == "ds" else None
        instance = instance.choosing(rng.randint(0, n if rng.random() < 0.2 else (n + 1) // 2), reach)
    elif costs and rng.random() < 0.7:
        instance = instance.replace(costs=Costs.of(random_costs(rng, n), instance.graph.names))
    if pins and rng.random() < 0.5:
        pinned = rng.sample(range(n), min(n, rng.randint(1, 3)))
        split = rng.randint(0, len(pinned))
        instance = instance.replace(required=pinned[:split], forbidden=pinned[split:])
    return instance


def random_shares(rng, colors):
    """A rule with percentages, or a proportional one that may be rounded and may look at the rest."""
    if rng.random() < 0.3:
        return fs.Bounds(
            at_least={c: rng.choice(["0%", "20%", "100/3%", "50%", 1]) for c in colors if rng.random() < 0.5},
            at_most={c: rng.choice(["25%", "50%", "66.7%", "100%", 2]) for c in colors if rng.random() < 0.5},
        )
    exempt = [c for c in colors if rng.random() < 0.15]
    side = rng.choice(["chosen", "rest", "both"])
    return fs.Proportional(*rng.choice(TOLERANCES), exempt, rounded=rng.random() < 0.6, of=side)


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
    """Every fair solution, as a set of names: from the definitions and networkx, up to 10 vertices.

    For the fairest reach, those whose least share is the highest.
    """
    graph, network = instance.graph, nx.empty_graph(instance.graph.n)
    network.add_edges_from([*graph.edges(), *((v, v) for v in graph.loops)])
    fair = [
        chosen
        for size in range(graph.n + 1)
        for chosen in map(set, itertools.combinations(network, size))
        if chosen.issuperset(instance.required)
        and chosen.isdisjoint(instance.forbidden)
        and is_fair(instance, chosen)
    ]
    if instance.choice is not None:
        solutions = _reaching_enough(instance, [s for s in fair if len(s) == instance.choice.size])
    elif instance.problem == "hs":
        solutions = [s for s in fair if not missed(instance, s)]
    else:
        solutions = [s for s in fair if SOLVES[instance.problem](network, set(network) - s)]
    return [frozenset(graph.names[v] for v in chosen) for chosen in solutions]


def missed(instance, chosen):
    """The numbers of the edges, people or sets that these vertex numbers do not meet."""
    graph = instance.graph
    demands = {
        "vc": [*graph.edges(), *zip(graph.loops)],
        "ds": [[v, *near] for v, near in enumerate(graph.neighbors)],
        "hs": graph.sets,
    }
    return [j for j, demand in enumerate(demands[instance.problem]) if not set(demand) & set(chosen)]


def least_reach(instance, chosen):
    graph = instance.graph
    people = missed(instance, chosen)
    if graph.sets is not None:  # along arcs, each set has the name of the person whom it reaches
        people = [graph.index[graph.sets.names[j]] for j in people]
    left_out = zip(graph.counts(people), graph.population, strict=True)
    return min((1 - Fraction(count, members) for count, members in left_out), default=1)


def _reaching_enough(instance, teams):
    if (reach := instance.choice.reach) is None:
        return teams
    shares = [least_reach(instance, team) for team in teams]
    enough = max(shares, default=0) if reach == "fairest" else reach.share
    return [team for team, share in zip(teams, shares, strict=True) if share >= enough]


def is_fair(instance, chosen, rule=None):
    graph, rule, size = instance.graph, rule or instance.rule, len(chosen)
    counts = dict(zip(graph.colors, graph.counts(chosen), strict=True))
    if isinstance(rule, fs.All):
        return all(is_fair(instance, chosen, part) for part in rule.rules)
    if isinstance(rule, fs.Exact):
        return all(k == rule.budget[c] for c, k in counts.items())
    if isinstance(rule, fs.Bounds):
        low, high = (
            {c: limit if isinstance(limit, int) else limit.share * size for c, limit in limits.items()}
            for limits in (rule.at_least, rule.at_most)
        )
        fits = rule.max_size is None or size <= rule.max_size
        return fits and all(low.get(c, 0) <= k <= high.get(c, k) for c, k in counts.items())
    if isinstance(rule, fs.Relaxed):
        return size <= sum(rule.budget.values()) and _is_within(rule, counts, rule.budget, False)
    rest = set(range(graph.n)) - set(chosen)
    for side in {"chosen": [chosen], "rest": [rest], "both": [chosen, rest]}[rule.of]:
        shares = zip(graph.colors, graph.population, strict=True)
        due = {c: Fraction(members * len(side), graph.n) for c, members in shares if c not in rule.exempt}
        if not _is_within(rule, dict(zip(graph.colors, graph.counts(side), strict=True)), due, rule.rounded):
            return False
    return True


def _is_within(rule, counts, due, rounded):
    down, up = (math.floor, math.ceil) if rounded else (Fraction, Fraction)
    return all(
        down(rule.alpha * k) <= counts.get(c, 0) <= (math.inf if rule.beta is None else up(rule.beta * k))
        for c, k in due.items()
    )


def objective(instance, solution):
    """The cost of a set of names, what it misses if the number is fixed, or else its size."""
    vertices = [instance.graph.index[name] for name in solution]
    if instance.choice is not None:
        return len(missed(instance, vertices))
    return len(solution) if instance.costs is None else instance.costs.total(vertices)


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
