"""Data frames of pandas, polars and pyarrow, told by what they can do so that none is imported."""

from collections import Counter
from collections.abc import Hashable
from typing import Any

from fairsuite.model.errors import InputError, brief


def is_frame(source: Any) -> bool:
    return not isinstance(source, type) and hasattr(type(source), "columns") and hasattr(source, "shape")


def is_series(source: Any) -> bool:
    """Whether this is a column with an index, as only pandas has."""
    return hasattr(source, "iloc") and not is_frame(source)


def as_list(values: Any) -> list[Any]:
    """The items of a column or an array as Python's own objects."""
    for method in ("tolist", "to_list", "to_pylist"):
        if hasattr(values, method):
            return list(getattr(values, method)())
    return list(values)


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
