"""The values that describe the vertices, as a source gives them."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from fairsuite.model.frames import as_list, is_series
from fairsuite.model.origin import Origin

# The distinct values that one vertex has in one column.
Cells = tuple[Any, ...]
# How sure it is that the point in 1.250 is a decimal point, and does not set thousands apart.
DecimalPoint = Literal["sure", "likely", "unsure"]


class Column(NamedTuple):
    """`values[r]` describes the vertex `ids[r]`, or without ids the vertex number r. A function takes a name.

    `source` is what messages call the column's file or keyword.
    """

    name: str
    values: Sequence[Any] | Callable[[Any], Any]
    ids: Sequence[Hashable] | None = None
    source: str = ""
    # Text from a file may hold several groups. In it and in a table's cells, a doubtful group is refused.
    # A caller's own values are only warned of, since a color is documented to be `str` of the value.
    kind: Literal["text", "table", "objects"] = "objects"
    decimal_point: DecimalPoint = "sure"
    # Whether an id that the graph lacks is a further vertex, or is left out.
    adds_vertices: bool = True


def column_of(source: Any) -> Column | None:
    """The values of a series, a mapping or a function, or None for any other source."""
    if is_series(source):
        return Column("", as_list(source), as_list(source.index))
    if isinstance(source, Mapping):
        return Column("", list(source.values()), list(source))
    return Column("", source) if callable(source) else None


class Columns(NamedTuple):
    """All that is said of the vertices. Any `origin.table` has the columns' ids as its names."""

    groups: Sequence[Column] = ()
    costs: Column | None = None
    # A function that is told all the vertices by name, and gives the required and the forbidden ones.
    pins: Callable[[Mapping[Any, int]], Sequence[Any]] | None = None
    origin: Origin = Origin()
    # Whether the vertices are to come in the order of the first column's ids.
    sets_order: bool = False
