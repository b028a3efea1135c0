"""A square table of numbers, with or without names above and beside it. Anything but zero is an edge."""

from itertools import compress

from fairsuite.formats.edge_list import marks_edge, named_ends
from fairsuite.formats.notes import Notes
from fairsuite.formats.raw_graph import RawGraph, most_common
from fairsuite.formats.table import NUMBER, Table
from fairsuite.model.errors import InputError, brief

_NO_EDGE = ("", "0", "0.0", "-")


def parse(table: Table, header: bool | None, notes: Notes) -> RawGraph:
    table = _trimmed(table, notes)
    above, beside, body = _split(table, header)
    n = len(body.columns)
    if len(body) != n:
        raise InputError(f"an adjacency matrix must be square, but this has {len(body)} rows of {n} values")
    names = beside or above or [str(v) for v in range(1, n + 1)]
    if len(set(names)) < n or not all(names):
        raise InputError(f"the name {brief(most_common(names) if all(names) else '')} is empty or repeated")
    index = {name: v for v, name in enumerate(names)}
    if above and (odd := sorted(set(above) ^ set(names))):
        raise InputError(
            f"the rows and the columns must have the same names, but only one has {brief(odd[0])}"
        )
    if not above and not beside:
        notes.tell("the matrix has no names, so the vertices are numbered from 1")
    _check_complete(body)
    pairs: set[tuple[int, int]] = set()
    for name, column in zip(above or names, body.columns, strict=True):
        v = index[name]
        if column[v] in ("-", "NA", "x", "X"):
            column[v] = ""  # the diagonal, struck out
        near = compress(range(n), marks_edge(column, body.lines.__getitem__))
        pairs.update((u, v) if u < v else (v, u) for u in near)
    return RawGraph(names, [u for u, _ in pairs], [v for _, v in pairs])


def _trimmed(table: Table, notes: Notes) -> Table:
    table = table.without_title(lambda row: not row[0] and all(row[1:]), notes)
    first = next(iter(table.used_columns()), 0)
    return Table(table.columns[first:], table.lines, spaced=table.spaced)


def _check_complete(body: Table) -> None:
    """Where zeros are written out, a last row that stops early is a file that was cut."""
    last = body.row(-1) if len(body) > 2 else [""]
    if len(last) > 2 and not last[-1] and all(body.columns[-1][:-1]) and all(body.columns[0]):
        raise InputError(f"line {body.lines[-1]} is too short; the file may be cut short")


def _split(table: Table, header: bool | None) -> tuple[list[str], list[str], Table]:
    """The names above the values, those beside them, and the values."""
    if not len(table):
        raise InputError("the matrix has no rows")
    top, side = table.row(0), table.columns[0]
    height, width = len(side), len(top)
    if height == width and header is not False and (header or _has_both_names(top, side)):
        above = top[:-1] if top[0] and not top[-1] else top[1:]  # R writes no corner cell
        return above, side[1:], Table([column[1:] for column in table.columns[1:]], table.lines[1:])
    if header or (height == width + 1 and header is None):
        return top, [], Table([column[1:] for column in table.columns], table.lines[1:])
    if width == height + 1:
        return [], side, Table(table.columns[1:], table.lines)
    return [], [], table


def _has_both_names(top: list[str], side: list[str]) -> bool:
    names = set(side[1:])
    if len(names) == len(side) - 1 > 0 and names in (set(top[1:]), set(top[:-1]) if not top[-1] else None):
        # Below four names, a symmetric matrix of bare numbers can look the same.
        return len(names) > 3 or top[0] not in ("0", "0.0", "1")
    return not all(NUMBER.fullmatch(cell) for cell in side[1:] if cell.lower() not in ("", "true", "false"))


def is_likely(table: Table, notes: Notes) -> bool:
    """Whether a table is such a matrix, and not an edge list with further columns."""
    if len(table.columns) < 3 or not 0 < len(table) <= 3 * len(table.columns) + 30:
        return False
    table = _trimmed(table, Notes())
    top, side = table.row(0), table.columns[0]
    if named_ends(top) and not set(side[1:]) <= set(top):
        return False
    named = len(set(side[1:])) == len(side) - 1 > 1 and set(side[1:]) <= set(top)
    in_order = side[1:] in (top[1 : len(side)], top[: len(side) - 1])
    if named and (not top[0] or (in_order and (len(top) > 3 or not NUMBER.fullmatch(top[0])))):
        return True
    _, _, body = _split(table, None)
    cells = [cell for column in body.columns for cell in column[:50]]
    numeric = all(NUMBER.fullmatch(cell) or cell.lower() in ("", "-", "true", "false") for cell in set(cells))
    if len(body) != len(body.columns) or len(body) < 3:
        # Rows of zeros and ones are no edge list: let the matrix's reader say what is wrong with them.
        inner = {cell for column in table.columns[1:] for cell in column[1:50]}
        return len(top) > 5 and inner <= {*_NO_EDGE, "1", "1.0"}
    hollow = all(column[v] in _NO_EDGE for v, column in enumerate(body.columns))
    binary = set(cells) <= {*_NO_EDGE, "1", "1.0"}
    if numeric and not (hollow or binary or len(body) > 9):
        notes.guess("read as an edge list, though it is square; see --format adjacency-matrix")
    elif numeric and not binary and len(body) < 5:
        notes.guess(
            "read as an adjacency matrix, since it is square with a zero diagonal; see --format edge-list"
        )
    return numeric and (hollow or binary or len(body) > 9)
