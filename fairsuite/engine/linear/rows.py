"""Rows `Σ coefficient · variable ≥ least`, all in integers."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fairsuite.engine.native.arrays import Ints, ints, offsets


class Rows(NamedTuple):
    start: Ints
    columns: Ints
    coefficients: Ints
    least: Ints


class Sets(NamedTuple):
    """Room for the sets of vertices that a compiled search finds."""

    start: Ints
    members: Ints


def new_sets(most_sets: int, most_members: int) -> Sets:
    return Sets(ints(most_sets + 1), ints(most_members))


def covering_rows(sets: Sets, count: int, least: Any) -> Rows:
    """Of each of the first `count` sets, at least `least(its size)` vertices are taken."""
    start = sets.start[: count + 1].copy()
    return Rows(
        start, sets.members[: start[-1]].copy(), ints(start[-1], 1), least(np.diff(start)).astype(np.int32)
    )


def from_entries(rows: Any, columns: Any, coefficients: Any, least: Any) -> Rows:
    """From the nonzero entries, in any order."""
    order = np.argsort(rows, kind="stable")
    start = offsets(np.bincount(rows, minlength=len(least)))
    return Rows(start, *(np.asarray(part, np.int32) for part in (columns[order], coefficients[order], least)))


def uniform_rows(columns: Sequence[Any]) -> Rows:
    """Row i says that the i-th variables of all `columns` sum to at least 1."""
    count, length = len(columns[0]), len(columns)
    members = np.stack(columns, axis=1).astype(np.int32, copy=False).ravel()
    return Rows(np.arange(count + 1, dtype=np.int32) * length, members, ints(len(members), 1), ints(count, 1))


def stacked(blocks: Sequence[Rows]) -> Rows:
    lengths = np.concatenate([np.diff(block.start) for block in blocks])
    return Rows(offsets(lengths), *(np.concatenate([block[part] for block in blocks]) for part in (1, 2, 3)))


def selected(rows: Rows, wanted: Any) -> Rows:
    lengths = np.diff(rows.start)
    entries = np.repeat(wanted, lengths)
    return Rows(
        offsets(lengths[wanted]), rows.columns[entries], rows.coefficients[entries], rows.least[wanted]
    )


def surplus(rows: Rows, values: Any) -> Any:
    """By how much the values exceed each row; negative where they violate it."""
    sums = np.concatenate([[0.0], np.cumsum(rows.coefficients * values[rows.columns])])
    return np.diff(sums[rows.start]) - rows.least
