"""From the ways in which a caller can give groups to each vertex's color names."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

from fairsuite.model.errors import InputError, brief, listing

# Also a pandas series or frame whose index holds the vertices.
ColorSource = str | Sequence[str] | Mapping[Any, Any] | Callable[[Any], Any]

Colors = tuple[str, ...]


def color_names(
    vertices: Mapping[Hashable, Mapping[str, Any]], source: ColorSource, missing_color: str | None
) -> dict[Hashable, Colors]:
    """The colors of `vertices`, which map to their attributes, and of any further vertex in `source`."""
    names = list(vertices)
    if is_frame(source):
        mappings = _frame_columns(source, vertices)
    elif isinstance(source := as_mapping(source), Mapping):
        mappings = {"": source}
    elif callable(source):
        mappings = {"": {v: source(v) for v in names}}
    else:
        mappings = _attributes(vertices, source)
    names += _further_vertices(vertices, next(iter(mappings.values())))
    columns = {key: [spell(mapping.get(v)) for v in names] for key, mapping in mappings.items()}
    return dict(zip(names, combine(names, columns, missing_color, "missing_color"), strict=True))


def combine(
    names: Sequence[Hashable], columns: Mapping[str, Sequence[Colors]], missing_color: str | None, option: str
) -> list[Colors]:
    """Each vertex's colors from all attributes, named "attribute=value" if there are several."""
    if missing_color is not None and not spell(missing_color):
        raise InputError("the missing color needs a name")
    named = []
    for key, column in columns.items():
        if missing_color is None and (lacking := column.count(())):
            others = f", nor have {lacking - 1:,} more" if lacking > 1 else ""
            raise InputError(
                f"vertex {brief(names[column.index(())])} has no color{f' in {brief(key)}' if key else ''}"
                f"{others}; give it one, or use {option} to put such vertices in a group"
            )
        prefix = f"{key}=" if len(columns) > 1 else ""
        spelled = {kind: tuple(prefix + c for c in kind or spell(missing_color)) for kind in set(column)}
        named.append(list(map(spelled.__getitem__, column)))
    return named[0] if len(named) == 1 else [sum(kinds, ()) for kinds in zip(*named, strict=True)]


def spell(value: Any) -> Colors:
    """The color names in a value: none for None, NaN or "", and several for a collection."""
    if isinstance(value, str):
        return (str(value),) if value.strip() else ()
    if isinstance(value, Iterable) and not isinstance(value, bytes) and getattr(value, "ndim", None) != 0:
        if isinstance(value, Mapping):
            raise InputError(f"a color must be a name or a list of names, not {brief(value)}")
        return tuple(name for item in value for name in _spell_one(item))
    return _spell_one(value)


def _spell_one(value: Any) -> Colors:
    if isinstance(value, list | dict):
        raise InputError(f"a color must be a name, not {brief(value)}")
    # One missing value turns a pandas column of whole numbers into floats.
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return (str(int(value)),)
    text = str(value)
    absent = value is None or (not isinstance(value, str) and text in ("nan", "NaN", "<NA>", "NaT"))
    return () if absent or not text.strip() else (text,)


def is_frame(source: Any) -> bool:
    return hasattr(source, "columns") and hasattr(source, "iloc")


def as_mapping(source: Any) -> Any:
    """A pandas series as a mapping, in which a repeated label has all its values; anything else as it is."""
    if not hasattr(source, "iloc"):
        return source
    mapping: dict[Hashable, Colors] = {}
    for label, value in zip(source.index.tolist(), source.tolist(), strict=True):
        mapping[label] = mapping.get(label, ()) + spell(value)
    return mapping


def _frame_columns(frame: Any, vertices: Mapping[Hashable, Any]) -> dict[str, Mapping[Any, Any]]:
    if not len(frame.columns):
        raise InputError("the frame has no column of groups")
    for key, series in frame.items():
        # With the ids left in a column, row numbers would pass for vertices and each id for a group.
        if frame.index.name is None and len(frame.columns) > 1 and _holds_ids(series.tolist(), vertices):
            raise InputError(f"the frame's index must hold the vertices; use frame.set_index({brief(key)})")
    return {str(key): as_mapping(series) for key, series in frame.items()}


def _holds_ids(values: list[Any], vertices: Mapping[Hashable, Any]) -> bool:
    return bool(vertices) and {value for value in values if isinstance(value, Hashable)} >= vertices.keys()


def _attributes(vertices: Mapping[Hashable, Mapping[str, Any]], source: Any) -> dict[str, Mapping[Any, Any]]:
    keys = list(source) if isinstance(source, list | tuple) else [source]
    if not keys or not all(isinstance(key, str | int) for key in keys):
        raise InputError(
            f"colors come from attributes, a mapping, a function or a frame, not {brief(source)}"
        )
    for key in keys:
        if vertices and not any(key in attributes for attributes in vertices.values()):
            known = dict.fromkeys(name for attributes in vertices.values() for name in attributes)
            others = f"theirs are {listing(known)}" if known else "they have none"
            raise InputError(f"the vertices have no attribute {brief(key)}; {others}")
    return {str(key): {v: attributes.get(key) for v, attributes in vertices.items()} for key in keys}


def _further_vertices(vertices: Mapping[Hashable, Any], mapping: Mapping[Any, Any]) -> list[Hashable]:
    further = [v for v in mapping if v not in vertices]
    uncolored = {str(v): v for v in vertices if v not in mapping} if further else {}
    for key in further:
        if str(key) in uncolored:
            raise InputError(
                f"the colors name {brief(key)}, but the graph's vertex is {brief(uncolored[str(key)])}; "
                "give both the same type"
            )
    return further
