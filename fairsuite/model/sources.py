"""The types of what an instance is made from, by which a type checker finds the type of its vertices."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set, ValuesView
from typing import Any, Protocol, TypeAlias

from fairsuite.model.vertex import Name, V


class _NetworkxGraph(Protocol[V]):
    def __iter__(self) -> Iterator[V]: ...
    def is_multigraph(self) -> bool: ...


class _IgraphGraph(Protocol):
    def vcount(self) -> int: ...


class _Table(Protocol):
    """A data frame, an array or a sparse matrix."""

    @property
    def shape(self) -> Any: ...


Network: TypeAlias = _NetworkxGraph[Name] | _IgraphGraph
Edges: TypeAlias = Iterable[Iterable[Name]] | Mapping[Name, Iterable[Name]] | Network[Name] | _Table
# A mapping is an iterable of its keys too, so the plain iterable would hide the type of the members.
SetFamily: TypeAlias = (
    Mapping[Any, Iterable[Name]]
    | Sequence[Iterable[Name]]
    | Set[Iterable[Name]]
    | ValuesView[Iterable[Name]]
    | Iterator[Iterable[Name]]
    | _Table
)
# A series or a frame holds the vertices in its index.
VertexValues = str | Sequence[Any] | Mapping[Any, Any] | Callable[[Any], Any] | _Table
