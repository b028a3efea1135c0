"""Where to draw the vertices: springs on the edges, repulsion between vertices, and a pull to the middle.

networkx's layouts need SciPy from 500 vertices on, or take quadratic time for each step.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fairsuite.model.graph import Graph

MOST_VERTICES = 8_000
MOST_EDGES = 30_000

_STEPS = 200
# In a larger graph, each step takes the repulsion of a random few, so that it has about this many pairs.
_PAIRS_PER_STEP = 250_000


@dataclass(frozen=True)
class Layout:
    """The part of the graph that is drawn. Places are complex numbers in the unit square.

    Set j has the place n + j, with an edge to each of its members. `is_whole` says that nothing is left out.
    """

    places: dict[int, complex]
    edges: Sequence[tuple[int, int]]
    is_whole: bool


def lay_out(graph: Graph) -> Layout:
    n, tails, heads = _as_network(graph)
    everything = n, len(tails)
    rng = np.random.default_rng(0)
    vertices = np.arange(n) if n <= MOST_VERTICES else _region(n, tails, heads)
    position = np.full(n, -1)
    position[vertices] = np.arange(len(vertices))
    inside = np.flatnonzero((position[tails] >= 0) & (position[heads] >= 0))
    if len(inside) > MOST_EDGES:
        inside = np.sort(rng.choice(inside, MOST_EDGES, replace=False))
    tails = tails[inside]
    heads = heads[inside]
    places = _fit(_relax(len(vertices), position[tails], position[heads], rng)) if n else []
    return Layout(
        dict(zip(vertices.tolist(), map(complex, places), strict=True)),
        list(zip(tails.tolist(), heads.tolist(), strict=True)),
        (len(vertices), len(tails)) == everything,
    )


def _as_network(graph: Graph) -> tuple[int, Any, Any]:
    """The number of places, and the two ends of the lines between them."""
    if graph.sets is None:
        return graph.n, np.asarray(graph.tails, dtype=np.intp), np.asarray(graph.heads, dtype=np.intp)
    members = np.asarray(graph.sets.members, dtype=np.intp)
    sizes = np.diff(np.asarray(graph.sets.start))
    if graph.reached_by is None:
        return graph.n + len(sizes), members, np.repeat(graph.n + np.arange(len(sizes)), sizes)
    reached = np.repeat([graph.index[name] for name in graph.sets.names], sizes)
    return graph.n, members[members != reached], reached[members != reached]


def _region(n: int, tails: Any, heads: Any) -> Any:
    """The surroundings of random vertices. A uniform sample would have hardly any edges."""
    ends = np.concatenate([tails, heads])
    near = np.concatenate([heads, tails])[np.argsort(ends, kind="stable")]
    first = np.concatenate([[0], np.cumsum(np.bincount(ends, minlength=n))])
    rng = random.Random(0)
    region = set[int]()
    while len(region) < MOST_VERTICES // 2:
        queue = [rng.randrange(n)]
        for v in queue:
            if v not in region and len(region) < MOST_VERTICES // 2:
                region.add(v)
                queue += near[first[v] : first[v + 1]][:50].tolist()
    return np.array(sorted(region))


def _relax(n: int, tails: Any, heads: Any, rng: np.random.Generator) -> Any:
    places = ((rng.normal(size=n) + 1j * rng.normal(size=n)) * n**0.5 / 4).astype(np.complex64)
    degree = np.bincount(tails, minlength=n) + np.bincount(heads, minlength=n)
    # Softer springs between hubs keep a dense graph from shrinking to a knot.
    stiffness = 1 / np.sqrt(np.minimum(degree[tails], degree[heads]))
    others = min(n, _PAIRS_PER_STEP // n)
    for reach in np.geomspace(n**0.5, 0.02, _STEPS):
        pushers = places[rng.choice(n, others, replace=False)]
        dx = places.real[:, None] - pushers.real
        dy = places.imag[:, None] - pushers.imag
        push = 1 / (dx * dx + dy * dy + np.float32(0.01 * n / others))
        force = (np.einsum("ij,ij->i", dx, push) + 1j * np.einsum("ij,ij->i", dy, push)) * (n / others)
        pull = places[heads] - places[tails]
        pull *= np.abs(pull) * stiffness
        for part, unit in ((pull.real, 1), (pull.imag, 1j)):
            force += unit * (np.bincount(tails, part, n) - np.bincount(heads, part, n))
        force -= 0.4 * (places - places.mean())
        places += force * np.minimum(1, reach / (np.abs(force) + 1e-9))
    return places


def _fit(places: Any) -> Any:
    """Move the places into the unit square, and halfway to an even density, which gives a core room."""
    places = places - places.mean()
    radius = np.abs(places) + 1e-9
    rim = np.quantile(radius, 0.9)
    even = np.sqrt((radius.argsort().argsort() + 0.5) / len(radius))
    places = places / radius * (even + np.minimum(radius / rim, 1 + np.tanh(radius / rim - 1) / 3))
    x, y = (
        (axis - axis.min()) / np.ptp(axis) if np.ptp(axis) > 1e-6 else np.full(len(axis), 0.5)
        for axis in (places.real, places.imag)
    )
    return x + 1j * y
