"""The vertices that a caller means: by a collection, by a mapping to 0 and 1, or by names saved as text."""

import re
from collections.abc import Iterable, Mapping, Set
from typing import Any

from fairsuite.model.errors import InputError, brief
from fairsuite.model.frames import as_list, frame_columns, is_frame, is_missing, is_series

# How far from 0 or 1 a MIP solver may leave a binary variable.
_TOLERANCE = 1e-5
_TICKS = frozenset(("1", "true", "yes", "y", "x", "*", "×", "✓", "✔", "☑", "•", "●"))
_BLANKS = frozenset(("0", "false", "no", "n", "", "-", "☐"))


def selected(given: Iterable[Any], index: Mapping[Any, int]) -> list[Any]:
    """The names in `given`, as the keys of `index` spell them. One that is no vertex is left as it is."""
    names = _names(given, index)
    if all(name in index for name in names if isinstance(name, str)):
        return names
    # Files hold names as text. Where two vertices are the same text, the text means neither.
    own: dict[str, Any] = {}
    for name in index:
        own[str(name)] = str(name) if str(name) in own else name
    return [own.get(name, name) if isinstance(name, str) else name for name in names]


def _names(given: Any, index: Mapping[Any, int]) -> list[Any]:
    if isinstance(given, Mapping) and not isinstance(given, Set):
        if not any(hasattr(value, "__float__") or _mark(value) is not None for value in given.values()):
            return list(given)  # a dictionary that serves as an ordered set
        return [name for name, value in given.items() if _is_one(name, value)]
    if is_frame(given):
        raise InputError(f"give one column of the frame, not all of {brief(list(frame_columns(given)))}")
    items = as_list(given)
    truths = bool(items) and all(type(item) is bool for item in items)
    if is_series(given) and (truths or _is_indicator(given, items, index)):
        return _names(dict(zip(as_list(given.index), items, strict=True)), index)
    if truths and not any(type(name) is bool for name in index):
        raise InputError("expected vertices, not truth values; give a mapping from each vertex to its value")
    return items


def _is_indicator(series: Any, items: list[Any], index: Mapping[Any, int]) -> bool:
    """Whether a series gives 0 or 1 to vertices, and is not a list of the vertices that are named 0 and 1."""
    if not all(_is_near_binary(item) or _mark(item) is not None or is_missing(item) for item in items):
        return False
    if all(map(is_missing, items)):
        return False
    could_be_names = len(set(items)) == len(items) and all(item in index for item in items)
    return not could_be_names and all(name in index for name in as_list(series.index))


def _is_near_binary(item: Any) -> bool:
    return isinstance(item, int | float) and min(abs(item), abs(item - 1)) < _TOLERANCE


def mark_of(cell: str) -> bool | None:
    """Whether a cell ticks its row, as 1, x and yes do, and 0, no and "" do not. None for other text."""
    text = cell.strip().casefold()
    if len(text) > 1 and text[0] in "-01":
        text = re.sub(r"^(?:-?(0)|(1))(?:[.,]0*)?(?:e\+00)?$", r"\1\2", text)
    return True if text in _TICKS else False if text in _BLANKS else None


def are_marks(cells: Iterable[str]) -> bool:
    """Whether a column has nothing but ticks and blanks. With both x and y, it has the names of groups."""
    distinct = {cell.casefold() for cell in set(cells)}
    return None not in map(mark_of, distinct) and not {"x", "y"} <= distinct


def _mark(value: Any) -> bool | None:
    return mark_of(value) if isinstance(value, str) else None


def _is_one(name: Any, value: Any) -> bool:
    if (mark := _mark(value)) is not None:
        return mark
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = -1
    if not (abs(number) <= _TOLERANCE or abs(number - 1) <= _TOLERANCE):
        raise InputError(f"a mapping must give each vertex 0 or 1, but gives {brief(name)} {brief(value)}")
    return number > 0.5
