"""Where an instance came from, so that a report can say what was read and give the user's table back."""

from collections.abc import Sequence
from typing import NamedTuple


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
