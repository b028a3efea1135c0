"""A table of numbers, with or without names above and beside it. Anything but zero is an edge.

If the rows and the columns have different names or differ in number, they are the sides of two-mode data.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress, count
from typing import NamedTuple

from fairsuite.formats.graphs.edge_list import marks_edge
from fairsuite.formats.graphs.raw_graphs import numbers
from fairsuite.formats.tables.table import Table, refuse_unsaved
from fairsuite.formats.tables.totals import adds_up, is_summary
from fairsuite.model.assembly.headers import named_ends
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import RawGraph, most_common
from fairsuite.model.assembly.spelling import NUMBER, loose
from fairsuite.model.assembly.two_mode import two_mode_graph
from fairsuite.model.errors import InputError, brief
from fairsuite.model.selection import are_marks, mark_of

_ZERO = {"", "0", "0.0", "-", "false"}
_BINARY = {*_ZERO, "1", "1.0", "true"}


class _Parts(NamedTuple):
    above: Sequence[str]
    beside: Sequence[str]
    values: Table


def parse(table: Table, header: bool | None, two_mode: bool, notes: Notes) -> RawGraph:
    table = _trimmed(table, notes)
    if not len(table):
        raise InputError("the matrix has no rows")
    named = None if header is False or two_mode else _with_both_names(table, notes)
    above, beside, values = named or _by_shape(table, header, two_mode)
    refuse_unsaved(above, beside)
    for names in (beside, above):
        if not all(names) or len(set(names)) < len(names):
            fault = f"two rows or columns are named {brief(most_common(names))}"
            raise InputError(fault if all(names) else "a name is empty")
    if len(values) and values.columns:
        _check_complete(values)
    two_mode = two_mode or _has_two_modes(above, beside, values, notes)
    if not (two_mode or above or beside):
        notes.tell("the matrix has no names, so the vertices are numbered from 1")
    names = list(beside or (() if two_mode else above) or numbers(len(values)))
    index = {name: v for v, name in enumerate(names)}
    tails: list[int] = []
    heads: list[int] = []
    weights: list[str] = []
    for c, column in enumerate(values.columns):
        v = index[above[c]] if above and not two_mode else c
        if not two_mode and column[v] in ("NA", "x", "X"):
            column = [*column[:v], "", *column[v + 1 :]]  # the diagonal, struck out
        marks = marks_edge(column, values.lines)
        tails += compress(count(), marks)
        weights += compress(column, marks)
        heads += [v] * (len(tails) - len(heads))
    if two_mode:
        graph = two_mode_graph(names, above or numbers(len(values.columns)), tails, heads, notes)
    else:
        graph = RawGraph(names, tails, heads)
        graph.mirrors_edges = True
    graph.weights = weights
    return graph


def _has_two_modes(above: Sequence[str], beside: Sequence[str], values: Table, notes: Notes) -> bool:
    """A square matrix that has lost a row must not pass for two-mode data in silence."""
    shape = f"{counted(len(values), 'row')} of {counted(len(values.columns), 'value')}"
    square = len(values) == len(values.columns)
    advice = "if rows and columns are different things, use --two-mode"
    if above and beside and set(map(loose, above)).isdisjoint(map(loose, beside)):
        if square:
            notes.guess("read as two-mode data, since no row has a column's name; --two-mode confirms it")
        return True
    if above and beside and (odd := sorted(set(above) ^ set(beside))):
        raise InputError(
            f"the rows and the columns must have the same names, but only one has {brief(odd[0])}; {advice}"
        )
    if not square and (not len(values) or abs(len(values) - len(values.columns)) < 2):
        raise InputError(f"an adjacency matrix must be square, but this has {shape}; {advice}")
    if not square:
        notes.guess(f"read as two-mode data, since it has {shape}; --two-mode confirms it")
    return not square


def _trimmed(table: Table, notes: Notes) -> Table:
    """Without a title, empty columns at the left and totals, and with plain labels and marks."""
    if table.header is not None:
        columns = [[name, *column] for name, column in zip(table.header, table.columns, strict=True)]
        table = Table(columns, range(len(table) + 1))
    table = table.without_title(lambda row: not row[0] and all(row[1:]), notes)
    if len(table.columns) > 3 and table.has_short_header() and not _is_value(table.row(0)[0]):
        above = ["", *table.row(0)]  # R writes no corner cell
        table = Table([[above[c], *column[1:]] for c, column in enumerate(table.columns)], table.lines)
    first = next(iter(table.used_columns()), 0)
    table = Table(table.columns[first:], table.lines, None, table.delimiter)
    if len(table) < 3 or len(table.columns) < 3:
        return table
    return _with_plain_marks(_with_own_labels(_without_totals(table, notes)))


def _without_totals(table: Table, notes: Notes) -> Table:
    """A last row or column is one of totals if it is called so and its numbers add up."""
    below = is_summary(table.columns[0][-1]) and all(_sums(column[1:]) for column in table.columns[1:])
    right = is_summary(table.columns[-1][0]) and all(_sums(table.row(r)[1:]) for r in range(1, len(table)))
    if below or right:
        notes.guess(f"skipped the totals, {brief(table.columns[0][-1] if below else table.columns[-1][0])}")
    elif table.columns[-1][-1] not in _ZERO and (
        called := [*filter(is_summary, (table.columns[0][-1], table.columns[-1][0]))]
    ):
        notes.guess(
            f"kept {brief(called[0])} as a vertex, since its numbers are not the totals of the others"
        )
    height = len(table) - below
    columns = [column[:height] for column in table.columns[: len(table.columns) - right]]
    return replace(table, columns=columns, lines=table.lines[:height])


def _sums(cells: Sequence[str]) -> bool:
    return not cells[-1] or adds_up(cells[-1], [cell or "0" for cell in cells[:-1]])


def _with_own_labels(table: Table) -> Table:
    """Programs respell a header: R writes Ann Lee as Ann.Lee, and 7 as X7 or V7."""
    beside = table.columns[0][1:]
    if len(beside) != len(table.columns) - 1 or set(beside) == set(above := table.row(0)[1:]):
        return table
    for label, name in zip(above, beside, strict=True):
        bare, own = (re.sub(r"[\W_]", "", text).casefold() for text in (label, name))
        if not own or bare not in (own, f"x{own}", f"v{own}"):
            return table
    columns = [[name, *column[1:]] for name, column in zip(beside, table.columns[1:], strict=True)]
    return replace(table, columns=[table.columns[0], *columns])


def _with_plain_marks(table: Table) -> Table:
    """With 1 and 0 for a tick and a blank, or for yes and no, if those are all that it has."""
    if any(mark_of(column[1]) is None for column in table.columns[1:]):
        return table
    marks = {cell: mark_of(cell) for cell in set().union(*(column[1:] for column in table.columns[1:]))}
    ticks = {loose(cell) for cell, mark in marks.items() if mark}
    if not are_marks(marks) or ticks <= _BINARY:
        return table
    digits = {cell: "1" if mark else "0" for cell, mark in marks.items()}
    columns = [[column[0], *map(digits.__getitem__, column[1:])] for column in table.columns[1:]]
    return replace(table, columns=[table.columns[0], *columns])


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
        notes.unused_names("column", [above.pop(d) for d in remarks])
        return _Parts(
            [*above.values()], beside, Table([table.columns[d][1:] for d in above], table.lines[1:])
        )
    return None


def _by_shape(table: Table, header: bool | None, two_mode: bool) -> _Parts:
    """The parts of a matrix that has names on one side at most, or different ones on the two."""
    top = table.row(0)
    side = table.columns[0]
    worded = not all(map(_is_value, side[1:]))
    if header is None:
        is_spare = len(side) == len(top) + 1 and not (two_mode and _kinds([top]) <= _BINARY)
        header = is_spare or not all(map(_is_value, top[1:])) or (not top[0] and all(top[1:]))
    is_spare = len(top) == len(side) - header + 1 and not (two_mode and _kinds([side[header:]]) <= _BINARY)
    labeled = worded or is_spare or (header and not top[0])
    values = Table([column[header:] for column in table.columns[labeled:]], table.lines[header:])
    return _Parts(top[labeled:] if header else [], side[header:] if labeled else [], values)


def _kinds(columns: Iterable[Sequence[str]]) -> set[str]:
    """The distinct cells, with 0 for 0.00."""
    return set(map(loose, set().union(*columns)))


def _is_value(cell: str) -> bool:
    return cell.lower() in _BINARY or bool(NUMBER.fullmatch(cell))


def _is_incidence(table: Table, two_mode: bool) -> bool:
    """Whether distinct names stand above and beside nothing but numbers, as people do beside their events."""
    top = table.row(0)
    side = table.columns[0][1:]
    cells = _kinds(column[1:1000] for column in table.columns[1:])
    if named_ends(top) or len(set(side)) < len(side):
        return False
    # A stray word among zeros and ones is for the matrix's reader to name.
    if len(cells - _BINARY) == 1 and {"0", "1"} <= cells and len(top) > 3 and not _is_value(side[0]):
        cells &= _BINARY
    if not all(map(_is_value, cells)):
        return False
    if cells <= _BINARY:
        return two_mode or not top[0] or not any(map(_is_value, top))
    zeros = sum(loose(cell) == "0" for column in table.columns[1:] for cell in column[1:100])
    sparse = len(top) > 3 and 3 * zeros > (len(top) - 1) * len(side[:99]) and not any(map(_is_value, top))
    return not any(map(_is_value, side[:1000])) and (sparse or (zeros > 0 and (two_mode or not top[0])))


def is_likely(table: Table, two_mode: bool, notes: Notes) -> bool:
    """Whether a table is such a matrix, and not an edge list with further columns."""
    if len(table.columns) < 3 or len(table) < 2:
        return False
    sample = table.select([True] * 1000) if len(table) > 3 * len(table.columns) + 1000 else table
    if (
        len(trimmed := _trimmed(sample, Notes())) > 2
        and len(trimmed.columns) > 2
        and _is_incidence(trimmed, two_mode)
    ):
        return True
    bare = _kinds(column[:1000] for column in sample.columns) <= _BINARY
    if len(table) > 3 * len(table.columns) + 30 or (bare and len(table) > 3):
        return bare
    table = _trimmed(table, Notes())
    if len(table.columns) < 3:
        return False
    # The same names above and beside it, or a square of 0 and 1, show a matrix whatever its header says.
    top = table.row(0)
    body = _kinds(column[1:] for column in table.columns[1:])
    if {*top[1:]} == {*table.columns[0][1:]} and not top[0] and body.isdisjoint(map(loose, top[1:])):
        return True
    is_square = len(table) == len(top) + 1 and body | _kinds([table.columns[0][1:]]) <= _BINARY
    if named_ends(top) and not is_square and {*top[1:]} != {*table.columns[0][1:]}:
        return False
    named = _with_both_names(table, Notes())
    if named and table.row(0)[0] and sorted(named.above) != sorted(named.beside):
        named = None  # with no empty corner either, the likeness is chance
    values = (named or _by_shape(table, None, two_mode)).values
    cells = _kinds(column[:50] for column in values.columns)
    if (
        named
        and any(map(_is_value, cells - {""}))
        and sum(map(_is_value, values.row(-1))) * 2 > len(values.columns)
    ):
        return True
    if len(values) != len(values.columns) or len(values) < 3:
        # Rows of zeros and ones are no edge list: let the matrix's reader say what is wrong with them.
        some = [cell.lower() for column in table.columns[1:4] for cell in column[1:]]
        binary = sum(map(_BINARY.__contains__, some))
        zeros = sum(map(_ZERO.__contains__, some))
        return len(table.columns) > 4 and binary > 0.8 * len(some) and zeros > 0.4 * len(some)
    if not all(map(_is_value, cells)):
        return len(values) > 9 and "0" in cells
    if cells <= _BINARY or len(values) > 9:
        return True
    hollow = all(loose(column[v]) in _ZERO for v, column in enumerate(values.columns))
    if not hollow:
        notes.guess("did not read it as a matrix, though it is square; see --format adjacency-matrix")
    elif len(values) < 5:
        notes.guess("read as an adjacency matrix, being square with a zero diagonal; see --format edge-list")
    return hollow
