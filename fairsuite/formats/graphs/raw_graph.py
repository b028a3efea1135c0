"""A graph as a file gives it, before its groups are chosen and its repeated edges merged."""

from array import array
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import compress
from operator import lt, not_
from typing import Any

from fairsuite.formats.graphs.positions import look_up, number_in_order
from fairsuite.formats.io.notes import Notes
from fairsuite.model.choice import Choice
from fairsuite.model.edges import merged
from fairsuite.model.errors import InputError, brief
from fairsuite.model.rules import Rule
from fairsuite.model.sets import Sets


class RawGraph:
    """Edge i joins `names[tails[i]]` and `names[heads[i]]`. `attributes[key][v]` is a value of vertex v."""

    directed = False
    # Whether the file lists its vertices, so that their order means something.
    lists_vertices = True
    # Whether the format may hold an edge at both its ends, as a matrix does.
    mirrors_edges = False
    # Each edge's kind, the edges whose weight is 0, and the labels of the columns that held the ends.
    relations: Sequence[str] = ()
    weightless: Sequence[int] = ()
    edge_columns: tuple[str, ...] = ()
    # What the file itself may say of the task. Costs go by vertex, and pins by name.
    problem: str | None = None
    rule: Rule | None = None
    sets: Sets | None = None
    choice: Choice | None = None
    colors: Sequence[Collection[str]] | None = None
    costs: Sequence[Any] | None = None
    required: Sequence[str] = ()
    forbidden: Sequence[str] = ()

    def __init__(self, names: list[str], tails: Sequence[int], heads: Sequence[int]) -> None:
        self.names, self.tails, self.heads = names, tails, heads
        self.attributes: dict[str, dict[int, Any]] = {}

    @classmethod
    def numbered(cls, n: int, tails: Sequence[int], heads: Sequence[int]) -> "RawGraph":
        """With the vertices named 1 to n."""
        return cls(list(map(str, range(1, n + 1))), tails, heads)

    @classmethod
    def from_ends(cls, listed: list[str], ends: list[str]) -> "RawGraph":
        """From some of the vertices, and the edges' ends in turn, which may be further ones."""
        names, numbers = number_in_order(listed + ends)
        return cls(names, numbers[len(listed) :: 2], numbers[len(listed) + 1 :: 2])

    @classmethod
    def declared(cls, nodes: Sequence[tuple[str, Mapping[str, Any]]], ends: Sequence[str]) -> "RawGraph":
        """From each node's id and attributes, and the edges' ends in turn, which must be among the ids."""
        names = [name for name, _ in nodes]
        if len(set(names)) < len(names):
            raise InputError(f"two nodes have the id {brief(most_common(names))}")
        try:
            numbers = look_up(ends, names)
        except KeyError as error:
            [name] = error.args
            edge = ends.index(name) // 2 + 1
            raise InputError(f"edge {edge} names the unknown vertex {brief(name)}") from None
        graph = cls(names, numbers[::2], numbers[1::2])
        for v, (_, values) in enumerate(nodes):
            for key, value in values.items():
                graph.attributes.setdefault(key, {})[v] = value
        graph.attributes.setdefault("id", dict(enumerate(names)))
        return graph

    def name_by(self, key: str) -> None:
        """Name the vertices by an attribute."""
        values = [self.attributes[key].get(v) for v in range(len(self.names))]
        for name, value in zip(self.names, values, strict=True):
            if not isinstance(value, str | int | float) or value == "":
                raise InputError(f"vertex {brief(name)} has no single {brief(key)}")
        names = list(map(str, values))
        if len(set(names)) < len(names):
            raise InputError(f"two vertices have the {brief(key)} {brief(most_common(names))}")
        self.names = names

    def prefer_labels(self, notes: Notes) -> None:
        """For formats whose ids are mere numbers: name the vertices by label, if that tells them apart."""
        if "label" in self.attributes:
            try:
                self.name_by("label")
            except InputError as error:
                notes.tell(f"the vertices are named by id, since {error}")

    def keep_edges(self, keep: Sequence[object]) -> None:
        self.tails, self.heads = list(compress(self.tails, keep)), list(compress(self.heads, keep))
        self.weightless = self.relations = ()

    def merge_mirrors(self) -> None:
        """Keep one of an arc and its reverse. If some arcs have one and some not, directions were meant."""
        n, tails, heads = len(self.names), array("i", self.tails), array("i", self.heads)
        forth = list(map(lt, tails, heads))
        halves = [
            len(merged(n, array("i", compress(tails, keep)), array("i", compress(heads, keep)))[0])
            for keep in (forth, list(map(not_, forth)))
        ]
        lower, upper, loops = merged(n, tails, heads)
        self.directed = self.directed or len(lower) < sum(halves) < 2 * len(lower)
        self.tails, self.heads, self.mirrors_edges = [*lower, *loops], [*upper, *loops], False

    def drop_isolated(self, loops_count: bool) -> list[bool]:
        """Keep only the vertices that have an edge, and say which they were. Attributes are dropped."""
        pairs = list(zip(self.tails, self.heads, strict=True))
        joined = {v for pair in pairs if loops_count or pair[0] != pair[1] for v in pair}
        keep = [v in joined for v in range(len(self.names))]
        moved = {v: position for position, v in enumerate(sorted(joined))}
        self.tails = [moved[u] for u, _ in pairs if u in moved]
        self.heads = [moved[v] for _, v in pairs if v in moved]
        self.names, self.attributes = list(compress(self.names, keep)), {}
        self.colors = None if self.colors is None else list(compress(self.colors, keep))
        self.costs = None if self.costs is None else list(compress(self.costs, keep))
        return keep


def most_common(names: Sequence[str]) -> str:
    return Counter(names).most_common(1)[0][0]
