"""Graphs on which reductions stop and branching matters, and gadgets on which the classical rules fire.

The rules are those in Akiba and Iwata, "Branch-and-reduce exponential/FPT algorithms in practice" (2016).
"""

from collections.abc import Callable
from functools import partial
from itertools import combinations, cycle, islice, pairwise
from random import Random

from fairsuite.differential.generators import graphs
from fairsuite.differential.problems import Edges

# It gets the edges on 0..n-1 and the number of vertices that it may add, and gives the new edges and n.
Gadget = Callable[[Random, Edges, int, int], tuple[Edges, int]]

_MOST_DENSE = 20


def core(rng: Random, n: int) -> Edges:
    """Least degree 3 or more, and few triangles: no rule for low degrees or dominated vertices applies."""
    degree = rng.choice([3, 3, 4, 5] if n <= 30 else [3])
    near = [set[int]() for _ in range(n)]
    for v in range(n):
        while len(near[v]) < min(degree, n - 1):
            free = [u for u in range(n) if u != v and u not in near[v]]
            u = min(
                free, key=lambda u: len(near[u]) + 2 * (not near[u].isdisjoint(near[v])) + 2 * rng.random()
            )
            near[u].add(v)
            near[v].add(u)
    return [(u, v) for u in range(n) for v in sorted(near[u]) if u < v]


def two_sided(rng: Random, n: int) -> Edges:
    """A core that is nearly bipartite, so that matching bounds are tight and the greedy choice is a trap.

    The smaller side has few edges within. The larger has a perfect matching from it, and the highest degree.
    """
    small = max(0, (n - rng.choice([0, 1, 1, 2])) // 2)
    if small < 3:
        return graphs.uniform(rng, n)
    degree = rng.choice([3, 3, 4])
    edges = {(u, u + small) for u in range(small)}
    degrees = [1] * small
    for v in range(small, n):
        wanted = degree + (rng.randint(1, 3) if v == n - 1 else 0) - (v < 2 * small)
        others = [u for u in range(small) if (u, v) not in edges]
        for u in sorted(others, key=lambda u: degrees[u] + rng.random())[:wanted]:
            edges.add((u, v))
            degrees[u] += 1
    within = rng.sample([*combinations(range(small), 2)], rng.choice([0, 0, 1, 2]))
    return sorted({*edges, *within})


def cubic(rng: Random, n: int) -> Edges:
    """A cycle and a random matching: no degree tells where to branch."""
    order = rng.sample(range(n), n)
    edges = {(v, v + 1) for v in range(n - 1)} | ({(0, n - 1)} if n > 2 else set())
    while len(order) > 1:
        v = order.pop()
        if (u := next((u for u in order if (min(u, v), max(u, v)) not in edges), None)) is not None:
            order.remove(u)
            edges.add((min(u, v), max(u, v)))
    return sorted(edges)


def symmetric(rng: Random, n: int) -> Edges:
    """A circulant or a generalized Petersen graph, where every vertex looks alike and all choices tie."""
    if n >= 6 and rng.random() < 0.5:
        half = n // 2
        step = rng.randint(1, half // 2)
        pairs = [(v, v + half) for v in range(half)] + [(v, (v + 1) % half) for v in range(half)]
        pairs += [(v + half, (v + step) % half + half) for v in range(half)]
    else:
        steps = rng.sample(range(1, n // 2 + 1), min(n // 2, rng.randint(2, 3)))
        pairs = [(v, (v + step) % n) for v in range(n) for step in steps]
    return sorted({(min(pair), max(pair)) for pair in pairs})


def dense(rng: Random, n: int) -> Edges:
    if n > _MOST_DENSE:
        return cliques(rng, n)
    chance = rng.uniform(0.25, 0.8)
    return [pair for pair in combinations(range(n), 2) if rng.random() < chance]


def cliques(rng: Random, n: int) -> Edges:
    """Small cliques that overlap."""
    size = min(n, rng.choice([3, 3, 4, 5]))
    groups = [sorted(rng.sample(range(n), size)) for _ in range(rng.randint(n, 2 * n) // max(size, 1))]
    return sorted({pair for group in groups for pair in combinations(group, 2)})


def wheels(rng: Random, n: int) -> Edges:
    """A few hubs over a long path, a cycle or a deep tree."""
    hubs = min(n, rng.choice([1, 1, 2, 3]))
    spokes = rng.choice([0.4, 0.7, 1])
    rim = [(max(hubs, v - rng.choice([1, 1, 1, 1, 2])), v) for v in range(hubs + 1, n)]
    if n - hubs > 3 and rng.random() < 0.3:
        rim.append((hubs, n - 1))
    return rim + [(hub, v) for hub in range(hubs) for v in range(hubs, n) if rng.random() < spokes]


def _fold(rng: Random, edges: Edges, n: int, room: int) -> tuple[Edges, int]:
    """A path of degree 2 in place of an edge, beside one, or between any two vertices."""
    inner = range(n, n + min(room, rng.choice([1, 1, 2, 3])))
    kept = [*edges]
    u, v = rng.choice(edges) if edges and rng.random() < 0.7 else rng.sample(range(n), 2)
    if (u, v) in kept and rng.random() < 0.7:
        kept.remove((u, v))
    return [*kept, *pairwise([u, *inner, v])], inner.stop


def _twins(rng: Random, edges: Edges, n: int, room: int) -> tuple[Edges, int]:
    """Vertices with the same neighbors, which may be adjacent to each other too."""
    twins = range(n, n + min(room, rng.choice([2, 2, 3])))
    shared = rng.sample(range(n), min(n, rng.choice([2, 3, 3, 3, 4])))
    among = [*combinations(twins, 2)] if rng.random() < 0.25 else []
    return [*edges, *among, *((u, v) for u in shared for v in twins)], twins.stop


def _funnel(rng: Random, edges: Edges, n: int, room: int) -> tuple[Edges, int]:
    """A vertex whose neighbors but one form a clique."""
    outlet, *clique = rng.sample(range(n), min(n, rng.choice([3, 3, 4])))
    return [*edges, *combinations(clique, 2), *((u, n) for u in (outlet, *clique))], n + 1


def _crown(rng: Random, edges: Edges, n: int, room: int) -> tuple[Edges, int]:
    """An independent set with a matching into it from all of its neighbors, or one vertex short of that."""
    head = rng.sample(range(n), min(n, rng.randint(2, 4)))
    crown = range(n, n + min(room, len(head) + rng.choice([-1, 0, 0, 1])))
    extra = [(u, v) for v in crown for u in rng.sample(head, rng.randint(1, 2))]
    return [*edges, *zip(head, crown, strict=False), *extra], crown.stop


GADGETS: dict[str, Gadget] = {"folds": _fold, "twins": _twins, "funnels": _funnel, "crowns": _crown}


def _with_gadgets(gadget: Gadget, rng: Random, n: int) -> Edges:
    """Mostly of the one kind, on a graph that the rules leave alone."""
    size = min(n, max(2, rng.randint(n // 2, n - n // 5) - 1))
    edges = rng.choice([core, core, symmetric, dense, graphs.uniform])(rng, size)
    while size < n:
        edges, size = (gadget if rng.random() < 0.7 else rng.choice([*GADGETS.values()]))(
            rng, edges, size, n - size
        )
    return edges


def terminals(rng: Random, least: int, most: int) -> tuple[int, Edges, int]:
    """A graph on which the rank-based reduction decides: n, the edges, and how many vertices may be deleted.

    Those come first, and each joins two of five or six terminals. Next come the vertices that tie the
    terminals into three trees. Few of the first go with these, and a path decomposition meets them last.
    """
    few = rng.choice([5, 6, 6])
    cuts = [0, *sorted(rng.sample(range(1, few), 2)), few]
    order = rng.sample(range(few), few)
    trees = [order[start:stop] for start, stop in pairwise(cuts)]
    ties = [pair for tree in trees for pair in pairwise(tree)]
    pairs = rng.sample([*combinations(range(few), 2)], few * (few - 1) // 2)
    inside = [pair for pair in pairs if any({*pair} <= {*tree} for tree in trees)]
    across = [pair for pair in pairs if pair not in inside]
    n = min(most, max(least, few + len(ties) + rng.randint(4, 6)))
    deletable = max(0, n - few - len(ties))
    choices = [*islice(cycle([*across[: rng.choice([2, 2, 3])], *inside, *across[3:]]), deletable)]
    joins = [*reversed(choices), *ties][: max(0, n - few)]
    return n, [(v, n - few + u) for v, pair in enumerate(joins) for u in pair], deletable


SHAPES: dict[str, Callable[[Random, int], Edges]] = {
    "core": core,
    "cubic": cubic,
    "two-sided": two_sided,
    "symmetric": symmetric,
    "dense": dense,
    "cliques": cliques,
    "wheels": wheels,
    **{name: partial(_with_gadgets, gadget) for name, gadget in GADGETS.items()},
}
