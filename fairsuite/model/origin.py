"""Where an instance came from, so that a report can say what was read and give the user's table back."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal, NamedTuple


class Note(NamedTuple):
    """One entry in the record of reading: how a part was read, a part that was not used, or a warning.

    `source` is the file that the note is about, as the user named it, or "" if it is about none.
    """

    kind: Literal["read", "unused", "warning"]
    source: str
    text: str

    def __str__(self) -> str:
        source = self.source if self.source.isprintable() else ascii(self.source)
        return f"{source}: {self.text}" if source else self.text


class EdgeAttribute(NamedTuple):
    """The edge at position `edges[i]` has `values[i]`, where "" is no value; any other has the `default`."""

    edges: Sequence[int]
    values: Sequence[Any]
    type: str | None = None
    default: str = ""


class SourceAttributes(NamedTuple):
    """What the graph's own source says of its vertices, by position in `names`, and of its edges.

    `values[key][v]` is text, a number, a truth value or a list of those, and a vertex may have none. `types`
    has the types that a file declares, such as "double". A vertex may since have been dropped as isolated.
    Edge i joins `tails[i]` and `heads[i]` and may repeat another. The weights are `of_edges["weight"]`.
    """

    names: Sequence[Hashable]
    values: Mapping[str, Mapping[int, Any]]
    types: Mapping[str, str]
    positions: Mapping[int, tuple[float, float]]
    tails: Sequence[int]
    heads: Sequence[int]
    of_edges: Mapping[str, EdgeAttribute]


class VertexTable(NamedTuple):
    """The user's table as text, with every column. Row r describes the vertex named `names[r]`.

    A vertex may have several rows or none, and a row's vertex may have been dropped as isolated. `lines[r]`
    is the row's number in its file or sheet, from 1.
    """

    header: Sequence[str] | None
    columns: Sequence[Sequence[str]]
    names: Sequence[str]
    lines: Sequence[int]


class Origin(NamedTuple):
    """Files are named as the user named them. Columns go by header, or by number if they have none."""

    graph_file: str | None = None
    # For people, such as "an edge list".
    graph_format: str | None = None
    edge_columns: tuple[str, ...] = ()
    table_file: str | None = None
    # None also if the table was joined by row.
    id_column: str | None = None
    table: VertexTable | None = None
    color_by: tuple[str, ...] = ()
    cost_by: str | None = None
    dropped_isolated: int = 0
    notes: tuple[Note, ...] = ()
    attributes: SourceAttributes | None = None

    @property
    def warnings(self) -> tuple[Note, ...]:
        """The notes that say where the input may not have been taken as it was meant."""
        return tuple(note for note in self.notes if note.kind == "warning")
