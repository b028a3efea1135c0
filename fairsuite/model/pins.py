"""Required and forbidden vertices, from their names to their numbers."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any

from fairsuite.model.errors import InputError, brief, suggestion, warn
from fairsuite.model.graph import Graph
from fairsuite.model.selection import selected

_MOST_NAMES_TO_SEARCH = 10_000


def find_pins(
    index: Mapping[Any, int], required: Any, forbidden: Any, dropped: Collection[Hashable] = ()
) -> tuple[list[int], list[int]]:
    """`dropped` holds the isolated vertices that were left out, which cannot be chosen anyway."""
    must = pinned_names(required, "required", index)
    must_not = pinned_names(forbidden, "forbidden", index)
    for name in must:
        if name in dropped:
            raise InputError(f"the required vertex {brief(name)} has no edge, so it was dropped as isolated")
    kept = [name for name in must_not if name not in dropped]
    return _numbers(must, "required", index), _numbers(kept, "forbidden", index)


def pinned_names(pins: Any, what: str, index: Mapping[Any, int]) -> list[Any]:
    """The names in a collection, or those that a mapping or a series marks."""
    if pins is None:
        return []
    if isinstance(pins, str | bytes) or not isinstance(pins, Iterable):
        raise InputError(f"{what} must be a collection of vertices, such as [{brief(pins)}]")
    names = selected(pins, index)
    for name in names:
        if not isinstance(name, Hashable):
            raise InputError(f"the {what} vertex {brief(name)} is not in the graph")
    check_no_mask(names, what, len(index))
    return names


def check_no_mask(names: list[Any], what: str, n: int) -> None:
    """A 0 or 1 for each of the n vertices would pass for the two vertices that are named so."""
    distinct = set(names)
    if len(names) > len(distinct) and len(names) >= min(n, 3) and distinct <= {0, 1, "0", "1"}:
        raise InputError(
            f"the {what} vertices are {len(names):,} values of 0 and 1, like one for each vertex; "
            "give the vertices themselves, or each vertex's name beside its value"
        )


def _numbers(names: list[Any], what: str, index: Mapping[Any, int]) -> list[int]:
    for name in names:
        if name not in index:
            hint = suggestion(name, map(str, index)) if len(index) <= _MOST_NAMES_TO_SEARCH else ""
            raise InputError(f"the {what} vertex {brief(name)} is not in the graph{hint}")
    return [index[name] for name in names]


def positions_of_pins(pins: Any, what: str, graph: Graph) -> list[int]:
    """For `Instance.replace`, in which whole numbers are positions, as they were released."""
    given = list(pins) if isinstance(pins, Iterable) and not isinstance(pins, str | Mapping) else None
    if given is None or not all(type(pin) is int for pin in given):
        return _numbers(pinned_names(pins if given is None else given, what, graph.index), what, graph.index)
    for v in given:
        if 0 <= v < graph.n and graph.index.get(v, v) != v:
            warn(
                f"replace takes {what}=[{v}] as a position, which is the vertex {brief(graph.names[v])} and "
                f"not the vertex named {v}; with_pins({what}=...) takes names"
            )
            break
    return given
