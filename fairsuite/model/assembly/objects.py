"""The columns in a caller's own objects: attributes, mappings, functions, series and frames."""

from collections.abc import Collection, Hashable, Mapping
from typing import Any

from fairsuite.model.assembly.assemble import assemble
from fairsuite.model.assembly.attributes import attribute_column
from fairsuite.model.assembly.columns import Column, Columns, column_of
from fairsuite.model.assembly.network import raw_graph_of, raw_sets_of
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.settings import Settings
from fairsuite.model.coloring import spell
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.frames import as_list, frame_columns, frame_index, is_frame
from fairsuite.model.rules import Rule


def assemble_objects(
    links: Any, are_sets: bool, problem: str, rule: Rule | None, keywords: dict[str, Any]
) -> dict[str, Any]:
    """The arguments of `Instance`, from the edges or sets and the keywords of one of its constructors."""
    settings = Settings(**keywords)
    notes = Notes()
    with notes.explaining():
        raw = raw_sets_of(links) if are_sets else raw_graph_of(links, keywords.get("edge_columns"), notes)
        parts = assemble(raw, lambda: _columns(raw, keywords, settings), problem, rule, settings, notes)
    notes.deliver(None, settings)
    return parts


def _columns(raw: RawGraph, keywords: dict[str, Any], settings: Settings) -> Columns:
    source = keywords["colors"]
    bins = keywords["bins"]
    if isinstance(bins, Mapping) and isinstance(source, str | list | tuple | None):
        source = list(dict.fromkeys([*spell(source), *bins]))
    groups = [] if source is None else _color_columns(raw, source)
    if settings.intersect and len(groups) < 2:
        raise InputError("intersect needs several attributes or columns of groups")
    settings.bins = _bins_by_column(bins, [column.name for column in groups])
    costs = None
    if keywords["costs"] is not None:
        adds_vertices = not groups and not raw.lists_vertices
        costs = _cost_column(raw, keywords["costs"])._replace(adds_vertices=adds_vertices)
    # Pairs do not list the vertices, so a mapping of colors sets their order.
    sets_order = not raw.lists_vertices and isinstance(source, Mapping)
    return Columns(
        groups, costs, lambda _: (keywords["required"], keywords["forbidden"]), sets_order=sets_order
    )


def _bins_by_column(bins: Any, names: list[str]) -> dict[str, Any]:
    if bins is None:
        return {}
    if not isinstance(bins, Mapping):
        if len(names) != 1:
            raise InputError('bins must name the attribute or column, as in {"age": [30, 50]}')
        return {names[0]: bins}
    cuts = {"" if names == [""] and len(bins) == 1 else str(name): each for name, each in bins.items()}
    for name in cuts.keys() - names:
        raise InputError(f"bins names {brief(name)}, but the groups come from {listing(names)}")
    return cuts


def _color_columns(raw: RawGraph, source: Any) -> list[Column]:
    if is_frame(source):
        return _frame_columns(source, raw.names)
    if column := column_of(source) or _by_position(raw, source):
        return [column]
    keys = list(source) if isinstance(source, list | tuple) else [source]
    if not keys or not all(isinstance(key, str | int) for key in keys):
        raise InputError(
            f"colors come from attributes, a mapping, a function or a frame, not {brief(source)}"
        )
    if raw.sets is not None and not raw.attributes:
        raise InputError(
            f"the members of sets have no attribute {brief(keys[0])}; give the colors as a mapping from each "
            "vertex to its groups"
        )
    return [attribute_column(raw, key, "colors") for key in dict.fromkeys(map(str, keys))]


def _cost_column(raw: RawGraph, source: Any) -> Column:
    if is_frame(source):
        columns = _frame_columns(source, raw.names)
        if len(columns) > 1:
            names = listing([column.name for column in columns])
            raise InputError(f"give one column as the costs, but the frame has {names}")
        return columns[0]
    if isinstance(source, str):
        return attribute_column(raw, source, "costs")
    if column := column_of(source) or _by_position(raw, source):
        return column
    raise InputError(f"costs come from an attribute, a mapping, a function or a series, not {brief(source)}")


def _by_position(raw: RawGraph, source: Any) -> Column | None:
    """A value for each of the vertices 0 to n - 1 of a matrix."""
    n = len(raw.names)
    is_list = hasattr(source, "__len__") and not isinstance(source, str | set | frozenset)
    if (
        is_list
        and len(source) == n
        and raw.lists_vertices
        and not raw.attributes
        and raw.names == [*range(n)]
    ):
        return Column("", as_list(source))
    return None


def _frame_columns(frame: Any, vertices: Collection[Hashable]) -> list[Column]:
    """The ids are a frame's index, or its first column if it has none."""
    columns = frame_columns(frame)
    ids = frame_index(frame)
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
    return [Column(str(key), values, ids) for key, values in columns.items()]
