"""From the ways in which a caller can give groups to each vertex's color names."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

from fairsuite.model.errors import InputError, brief

ColorSource = str | Sequence[str] | Mapping[Any, Any] | Callable[[Any], Any]


def color_names(
    vertices: Mapping[Hashable, Mapping[str, Any]], source: ColorSource, missing_color: str | None
) -> dict[Hashable, tuple[str, ...]]:
    """The colors of `vertices`, which map to their attributes, and of any further vertex in `source`."""
    if isinstance(source, Mapping):
        found = {v: _spell(source.get(v)) for v in (*vertices, *source)}
    elif callable(source):
        found = {v: _spell(source(v)) for v in vertices}
    else:
        keys = [source] if isinstance(source, str) else list(source)
        found = {
            v: tuple(f"{k}={c}" if len(keys) > 1 else c for k in keys for c in _spell(attributes.get(k)))
            for v, attributes in vertices.items()
        }
    for vertex, colors in found.items():
        if not colors:
            if missing_color is None:
                raise InputError(f"vertex {brief(vertex)} has no color; give it one, or set missing_color")
            found[vertex] = (missing_color,)
    return found


def _spell(value: Any) -> tuple[str, ...]:
    values = value if isinstance(value, list | tuple | set | frozenset) else [value]
    return tuple(str(color) for color in values if color is not None and color == color and color != "")
