"""A cell of an edge list that names several vertices, as a survey's answer or an email's recipients do."""

from dataclasses import replace
from itertools import filterfalse

from fairsuite.formats.graphs.positions import number_in_order
from fairsuite.formats.io.limits import check_edges
from fairsuite.formats.io.notes import Notes, counted
from fairsuite.formats.tables.spelling import NUMBER, list_items
from fairsuite.formats.tables.table import Table
from fairsuite.model.errors import brief

_SAMPLE = 10_000


def split_ends(
    table: Table, ends: tuple[int, int], mark: str | None, notes: Notes
) -> tuple[Table, list[str]]:
    """The table with a row for each edge, and the names on the rows that had no second end."""
    columns = [table.columns[c] for c in ends]
    text = "" if mark == "none" else "".join(map("".join, columns))
    if mark == "none" or (mark is None and not any(sign in text for sign in ";|,/&+[ ")):
        return table, []
    cells = dict.fromkeys(number_in_order(columns[0] + columns[1])[0])
    lists = {
        c: items for c in cells if mark is None and c[:1] == "[" and (items := list_items(c)) is not None
    }
    if lists:
        notes.guess(
            f"read cells such as {brief(next(iter(lists)))} as lists; --split-ends none keeps them whole"
        )
    elif (
        mark := {"space": " ", "tab": "\t", "newline": "\n"}.get(mark, mark)
        if mark
        else _separator(cells, notes)
    ) is None:
        return table, []
    parts = {cell: lists[cell] if cell in lists else _split(cell, None if lists else mark) for cell in cells}
    check_edges(sum(len(parts[u]) * len(parts[v]) for u, v in zip(*columns, strict=True)))
    rows, alone = [], list[str]()
    for r, (tails, heads) in enumerate(zip(*(map(parts.__getitem__, c) for c in columns), strict=True)):
        rows += [(r, u, v) for u in tails for v in heads]
        alone += [] if tails and heads else tails or heads
    spread = [[column[r] for r, _, _ in rows] for column in table.columns]
    spread[ends[0]], spread[ends[1]] = [u for _, u, _ in rows], [v for _, _, v in rows]
    return replace(table, columns=spread, lines=[table.lines[r] for r, _, _ in rows]), alone


def _split(cell: str, mark: str | None) -> list[str]:
    return list(filter(None, map(str.strip, cell.split(mark) if mark else [cell])))


def _separator(cells: dict[str, None], notes: Notes) -> str | None:
    """A semicolon or a bar parts names if a piece also stands alone. Names often hold the other marks."""
    for mark in ";|,/&+ ":
        having = [cell for cell in cells if mark in cell]
        having = list(filterfalse(NUMBER.fullmatch, having)) if mark == "," else having
        enough = any if mark in ";|," else all
        alone = (cell for cell in having[:_SAMPLE] if enough(part in cells for part in _split(cell, mark)))
        sample = next(alone, None)
        if sample is not None and mark in ";|":
            notes.guess(
                f"split {counted(len(having), 'value')} such as {brief(sample)} into several ends; "
                f"--split-ends {brief(mark)} confirms it, and --split-ends none keeps them whole"
            )
            return mark
        uneven = mark == "," and len({cell.count(mark) for cell in having}) > 1
        if sample is not None or (having and (mark in ";|" or uneven)):
            notes.guess(
                f"kept {brief(sample or having[0])} as one vertex; --split-ends {brief(mark)} makes it "
                "several, and --split-ends none one"
            )
            break
    return None
