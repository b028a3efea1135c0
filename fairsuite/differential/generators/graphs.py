"""Families of random graphs. Each takes a random source and n, and gives edges on the vertices 0..n-1.

They draw on `random.Random` alone, so that no other library's release changes the case of a seed.
"""

import math
from collections.abc import Callable
from functools import cache
from itertools import combinations, pairwise
from random import Random

from fairsuite.differential.problems import Edges

ATLAS_VERTICES = 6


def uniform(rng: Random, n: int) -> Edges:
    degree = rng.choice([1, 2, 3, 4, min(n * 0.8, 7)])
    return [pair for pair in combinations(range(n), 2) if rng.random() * (n - 1) < degree]


def regular(rng: Random, n: int) -> Edges:
    """A circulant graph, mixed by switching pairs of edges, which keeps every degree."""
    degrees = [d for d in range(1, min(n, 6)) if n * d % 2 == 0]
    if not degrees:
        return []
    degree = rng.choice(degrees)
    steps = [*range(1, degree // 2 + 1), *([n // 2] if degree % 2 else [])]
    edges = sorted({_pair(v, (v + step) % n) for v in range(n) for step in steps})
    for _ in range(len(edges)):
        i = rng.randrange(len(edges))
        j = rng.randrange(len(edges))
        a, b = edges[i]
        c, d = rng.sample(edges[j], 2)
        if len({a, b, c, d}) == 4 and _pair(a, c) not in edges and _pair(b, d) not in edges:
            edges[i] = _pair(a, c)
            edges[j] = _pair(b, d)
    return edges


def power_law(rng: Random, n: int) -> Edges:
    """Preferential attachment."""
    links = rng.randint(1, 3)
    ends = [0]
    edges: Edges = []
    for v in range(1, n):
        for u in sorted(set(rng.choices(ends, k=links))):
            edges.append((u, v))
            ends += u, v
    return edges


def planar(rng: Random, n: int) -> Edges:
    """Part of a triangulation, grown by putting each vertex into a face or onto an edge."""
    faces = [(0, 1, 2), (0, 1, 2)]
    for v in range(3, n):
        a, b, c = rng.sample(faces.pop(rng.randrange(len(faces))), 3)
        faces += (a, c, v), (b, c, v)
        if v > 3 and rng.random() < 0.5:
            beyond = next(face for face in faces if a in face and b in face)
            faces.remove(beyond)
            d = sum(beyond) - a - b
            faces += (a, d, v), (b, d, v)
        else:
            faces.append((a, b, v))
    edges = {_pair(u, v) for face in faces for u, v in combinations(face, 2) if max(u, v) < n}
    return _thinned(rng, sorted(edges))


def grid(rng: Random, n: int) -> Edges:
    """The last row may be short."""
    width = rng.randint(2, max(2, math.isqrt(n)))
    return [(v - 1, v) for v in range(n) if v % width] + [(v - width, v) for v in range(width, n)]


def partial_k_tree(rng: Random, n: int) -> Edges:
    k = min(rng.randint(1, 4), n)
    cliques = [[*range(k)]]
    edges = [*combinations(range(k), 2)]
    for v in range(k, n):
        clique = rng.choice(cliques)
        edges += [(u, v) for u in clique]
        cliques.append([*rng.sample(clique, k - 1), v])
    return _thinned(rng, edges)


def stars(rng: Random, n: int) -> Edges:
    """A few hubs that may share leaves, which makes twins."""
    hubs = min(rng.randint(1, 3), n)
    shared = rng.choice([0, 0.5, 1])
    edges = [pair for pair in combinations(range(hubs), 2) if rng.random() < 0.5]
    for v in range(hubs, n):
        own = rng.randrange(hubs)
        edges += [(hub, v) for hub in range(hubs) if hub == own or rng.random() < shared]
    return edges


def pendant_trees(rng: Random, n: int) -> Edges:
    """Trees that hang off a dense core."""
    core = min(n, rng.randint(1, max(3, n // 2)))
    edges = [pair for pair in combinations(range(core), 2) if rng.random() * core < 4]
    return edges + [(rng.randrange(v), v) for v in range(core, n)]


def paths_and_cycles(rng: Random, n: int) -> Edges:
    edges: Edges = []
    cuts = sorted({0, n, *(rng.randint(0, n) for _ in range(rng.randint(0, 1 + n // 4)))})
    for start, stop in pairwise(cuts):
        edges += pairwise(range(start, stop))
        if stop - start > 2 and rng.random() < 0.6:
            edges.append((start, stop - 1))
    return edges


def disjoint_union(rng: Random, n: int) -> Edges:
    left = rng.randint(n // 3, n - n // 3)
    first, second = rng.choices([uniform, regular, power_law, planar, grid, partial_k_tree, stars], k=2)
    return first(rng, left) + [(u + left, v + left) for u, v in second(rng, n - left)]


def around_solution(rng: Random, n: int, size: int) -> Edges:
    """Edges that each have an end among the first `size` vertices."""
    density = rng.choice([2, 3, 5]) / max(size, 4)
    return [(u, v) for u in range(size) for v in range(u + 1, n) if rng.random() < density]


@cache
def small_graphs() -> tuple[tuple[int, tuple[tuple[int, int], ...]], ...]:
    """Every graph on up to 6 vertices, once up to isomorphism, as n and the edges.

    They come from Read and Wilson's Atlas of Graphs, which networkx ships.
    """
    import networkx as nx

    atlas = (graph for graph in nx.graph_atlas_g() if len(graph) <= ATLAS_VERTICES)
    return tuple((len(graph), tuple(sorted(_pair(*edge) for edge in graph.edges))) for graph in atlas)


def _pair(u: int, v: int) -> tuple[int, int]:
    return (u, v) if u < v else (v, u)


def _thinned(rng: Random, edges: Edges) -> Edges:
    kept = rng.choice([0.6, 0.8, 1])
    return [edge for edge in edges if rng.random() < kept]


SHAPES: dict[str, Callable[[Random, int], Edges]] = {
    "random": uniform,
    "regular": regular,
    "power-law": power_law,
    "planar": planar,
    "grid": grid,
    "k-tree": partial_k_tree,
    "stars": stars,
    "pendant-trees": pendant_trees,
    "paths-cycles": paths_and_cycles,
    "union": disjoint_union,
}
