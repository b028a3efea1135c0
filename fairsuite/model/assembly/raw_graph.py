"""A graph as its source gives it, before its groups are chosen and its repeated edges merged."""

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from itertools import compress
from operator import gt, lt, not_
from typing import Any

from fairsuite.model.assembly.columns import DecimalPoint
from fairsuite.model.choice import Choice
from fairsuite.model.edges import merged
from fairsuite.model.errors import InputError
from fairsuite.model.origin import EdgeAttribute, SourceAttributes, VertexTable
from fairsuite.model.rules import Rule
from fairsuite.model.sets import Sets

MAX_SETS = 10_000_000
MAX_MEMBERS = 50_000_000

_PLAIN = {str, int, float, bool, type(None)}


class RawGraph:
    """Edge i joins `names[tails[i]]` and `names[heads[i]]`. `attributes[key][v]` is a value of vertex v."""

    # The file as the user named it, or "" for a caller's object.
    source = ""
    # Whether the source says that some edges have a direction, and that some have none.
    directed = False
    has_undirected_edges = False
    # Whether the source lists its vertices, so that their order means something.
    lists_vertices = True
    # Whether the source may hold an edge at both its ends, as a matrix does.
    mirrors_edges = False
    # Whether such a source had each edge at one end only, and not always at the earlier or at the later.
    has_one_way_arcs = False
    # Whether a slip in a name makes a new vertex, as in an edge list.
    is_undeclared = False
    # Whether it was the reader, and not the format or the user, that chose which cells are the edges.
    is_inferred = False
    # Whether two further columns could have been the ends.
    has_other_columns = False
    # Whether the two sides of two-mode data share a name, so that each name got "1:" or "2:" before it.
    has_side_prefixes = False
    # The size of the file, in characters or bytes.
    source_size = 0
    # Each edge's kind and weight, if the source has any. A weight is text or a number, and "" is none.
    relations: Sequence[str] = ()
    weights: Sequence[Any] = ()
    sets: Sets | None = None
    # The table whose columns are the attributes, if the source is one of people.
    table: VertexTable | None = None
    decimal_point: DecimalPoint = "sure"
    # What a file may itself say of the task. Costs go by vertex, and pins by name.
    problem: str | None = None
    rule: Rule | None = None
    choice: Choice | None = None
    colors: Sequence[Collection[str]] | None = None
    costs: Sequence[Any] | None = None
    required: Sequence[str] = ()
    forbidden: Sequence[str] = ()

    def __init__(self, names: list[Any], tails: Sequence[int] = (), heads: Sequence[int] = ()) -> None:
        self.names = names
        self.tails = tails
        self.heads = heads
        self.attributes: dict[str, dict[int, Any]] = {}
        self.attribute_types: dict[str, str] = {}
        self.positions: dict[int, tuple[float, float]] = {}
        # Besides the weights. They change no answer, and are only given back in outputs.
        self.edge_attributes: dict[str, EdgeAttribute] = {}
        # The labels of the columns that held the ends.
        self.edge_columns: tuple[str, ...] = ()

    def add_attributes(self, by_vertex: Iterable[Mapping[Any, Any]]) -> None:
        by_key: dict[Any, dict[int, Any]] = defaultdict(dict)
        for v, values in enumerate(by_vertex):
            for key, value in values.items():
                by_key[key][v] = value
        self.attributes.update((str(key), values) for key, values in by_key.items())

    def add_edge_attributes(self, by_edge: Iterable[tuple[int, Mapping[Any, Any]]], keys: Set[Any]) -> None:
        """Keep the values under `keys`, from the records of some edges with their positions."""
        found: dict[Any, dict[int, Any]] = {}
        for edge, values in by_edge if keys else ():
            for key in filter(keys.__contains__, values):
                found.setdefault(key, {})[edge] = values[key]
        for key, own in found.items():
            self.edge_attributes[str(key)] = EdgeAttribute([*own], [*own.values()])

    def values_of(self, key: str) -> list[Any]:
        """Each vertex's value of an attribute, or None."""
        return list(map(self.attributes.get(key, {}).get, range(len(self.names))))

    def place(self, v: int, x: Any, y: Any) -> None:
        """Keep where a vertex is drawn. That never changes an answer, so a bad position is passed over."""
        with suppress(TypeError, ValueError, OverflowError):
            if math.isfinite(float(x) + float(y)):
                self.positions[v] = float(x), float(y)

    def source_attributes(self) -> SourceAttributes | None:
        """What outputs can give back. A caller's other objects stay out, since they may not be picklable."""
        values = {key: each for key, each in self.attributes.items() if _are_plain(each.values())}
        of_edges = dict(self.edge_attributes)
        if _are_plain(self.weights) and self.weights.count("") < len(self.weights):
            of_edges["weight"] = EdgeAttribute(range(len(self.weights)), self.weights)
        of_edges = {key: each for key, each in of_edges.items() if self.tails and _are_plain(each.values)}
        if not (values or self.positions or of_edges):
            return None
        ends = (self.tails, self.heads) if of_edges else ((), ())
        return SourceAttributes(self.names, values, self.attribute_types, self.positions, *ends, of_edges)

    def keep_edges(self, keep: Sequence[object]) -> None:
        self.tails = list(compress(self.tails, keep))
        self.heads = list(compress(self.heads, keep))
        self.weights = list(compress(self.weights, keep))
        self.relations = list(compress(self.relations, keep))
        if self.edge_attributes:
            moved = {edge: position for position, edge in enumerate(compress(range(len(keep)), keep))}
            self.edge_attributes = {
                key: each._replace(
                    edges=[moved[edge] for edge in each.edges if edge in moved],
                    values=list(compress(each.values, map(moved.__contains__, each.edges))),
                )
                for key, each in self.edge_attributes.items()
            }

    def keep_vertices(self, kept: Sequence[int]) -> None:
        """Keep these vertices, in this order, and the edges and memberships among them."""
        moved = {v: position for position, v in enumerate(kept)}
        if len(kept) < len(self.names):
            self.keep_edges([u in moved and v in moved for u, v in zip(self.tails, self.heads, strict=True)])
        self.tails = list(map(moved.__getitem__, self.tails))
        self.heads = list(map(moved.__getitem__, self.heads))
        if self.sets is not None:
            self.sets = Sets.build(self.sets.names, (map(moved.__getitem__, each) for each in self.sets))
        self.attributes = {
            key: {moved[v]: value for v, value in values.items() if v in moved}
            for key, values in self.attributes.items()
        }
        self.positions = {moved[v]: place for v, place in self.positions.items() if v in moved}
        self.names = list(map(self.names.__getitem__, kept))
        self.colors = None if self.colors is None else list(map(self.colors.__getitem__, kept))
        self.costs = None if self.costs is None else list(map(self.costs.__getitem__, kept))

    def merge_mirrors(self) -> int:
        """Keep one of an arc and its reverse. If some arcs have one and some not, directions were meant.

        Returns how many arcs repeated another in the same direction.
        """
        given = len(self.tails)
        lower, upper, loops = merged(len(self.names), array("i", self.tails), array("i", self.heads))
        arcs = self.count_arcs() if len(lower) + len(loops) < given else len(lower)
        self.directed = self.directed or len(lower) < arcs < 2 * len(lower)
        self.has_one_way_arcs = arcs == len(lower) and all(
            any(map(order, self.tails, self.heads)) for order in (lt, gt)
        )
        self.tails = [*lower, *loops]
        self.heads = [*upper, *loops]
        self.weights = ()
        self.relations = ()
        self.edge_attributes = {}
        self.mirrors_edges = False
        return given - arcs - len(loops)

    def count_edges(self) -> int:
        """The distinct edges but for loops."""
        return len(merged(len(self.names), array("i", self.tails), array("i", self.heads))[0])

    def count_arcs(self) -> int:
        """The distinct edges but for loops, if an edge and its reverse count as two."""
        forth = list(map(lt, self.tails, self.heads))
        halves = (
            [array("i", compress(ends, keep)) for ends in (self.tails, self.heads)]
            for keep in (forth, list(map(not_, forth)))
        )
        return sum(len(merged(len(self.names), *half)[0]) for half in halves)


def _are_plain(values: Collection[Any]) -> bool:
    kinds = set(map(type, values))
    if list in kinds:
        kinds = {type(item) for value in values for item in (value if type(value) is list else [value])}
    return kinds <= _PLAIN


def check_set_sizes(sets: int, members: int) -> None:
    if sets > MAX_SETS:
        raise InputError(f"there are more than {MAX_SETS:,} sets, which is the limit")
    if members > MAX_MEMBERS:
        raise InputError(f"the sets have more than {MAX_MEMBERS:,} members in all, which is the limit")


def most_common(names: Sequence[str]) -> str:
    return Counter(names).most_common(1)[0][0]
