import itertools
import random

import networkx as nx

import fairsuite as fs
from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.parts import PROBLEMS
from fairsuite.engine.search import Search
from tests import support

NAMES = [str(problem) for problem in PROBLEMS]


def instances(largest, problem=NAMES):
    return support.instances(largest, problem, costs=True, pins=True, exempt=True, shares=True)


def context(enabled=None, **changes):
    return Context(enabled=None if enabled is None else frozenset(enabled), parameters=Parameters(**changes))


def medium_instance(seed, problem):
    """Past exhaustive search, with groups that follow the degrees, so that the rule binds."""
    rng = random.Random(f"{seed} {problem}")
    n = rng.randint(25, 60 if problem == "vc" else 36)
    graph = (
        nx.powerlaw_cluster_graph(n, 2, 0.5, seed) if seed % 2 else nx.gnm_random_graph(n, 3 * n // 2, seed)
    )
    order = sorted(graph, key=lambda v: graph.degree(v) * rng.uniform(0.4, 1.6))
    colors = {v: [3 * place // n, *[rng.choice("xy")] * (seed % 3 == 0)] for place, v in enumerate(order)}
    costs = {v: rng.randint(1, 30) for v in graph} if seed % 4 < 2 else None
    rule = fs.Proportional(*rng.choice(support.TOLERANCES))
    if problem == "hs":
        sets = [rng.sample(list(graph), rng.randint(2, 5)) for _ in range(2 * n)]
        return fs.Instance.from_sets(sets, rule, colors=colors, costs=costs)
    return fs.Instance.from_networkx(graph, problem, rule, color_by=colors, cost_by=costs)


def assert_does_not_contradict(result, truth):
    if result.final:
        assert (result.status, result.lower_bound) == (truth.status, truth.lower_bound)
    elif truth.lower_bound is not None:
        assert result.lower_bound <= truth.lower_bound


def search_of(instance, ceiling=None, **changes):
    """A search on the whole graph, which has had no presolve."""
    search = Search(Core.of(instance), context(**changes), ceiling)
    search.prove(0, "presolve")
    return search


def marked(n, vertices):
    return bytearray(v in vertices for v in range(n))


def small_instances(count, largest=8, problem=("vc", "fvs", "oct", "ds"), **features):
    """Seeded instances with a rule that restricts something, and with no loop, which a core lacks."""
    rng = random.Random(f"{count} {features}")
    while count:
        instance = support.random_instance(
            rng, largest, problem, **{"costs": True, "shares": True, **features}
        )
        if instance.graph.n > 2 and not instance.graph.loops and not Core.of(instance).is_plain:
            count -= 1
            yield instance


def fair_sets(instance):
    """Each set of vertices that meets the rule, with its weight. It need not solve the problem."""
    n = instance.graph.n
    weights = instance.weights or [1] * n
    subsets = (set(chosen) for size in range(n + 1) for chosen in itertools.combinations(range(n), size))
    return [
        (chosen, sum(weights[v] for v in chosen)) for chosen in subsets if support.is_fair(instance, chosen)
    ]


def fair_solutions(instance):
    """Each fair solution of an instance with no pins, with its weight."""
    core = Core.of(instance)
    return [
        (chosen, weight) for chosen, weight in fair_sets(instance) if core.is_solution(marked(core.n, chosen))
    ]
