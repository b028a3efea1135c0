"""From columns that describe people to sets: one for a column of marks, and else one for each value."""

from collections import Counter
from collections.abc import Sequence
from itertools import filterfalse
from typing import cast

from fairsuite.model.assembly.columns import Column
from fairsuite.model.assembly.groups import group_names
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import most_common
from fairsuite.model.assembly.settings import Settings
from fairsuite.model.assembly.spelling import looks_missing
from fairsuite.model.coloring import spell
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.selection import are_marks, mark_of
from fairsuite.model.sets import Sets


def has_marks(cells: Sequence[str]) -> bool:
    """Whether a column has only marks such as 0 and 1, and perhaps missing values."""
    return are_marks(filterfalse(looks_missing, set(cells)))


def sets_of_columns(
    columns: Sequence[Column], ids: Sequence[str], vertices: Sequence[int], settings: Settings, notes: Notes
) -> Sets:
    """Row r of each column has the id `ids[r]`, which is the vertex `vertices[r]`."""
    names: list[str] = []
    sets: list[list[int]] = []
    for column in columns:
        cells = cast(Sequence[str], column.values)
        if has_marks(cells):
            members = {column.name: _marked(column.name, cells, vertices, settings, notes)}
        else:
            members = {}
            prefix = f"{column.name}=" if len(columns) > 1 else ""
            values = group_names(ids, list(map(spell, cells)), column, settings, notes, may_lack=True)
            for v, own in zip(vertices, values, strict=True):
                for value in own:
                    members.setdefault(prefix + value, []).append(v)
            times = Counter(cells)
            if times["0"] and 2 * (times["0"] + times["1"]) > len(cells) and settings.match_groups != "exact":
                notes.guess(
                    f"column {brief(column.name)} has more than 0 and 1, so it gives the sets "
                    f"{listing(members)}; {settings.option('match_groups', 'exact')} confirms it"
                )
        names += members
        sets += members.values()
    if len(set(names)) < len(names):
        raise InputError(f"two sets are named {brief(most_common(names))}")
    return Sets.build(names, sets)


def _marked(
    name: str, cells: Sequence[str], vertices: Sequence[int], settings: Settings, notes: Notes
) -> list[int]:
    marks = {cell: mark_of(cell) for cell in dict.fromkeys(cells)}
    if odd := [cell for cell, mark in marks.items() if mark is None and cell not in settings.missing_values]:
        confirm = settings.option("missing_values", odd[0])
        notes.guess(f"read {brief(odd[0])} in column {brief(name)} as 0; {confirm} confirms it")
    return [v for v, cell in zip(vertices, cells, strict=True) if marks[cell]]
