"""A square table of numbers, with or without names above and beside it. Anything but zero is an edge."""

from itertools import compress
from typing import NamedTuple

from fairsuite.formats.graphs.edge_list import marks_edge, named_ends
from fairsuite.formats.graphs.raw_graph import RawGraph, most_common
from fairsuite.formats.io.notes import Notes, counted
from fairsuite.formats.tables.spelling import loose
from fairsuite.formats.tables.table import NUMBER, Table
from fairsuite.model.errors import InputError, brief, listing

_ZERO = {"", "0", "0.0", "-", "false"}
_BINARY = {*_ZERO, "1", "1.0", "true"}


class _Parts(NamedTuple):
    above: list[str]
    beside: list[str]
    values: Table


def parse(table: Table, header: bool | None, notes: Notes) -> RawGraph:
    table = _trimmed(table, notes)
    if not len(table):
        raise InputError("the matrix has no rows")
    named = None if header is False else _with_both_names(table, notes)
    above, beside, values = named or _by_shape(table, header)
    names = beside or above or [str(v) for v in range(1, len(values) + 1)]
    if not all(names) or len(set(names)) < len(names):
        raise InputError(
            f"two rows are named {brief(most_common(names))}" if all(names) else "a name is empty"
        )
    if above and beside and (odd := sorted(set(above) ^ set(beside))):
        raise InputError(
            f"the rows and the columns must have the same names, but only one has {brief(odd[0])}"
        )
    if len(values) != len(values.columns):
        shape = f"{counted(len(values), 'row')} of {counted(len(values.columns), 'value')}"
        raise InputError(f"an adjacency matrix must be square, but this has {shape}")
    if not above and not beside:
        notes.tell("the matrix has no names, so the vertices are numbered from 1")
    if names:
        _check_complete(values)
    index = {name: v for v, name in enumerate(names)}
    pairs: set[tuple[int, int]] = set()
    for name, column in zip(above or names, values.columns, strict=True):
        v = index[name]
        if column[v] in ("NA", "x", "X"):
            column[v] = ""  # the diagonal, struck out
        near = compress(range(len(names)), marks_edge(column, values.lines.__getitem__))
        pairs.update((u, v) if u < v else (v, u) for u in near)
    return RawGraph(names, [u for u, _ in pairs], [v for _, v in pairs])


def _trimmed(table: Table, notes: Notes) -> Table:
    table = table.without_title(lambda row: not row[0] and all(row[1:]), notes)
    first = next(iter(table.used_columns()), 0)
    return Table(table.columns[first:], table.lines, spaced=table.spaced)


def _check_complete(values: Table) -> None:
    """Where zeros are written out, an empty cell is a lost value, which may have shifted those after it."""
    last = values.columns[-1]
    full = last[:-1] if not values.columns[0][0] else last  # the diagonal may be blank throughout
    if "" in full and "0" in full:
        raise InputError(f"line {values.lines[last.index('')]} has too few values")


def _with_both_names(table: Table, notes: Notes) -> _Parts | None:
    """The parts, if some column holds distinct names that all stand in the first row too."""
    top = table.row(0)
    if len(table) < 3 or len(table) > len(top):
        return None
    if top[0] and not top[-1] and table.columns[0][1:] == top[:-1] and table.columns[-1][1]:
        top = ["", *top[:-1]]  # R writes no corner cell
    in_top = set(map(loose, top))
    for c, column in enumerate(table.columns):
        beside = column[1:]
        if not all(name and loose(name) in in_top for name in beside) or len(set(beside)) < len(beside):
            continue
        if len(beside) < 4 and NUMBER.fullmatch(top[c]) and NUMBER.fullmatch(beside[0]):
            return None  # a small symmetric matrix of bare numbers can look the same
        spelled = {loose(name): name for name in beside} | {name: name for name in beside}
        above = {
            d: spelled.get(cell) or spelled.get(loose(cell), cell) for d, cell in enumerate(top) if d != c
        }
        remarks = [d for d, name in above.items() if name not in spelled and not table.is_numeric(d, 1)]
        if remarks:
            notes.tell(f"left out the columns {listing([above.pop(d) for d in remarks], 5)}")
        return _Parts(
            [*above.values()], beside, Table([table.columns[d][1:] for d in above], table.lines[1:])
        )
    return None


def _by_shape(table: Table, header: bool | None) -> _Parts:
    """The parts of a matrix that has names on one side at most, or different ones on the two."""
    top, side = table.row(0), table.columns[0]
    worded = not all(map(_is_value, side[1:]))
    if header is None:
        header = (
            len(side) == len(top) + 1 or not all(map(_is_value, top[1:])) or (not top[0] and all(top[1:]))
        )
    labeled = worded or len(top) == len(side) - header + 1 or (header and not top[0])
    values = Table([column[header:] for column in table.columns[labeled:]], table.lines[header:])
    return _Parts(top[labeled:] if header else [], side[header:] if labeled else [], values)


def _is_value(cell: str) -> bool:
    return cell.lower() in _BINARY or bool(NUMBER.fullmatch(cell))


def is_likely(table: Table, notes: Notes) -> bool:
    """Whether a table is such a matrix, and not an edge list with further columns."""
    if len(table.columns) < 3 or not 1 < len(table) <= 3 * len(table.columns) + 30:
        return False
    table = _trimmed(table, Notes())
    if len(table.columns) < 3 or named_ends(table.row(0)):
        return False
    named = _with_both_names(table, Notes())
    if named and table.row(0)[0] and sorted(named.above) != sorted(named.beside):
        named = None  # with no empty corner either, the likeness is chance
    values = (named or _by_shape(table, None)).values
    cells = {cell.lower() for column in values.columns for cell in column[:50]}
    if named and sum(map(_is_value, values.row(-1))) * 2 > len(values.columns):
        return True
    if len(values) != len(values.columns) or len(values) < 3:
        # Rows of zeros and ones are no edge list: let the matrix's reader say what is wrong with them.
        some = [cell.lower() for column in table.columns[1:4] for cell in column[1:]]
        binary, zeros = sum(map(_BINARY.__contains__, some)), sum(map(_ZERO.__contains__, some))
        return len(table.columns) > 4 and binary > 0.8 * len(some) and zeros > 0.4 * len(some)
    if not all(map(_is_value, cells)):
        return len(values) > 9 and "0" in cells
    if cells <= _BINARY or len(values) > 9:
        return True
    hollow = all(column[v].lower() in _ZERO for v, column in enumerate(values.columns))
    if not hollow:
        notes.guess("read as an edge list, though it is square; see --format adjacency-matrix")
    elif len(values) < 5:
        notes.guess("read as an adjacency matrix, being square with a zero diagonal; see --format edge-list")
    return hollow
