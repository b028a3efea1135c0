"""A colored graph on the vertices 0..n-1, with the user's names beside them."""

from array import array
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic

from fairsuite.model.edges import merged
from fairsuite.model.errors import InputError, brief
from fairsuite.model.sets import Sets
from fairsuite.model.vertex import V

ONLY_COLOR = "all"


@dataclass(frozen=True, repr=False)
class Graph(Generic[V]):
    """A colored graph on the vertices 0 to n - 1, whose own `names` stand beside them.

    Edge i joins `tails[i] < heads[i]`; edges are sorted and distinct, and loops stand apart.
    `colors` holds the sorted color names, and `vertex_colors[v]` the sorted positions in it of v's colors.
    The graph of a hitting set instance has `sets` in place of edges.
    """

    names: Sequence[V]
    tails: "array[int]"
    heads: "array[int]"
    loops: tuple[int, ...]
    colors: tuple[str, ...]
    vertex_colors: tuple[tuple[int, ...], ...]
    sets: Sets | None = None

    @classmethod
    def build(
        cls,
        names: Iterable[Any],
        tails: Sequence[int],
        heads: Sequence[int],
        colors: Iterable[Collection[str]] | None = None,
        sets: Sets | None = None,
    ) -> "Graph":
        """From distinct names, the edges' ends as positions in them, and each vertex's color names.

        Repeated edges are merged. Without `colors`, every vertex gets the color "all".
        """
        names = tuple(names)
        spelled: list[tuple[str, ...]] = (
            [(ONLY_COLOR,)] * len(names) if colors is None else [tuple(c) for c in colors]
        )
        distinct = set(spelled)
        if () in distinct:
            raise InputError(f"vertex {brief(names[spelled.index(())])} has no color")
        palette = tuple(sorted({color for group in distinct for color in group}))
        position = {color: c for c, color in enumerate(palette)}
        shared = {group: tuple(sorted({position[color] for color in group})) for group in distinct}
        edges = merged(len(names), array("i", tails), array("i", heads))
        return cls(names, *edges, palette, tuple(map(shared.__getitem__, spelled)), sets)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self.names)

    @property
    def m(self) -> int:
        """The number of edges, loops aside."""
        return len(self.tails)

    def edges(self) -> Iterator[tuple[int, int]]:
        """The edges, loops aside."""
        return zip(self.tails, self.heads, strict=True)

    @property
    def size(self) -> int:
        """The vertices, edges and memberships of sets together: what a pass over the graph takes."""
        return self.n + self.m + (0 if self.sets is None else len(self.sets.members))

    @cached_property
    def index(self) -> dict[Hashable, int]:
        """The vertex of each name."""
        return {name: v for v, name in enumerate(self.names)}

    @cached_property
    def neighbors(self) -> Sequence[Sequence[int]]:
        """Each vertex's sorted neighbors, itself aside."""
        return self.neighbors_without(())

    def neighbors_without(self, removed: Collection[int]) -> Sequence[Sequence[int]]:
        """As `neighbors`, once these vertices have lost their edges. Far quicker where they include hubs."""
        is_left = bytearray([1]) * self.n
        for v in removed:
            is_left[v] = 0
        near: list[list[int]] = [[] for _ in self.names]
        for u, v in self.edges():
            if is_left[u] and is_left[v]:
                near[u].append(v)
                near[v].append(u)
        return near

    @cached_property
    def reached_by(self) -> Sequence[Sequence[int]] | None:
        """For each vertex, the set of its own name, if each has one that holds it and there is no other set.

        That is dominating set along arcs: a vertex's set has those who reach it. Otherwise this is None.
        """
        sets = self.sets
        if sets is None or len(sets) != self.n or self.index.keys() != set(sets.names):
            return None
        by_name = dict(zip(sets.names, sets, strict=True))
        own = [by_name[name] for name in self.names]
        return own if self.n and all(v in members for v, members in enumerate(own)) else None

    @cached_property
    def population(self) -> tuple[int, ...]:
        """The number of vertices of each color."""
        return self.counts(range(self.n))

    def counts(self, vertices: Iterable[int]) -> tuple[int, ...]:
        """How many of `vertices` have each color."""
        totals = [0] * len(self.colors)
        for colors, number in Counter(map(self.vertex_colors.__getitem__, vertices)).items():
            for c in colors:
                totals[c] += number
        return tuple(totals)

    def color_names(self, vertex: int) -> tuple[str, ...]:
        """The colors of the vertex with this number."""
        return tuple(self.colors[c] for c in self.vertex_colors[vertex])

    def anonymous(self) -> "Graph":
        """The same graph with each vertex and set named by its number, which can always be pickled."""
        sets = None if self.sets is None else replace(self.sets, names=range(len(self.sets)))
        if self.sets is not None and self.reached_by is not None:  # each set stays named after its vertex
            index: dict[Any, int] = self.index
            sets = replace(self.sets, names=tuple(index[name] for name in self.sets.names))
        unnamed: Graph = self
        return replace(unnamed, names=range(self.n), sets=sets)

    def __repr__(self) -> str:
        links = f"{self.m} edges" if self.sets is None else f"{len(self.sets)} sets"
        return f"<Graph of {self.n} vertices, {links} and {len(self.colors)} colors>"
