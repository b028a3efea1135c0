"""An instance from a caller's own objects: a graph, and its vertices' groups, costs and pins."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from fairsuite.model.coloring import Colors, as_text, combine, in_bins, spell
from fairsuite.model.costs import Costs
from fairsuite.model.errors import InputError, brief, listing, suggestion, warn
from fairsuite.model.frames import as_list, frame_columns, frame_index, is_frame, is_series
from fairsuite.model.graph import Graph
from fairsuite.model.network import Network, check_names
from fairsuite.model.origin import Origin
from fairsuite.model.pins import find_pins


class Parts(NamedTuple):
    graph: Graph
    costs: Costs | None
    required: list[int]
    forbidden: list[int]
    origin: Origin
    repeats: int


def build(
    network: Network,
    color_source: Any,
    cost_source: Any,
    required: Iterable[Hashable],
    forbidden: Iterable[Hashable],
    missing_color: str | None,
    drop_isolated: bool,
    intersect: bool,
    bins: Any,
) -> Parts:
    if color_source is None and isinstance(bins, Mapping):
        color_source = list(bins)
    elif isinstance(color_source, str | list | tuple) and isinstance(bins, Mapping):
        color_source = list(dict.fromkeys([*spell(color_source), *bins]))
    groups = {} if color_source is None else _color_columns(network, color_source)
    listed = next(iter(groups.values()), {})
    prices = None if cost_source is None else _cost_column(network, cost_source)
    # Pairs do not list the vertices, so a mapping of colors sets their order.
    first = listed if not network.ordered and isinstance(color_source, Mapping) else ()
    names = everyone = list(dict.fromkeys([*first, *network.vertices, *listed]))
    if prices is not None and not groups and not network.ordered:
        names = everyone = list(dict.fromkeys([*names, *prices]))
    if drop_isolated:
        joined = {name for pair in network.pairs for name in pair}
        names = [name for name in names if name in joined]
    index = {name: v for v, name in enumerate(names)}
    ends = [index[name] for pair in network.pairs for name in pair]
    graph = Graph.build(names, ends[::2], ends[1::2], _colors(names, groups, missing_color, intersect, bins))
    dropped = set(everyone).difference(index)
    if prices is not None and (strays := [key for key in prices if key not in index and key not in dropped]):
        warn(f"left out the costs of {listing(strays, 3)}, which the graph does not have")
    return Parts(
        graph,
        None if prices is None else Costs.of(map(prices.get, names), names),
        *find_pins(index, required, forbidden, dropped),
        Origin(
            color_by=tuple(filter(None, groups)),
            cost_by=cost_source if isinstance(cost_source, str) else None,
            dropped_isolated=len(dropped),
        ),
        len(network.pairs) - graph.m - len(graph.loops),
    )


def _colors(
    names: Sequence[Hashable],
    groups: Mapping[str, Mapping[Any, Any]],
    missing_color: str | None,
    intersect: bool,
    bins: Any,
) -> list[Colors] | None:
    columns = {key: [spell(values.get(name)) for name in names] for key, values in groups.items()}
    if intersect and len(columns) < 2:
        raise InputError("intersect needs several attributes or columns of groups")
    if bins is not None and not isinstance(bins, Mapping):
        if len(columns) != 1:
            raise InputError('bins must name the attribute or column, as in {"age": [30, 50]}')
        bins = dict.fromkeys(columns, bins)
    for name, cuts in (bins or {}).items():
        key = "" if "" in columns and len(bins) == 1 else str(name)
        if key not in columns:
            raise InputError(f"bins names {brief(name)}, but the groups come from {listing(columns)}")
        columns[key] = in_bins(names, columns[key], cuts, key)
    return combine(names, columns, missing_color, "missing_color", intersect) if columns else None


def _color_columns(network: Network, source: Any) -> dict[str, Mapping[Any, Any]]:
    columns: dict[str, Mapping[Any, Any]]
    if is_frame(source):
        ids, cells = _keyed_frame(source, network.vertices)
        columns = {str(key): all_values(ids, values) for key, values in cells.items()}
    elif is_series(source):
        columns = {"": all_values(as_list(source.index), as_list(source))}
    elif (values := _per_vertex(network, source)) is not None:
        columns = {"": values}
    else:
        keys = list(source) if isinstance(source, list | tuple) else [source]
        if not keys or not all(isinstance(key, str | int) for key in keys):
            raise InputError(
                f"colors come from attributes, a mapping, a function or a frame, not {brief(source)}"
            )
        columns = {str(key): _attribute(network, key) for key in keys}
    _check_keys(network.vertices, next(iter(columns.values())), "colors")
    return columns


def _cost_column(network: Network, source: Any) -> Mapping[Any, Any]:
    values: Mapping[Any, Any] | None
    if is_frame(source):
        ids, cells = _keyed_frame(source, network.vertices)
        if len(cells) > 1:
            raise InputError(f"give one column as the costs, but the frame has {listing(cells)}")
        values = one_value(ids, *cells.values())
    elif is_series(source):
        values = one_value(as_list(source.index), as_list(source))
    elif isinstance(source, str):
        values = _attribute(network, source)
    elif (values := _per_vertex(network, source)) is None:
        raise InputError(
            f"costs come from an attribute, a mapping, a function or a series, not {brief(source)}"
        )
    _check_keys(network.vertices, values, "costs")
    return values


def all_values(ids: Iterable[Hashable], values: Iterable[Any]) -> dict[Hashable, Colors]:
    """A repeated id has the groups of all its rows."""
    mapping: dict[Hashable, Colors] = {}
    for name, value in zip(ids, values, strict=True):
        mapping[name] = mapping.get(name, ()) + spell(value)
    return mapping


def one_value(ids: Iterable[Hashable], values: Iterable[Any]) -> dict[Hashable, Any]:
    """A repeated id must have the same cost in all its rows."""
    mapping: dict[Hashable, Any] = {}
    for name, value in zip(ids, values, strict=True):
        if as_text(mapping.setdefault(name, value)) != as_text(value):
            raise InputError(f"vertex {brief(name)} has two costs, {brief(mapping[name])} and {brief(value)}")
    return mapping


def _per_vertex(network: Network, source: Any) -> Mapping[Any, Any] | None:
    """From a mapping, a function, or a value for each of the vertices 0..n-1 of a matrix."""
    vertices = network.vertices
    if isinstance(source, Mapping):
        return source
    if callable(source):
        return {v: source(v) for v in vertices}
    numbered = network.ordered and not any(vertices.values()) and list(vertices) == list(range(len(vertices)))
    if numbered and hasattr(source, "__len__") and not isinstance(source, str | set | frozenset):
        return dict(enumerate(as_list(source))) if len(source) == len(vertices) else None
    return None


def _keyed_frame(frame: Any, vertices: Collection[Hashable]) -> tuple[list[Any], dict[Hashable, list[Any]]]:
    """A frame's ids and its other columns. The ids are its index, or its first column if it has none."""
    columns, ids = frame_columns(frame), frame_index(frame)
    if ids is None:
        ids = columns.pop(next(iter(columns))) if columns else []
    elif frame.index.name is None and len(columns) > 1:
        # With the ids left in a column, row numbers would pass for vertices and each id for a group.
        for key, values in columns.items():
            if vertices and {value for value in values if isinstance(value, Hashable)}.issuperset(vertices):
                raise InputError(
                    f"the frame's index must hold the vertices; use frame.set_index({brief(key)})"
                )
    if not columns:
        raise InputError("the frame has no column besides its ids")
    return ids, columns


def _attribute(network: Network, key: Any) -> dict[Hashable, Any]:
    vertices = network.vertices
    if vertices and not any(key in attributes for attributes in vertices.values()):
        known = dict.fromkeys(name for attributes in vertices.values() for name in attributes)
        others = f"theirs are {listing(known)}" if known else "they have none"
        hint = suggestion(key, map(str, known))
        raise InputError(f"the vertices have no attribute {brief(key)}; {others}{hint}")
    return {v: attributes.get(key) for v, attributes in vertices.items()}


def _check_keys(vertices: Mapping[Hashable, Any], mapping: Mapping[Any, Any], what: str) -> None:
    """A key that is no vertex becomes an isolated one, so a key that was meant as a vertex must not pass."""
    if not (further := [key for key in mapping if key not in vertices]):
        return
    check_names(further, f"a key of the {what}")
    lacking = {spelling(v): v for v in vertices if v not in mapping for spelling in (str, as_text)}
    twins = [(key, lacking[text]) for key in further for text in (str(key), as_text(key)) if text in lacking]
    if vertices and len(further) == len(mapping):
        key, vertex = further[0], next(iter(vertices))
        if {isinstance(key, str) for key in further}.isdisjoint(isinstance(v, str) for v in vertices):
            twins.append((key, vertex))
        elif not twins:
            warn(f"no key of the {what}, such as {brief(key)}, is a vertex, such as {brief(vertex)}")
    for key, vertex in twins:
        raise InputError(
            f"the {what} name {brief(key)}, but the graph's vertex is {brief(vertex)}; "
            "give both the same type"
        )
