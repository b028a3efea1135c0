"""From the vertices' values to their color names: missing values, ranges of numbers, and combinations."""

import math
from bisect import bisect_right
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise, product
from typing import Any

from fairsuite.model.errors import InputError, brief
from fairsuite.model.frames import is_missing
from fairsuite.model.numbers import exact_ratio

Colors = tuple[str, ...]

_MAX_COMBINATIONS = 1000


def combine(
    names: Sequence[Hashable],
    columns: Mapping[str, Sequence[Colors]],
    missing_color: str | None,
    option: str,
    intersect: bool = False,
) -> list[Colors]:
    """Each vertex's colors from all attributes, named "attribute=value" if there are several.

    With `intersect`, a color is a value of every attribute, such as "gender=f & team=nurse".
    """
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
    if len(named) == 1:
        return named[0]
    rows = list(zip(*named, strict=True))
    joined = {}
    for row in dict.fromkeys(rows):
        if intersect and math.prod(map(len, row)) > _MAX_COMBINATIONS:
            name = brief(names[rows.index(row)])
            raise InputError(f"vertex {name} is in more than {_MAX_COMBINATIONS:,} combinations, the limit")
        joined[row] = tuple(map(" & ".join, product(*row))) if intersect else sum(row, ())
    return list(map(joined.__getitem__, rows))


def in_bins(names: Sequence[Hashable], column: Sequence[Colors], cuts: Any, key: str) -> list[Colors]:
    """The range that each number lies in. The cuts 30 and 50 give three, each with its lower end."""
    what = f"the bins of {brief(key)}" if key else "the bins"
    texts = [*map(str.strip, cuts.split(",") if isinstance(cuts, str) else spell(cuts))]
    bounds = [exact_ratio(text, f"each of {what}") for text in texts]
    if not bounds or any(low >= high for low, high in pairwise(bounds)):
        raise InputError(f"{what} must be rising numbers such as 30,50, not {brief(cuts)}")
    inner = [f"{low} to under {high}" for low, high in pairwise(texts)]
    labels = [f"under {texts[0]}", *inner, f"{texts[-1]} and over"]
    ranges: dict[Colors, Colors] = {}
    for name, values in zip(names, column, strict=True):
        if values not in ranges:
            numbers = [exact_ratio(value, f"for {what}, the value of {brief(name)}") for value in values]
            ranges[values] = tuple(dict.fromkeys(labels[bisect_right(bounds, x)] for x in numbers))
    return list(map(ranges.__getitem__, column))


def spell(value: Any) -> Colors:
    """The color names in a value: none for None, NaN or "", and several for a collection."""
    if isinstance(value, str):
        return (str(value),) if value.strip() else ()
    if isinstance(value, Iterable) and not isinstance(value, bytes) and getattr(value, "ndim", None) != 0:
        if isinstance(value, Mapping):
            raise InputError(f"a color must be a name or a list of names, not {brief(value)}")
        return tuple(name for item in value for name in _spell_one(item))
    return _spell_one(value)


def as_text(value: Any) -> str:
    """As `str`, but 1.0 is "1": one missing value turns a pandas column of whole numbers into floats."""
    if not isinstance(value, str | int) and hasattr(value, "is_integer") and value.is_integer():
        return str(int(value) if abs(value) < 2**53 else value)
    return str(value)


def _spell_one(value: Any) -> Colors:
    if isinstance(value, list | dict):
        raise InputError(f"a color must be a name, not {brief(value)}")
    text = as_text(value)
    return () if is_missing(value) or not text.strip() else (text,)
