"""Data frames of pandas, polars and pyarrow, told by what they can do so that none is imported."""

from collections import Counter
from collections.abc import Collection, Hashable
from contextlib import suppress
from typing import Any

from fairsuite.model.errors import InputError, brief

# The codes of `struct` for the types as NumPy, pandas, polars and pyarrow name them.
_NARROW_FLOATS = {"float32": "f", "float": "f", "float[pyarrow]": "f", "float16": "e", "halffloat": "e"}


def is_frame(source: Any) -> bool:
    return not isinstance(source, type) and hasattr(type(source), "columns") and hasattr(source, "shape")


def is_series(source: Any) -> bool:
    """Whether this is a column with an index, as only pandas has."""
    return hasattr(source, "iloc") and not is_frame(source)


def as_list(values: Any) -> list[Any]:
    """The items of a column or an array as Python's own objects."""
    for method in ("tolist", "to_list", "to_pylist"):
        if hasattr(values, method):
            items = list(getattr(values, method)())
            kind = str(values.dtype if hasattr(values, "dtype") else getattr(values, "type", "")).lower()
            code = _NARROW_FLOATS.get(kind)
            return [_as_printed(x, code) if type(x) is float else x for x in items] if code else items
    return list(values)


def _as_printed(number: float, code: str) -> float:
    """The shortest decimal that is this narrow float. Widened as it is, 0.7 would be 0.699999988."""
    import struct

    for digits in range(1, 10):
        short = float(f"{number:.{digits}g}")
        with suppress(OverflowError):
            if struct.pack(code, short) == struct.pack(code, number):
                return short
    return number


def frame_columns(frame: Any) -> dict[Hashable, list[Any]]:
    names = list(frame.column_names if hasattr(type(frame), "column_names") else frame.columns)
    for name, times in Counter(map(str, names)).items():
        if times > 1:
            raise InputError(f"the frame has {times} columns named {brief(name)}; rename or drop one")
    return {name: as_list(frame[name]) for name in names}


def frame_index(frame: Any) -> list[Any] | None:
    return as_list(frame.index) if hasattr(frame, "iloc") else None


def is_missing(value: Any) -> bool:
    """Whether this is None, NaN, or pandas' NA or NaT."""
    return value is None or (
        not isinstance(value, str | int | tuple) and str(value) in ("nan", "NaN", "<NA>", "NaT")
    )


def check_names(names: Collection[Hashable], what: str) -> None:
    if not {*map(type, names)} <= {str, int, tuple}:
        for name in filter(is_missing, names):
            raise InputError(f"{what} is the missing value {brief(name)}; drop such rows, as with dropna()")
