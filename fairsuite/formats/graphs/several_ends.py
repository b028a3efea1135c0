"""A cell of an edge list that names several vertices, as a survey's answer or an email's recipients do."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import chain

from fairsuite.formats.graphs.edge_header import Known
from fairsuite.formats.io.limits import check_edges
from fairsuite.formats.tables.table import Table
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.spelling import NUMBER, items_of
from fairsuite.model.errors import brief

_SAMPLE = 10_000
_NAMED = {"space": " ", "tab": "\t", "newline": "\n"}


def parts_of_cells(
    cells: Collection[str], tails: Sequence[str], mark: str | None, is_known: Known, notes: Notes
) -> dict[str, list[str]]:
    """The names in those of the ends' distinct cells that hold several. `tails` is the first column."""
    text = "".join(cells)
    if mark == "none" or (mark is None and not any(sign in text for sign in ";|,/&+[ ")):
        return {}
    if mark is None and "[" in text and (lists := _lists(set(cells), is_known)):
        notes.guess(
            f"read cells such as {brief(max(lists, key=len))} as lists; --split-ends none keeps them whole"
        )
        return lists
    mark = _NAMED.get(mark, mark) if mark else _separator(cells, text, tails, is_known, notes)
    return {cell: _split(cell, mark) for cell in cells if mark in cell} if mark else {}


def with_row_per_edge(table: Table, ends: tuple[int, int], parts: dict[str, list[str]]) -> Table:
    """A cell with no name leaves its end of the row empty."""
    tails, heads = ([parts.get(cell, [cell]) or [""] for cell in table.columns[c]] for c in ends)
    check_edges(sum(len(one) * len(other) for one, other in zip(tails, heads, strict=True)))
    rows = [(r, u, v) for r in range(len(table)) for u in tails[r] for v in heads[r]]
    spread: list[Sequence[str]] = [[column[r] for r, _, _ in rows] for column in table.columns]
    spread[ends[0]] = [u for _, u, _ in rows]
    spread[ends[1]] = [v for _, _, v in rows]
    return replace(table, columns=spread, lines=[table.lines[r] for r, _, _ in rows])


def _split(cell: str, mark: str) -> list[str]:
    return list(filter(None, map(str.strip, cell.split(mark))))


def _lists(cells: set[str], is_known: Known) -> dict[str, list[str]]:
    """Brackets alone make no list, as "[deleted]" shows. One of them must hold quoted names or several."""
    lists = {cell: items_of(cell[1:-1]) for cell in sorted(c for c in cells if c[:1] + c[-1:] == "[]")}
    plain = [
        c for c, items in lists.items() if c[1] in "'\"" or (len(items) > 1 and not cells.isdisjoint(items))
    ]
    return lists if plain and not is_known(plain[0]) else {}


def _separator(
    names: Collection[str], text: str, tails: Sequence[str], is_known: Known, notes: Notes
) -> str | None:
    """A semicolon or a bar parts names if pieces come again elsewhere. Names often hold the other marks."""
    cells = set(names)
    for mark in filter(text.__contains__, ";|,/&+ "):
        having = [cell for cell in names if mark in cell and not (mark == "," and NUMBER.fullmatch(cell))]
        pieces = {cell: _split(cell, mark) for cell in having[:_SAMPLE]}
        enough = any if mark in ";|," else all
        composed = [cell for cell, parts in pieces.items() if enough(part in cells for part in parts)]
        if not having or is_known(example := (composed or having)[0]):
            continue
        if composed and mark in ";|":
            notes.guess(
                f"split {counted(len(having), 'value')} such as {brief(example)} into several ends; "
                f"--split-ends {brief(mark)} confirms it, and --split-ends none keeps them whole"
            )
            return mark
        if mark == ",":
            # Where all are written as "Lee, Ann", the first column has commas too.
            times = Counter(chain.from_iterable(pieces.values()))
            is_varied = len({*map(len, pieces.values())}) > 1 or max(times.values(), default=0) > 1
            is_doubtful = bool(composed) or (is_varied and pieces.keys().isdisjoint(tails))
        else:
            is_doubtful = mark in ";|" or 2 * len(composed) > len(pieces)
        if is_doubtful:
            notes.guess(
                f"kept {brief(example)} as one vertex; --split-ends {brief(mark)} makes it several, and "
                "--split-ends none one"
            )
            break
    return None
