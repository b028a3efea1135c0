"""A table with a row for each vertex: which row is a header, and which columns hold ids, groups and costs."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from itertools import compress, count
from operator import not_
from typing import NamedTuple

from fairsuite.formats.options import Column, Options
from fairsuite.formats.tables.table import Table, is_name, names_among
from fairsuite.formats.tables.totals import without_totals
from fairsuite.model.assembly.by_row import needed_rows
from fairsuite.model.assembly.headers import header_key, is_default_header, is_id_header, matches
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.spelling import NUMBER, loose
from fairsuite.model.errors import InputError, brief, listing

_GROUP_HEADER = re.compile(r"(?:group|colou?r)s?")
_BY_ROW = "if row i describes vertex i, use --join-by-row"


class Layout(NamedTuple):
    """The positions of the columns. The groups' go by the name that their colors are to have."""

    table: Table
    ids: int | None
    groups: dict[str, int]
    cost: int | None


def parse(table: Table, graph: RawGraph, cost_by: Column | None, options: Options, notes: Notes) -> Layout:
    vertices = set(graph.names)
    id_column = options.id_column
    color_by = options.color_by
    names = names_among([id_column, *color_by, cost_by])
    if table.header is None and options.join_by_row:
        table = _find_header_by_count(table, needed_rows(graph), names, options.colors_header, notes)
    elif table.header is None:
        table = _find_header(table, vertices, names, options, notes)
    if not len(table):
        raise InputError("the table has no rows")
    table.check_no_overflow()
    chosen = [table.find(column, "--color-by") for column in color_by]
    cost = None if cost_by is None else table.find(cost_by, "--cost-by")
    taken = chosen + ([] if cost is None else [cost])
    key = None
    if not options.join_by_row:
        key = (
            _id_column(table, vertices, taken) if id_column is None else table.find(id_column, "--id-column")
        )
        if options.match_ids != "exact":
            outsiders = compress(count(), map(not_, map(vertices.__contains__, table.columns[key])))
            table = without_totals(table, outsiders, key, notes)
        _check_ids(table, key, vertices, guessed=id_column is None)
    elif not graph.lists_vertices or len(table) != len(graph.names):
        table = without_totals(table, range(max(needed_rows(graph), 1), len(table)), 0, notes)
        _check_no_gap(table)
    chosen = chosen or _other_column(table, key, cost, notes)
    table.mention_unused([key, cost, *chosen], notes)
    if table.spaced and table.header is None and not all(table.columns[-1]) and len(table.columns) > 2:
        notes.guess("its rows differ in length; put names that hold a space in double quotes")
    facts = [] if key is None else [f"ids from column {brief(table.label(key))}"]
    facts += [f"groups from {listing([*map(table.label, chosen)])}"] if chosen else []
    facts += [] if cost is None else [f"costs from {brief(table.label(cost))}"]
    notes.tell(", ".join(facts) + (" (no header)" if table.header is None else ""))
    # The user's own spelling of a header names the groups, so that a budget fits however the file has it.
    labels = [str(w) if is_name(w) else table.label(c) for w, c in zip(color_by, chosen, strict=False)]
    if len(set(chosen)) < len(chosen) or len(set(labels)) < len(labels):
        raise InputError("--color-by and --bins name a column twice, or two columns with one header")
    return Layout(table, key, dict(zip(labels or map(table.label, chosen), chosen, strict=True)), cost)


def _find_header(
    table: Table, vertices: Collection[str], names: list[str], options: Options, notes: Notes
) -> Table:
    header = options.colors_header
    id_column = options.id_column

    def is_header(row: list[str]) -> bool:
        if names:
            return all(matches(name, row) for name in names)
        return any(is_id_header(cell) and cell not in vertices for cell in row[:1])

    table = table.with_known_header(header, is_header, bool(names), notes)
    if table.header is not None or header is False or not len(table):
        return table
    is_numbered = id_column is not None and not is_name(id_column)
    key = table.find(id_column or 0, "--id-column") if is_numbered else table.used_columns()[0]
    has_header = is_header(table.row(0)) or _starts_with_header(table, key, vertices, bool(names), notes)
    return table.with_header(notes) if has_header else table


def _starts_with_header(
    table: Table, key: int, vertices: Collection[str], expected: bool, notes: Notes
) -> bool:
    row = table.row(0)
    if is_default_header(row) and (row[key] not in vertices or row[key] in table.columns[key][1:]):
        # Such as the "0,1" of pandas. It may also be an isolated vertex 0 in the group 1.
        is_data = row[key] not in vertices and row[-1] in table.columns[-1][1:] and table.is_counter(key)
        if row[0] == "0" and all(map(table.is_numeric, range(len(row)))):
            notes.guess(
                f"took line {table.lines[0]}, {listing(row, 5)}, as {'data' if is_data else 'the header'}; "
                "--colors-header or --no-colors-header settles it"
            )
        return not is_data
    if row[key] in vertices or NUMBER.fullmatch(row[key]) or loose(row[key]) in map(loose, vertices):
        return False
    if expected:
        return True
    # A header's words do not come again below it, as a group's name does; but pandas numbers its columns.
    again = [cell for cell, column in zip(row, table.columns, strict=True) if cell and cell in column[1:]]
    if not row[key]:
        return all(map(str.isdigit, again))
    if not again and any(
        row[c] and table.is_numeric(c, 1) and not NUMBER.fullmatch(row[c]) for c in range(len(row))
    ):
        return True
    notes.guess(
        f"took line {table.lines[0]}, {listing(table.filled(0), 5)}, as {'data' if again else 'the header'}; "
        "--colors-header or --no-colors-header settles it"
    )
    return not again


def _find_header_by_count(
    table: Table, rows: int, names: list[str], header: bool | None, notes: Notes
) -> Table:
    """With no ids to go by, a header shows by being a row too many."""

    def is_header(row: list[str]) -> bool:
        return header is not False and bool(names) and all(matches(name, row) for name in names)

    table = table.without_title(is_header, notes) if len(table) > rows + 1 else table.below(0)
    if not len(table) or header is False:
        return table
    if is_header(table.comment) and not is_header(table.row(0)):
        return replace(table, header=table.comment) if len(table.comment) == len(table.columns) else table
    row = table.row(0)
    unique = not any(cell in column[1:] for cell, column in zip(row, table.columns, strict=True))
    if header or names or (len(table) > rows and (unique or is_default_header(row))):
        return table.with_header(notes)
    if unique and not any(map(NUMBER.fullmatch, row)):
        notes.guess(
            f"took line {table.lines[0]}, {listing(row, 5)}, as the first vertex's, though it looks like a "
            "header; --no-colors-header confirms it"
        )
    return table


def _check_no_gap(table: Table) -> None:
    for above, line in zip(table.lines, table.lines[1:], strict=False):
        if line > above + 1:
            raise InputError(
                f"line {above + 1} has no values, which would shift the rows below; write NA there"
            )


def _id_column(table: Table, vertices: set[str], chosen: list[int]) -> int:
    """The column that is named like an id, or else the first; but never one that another fits better."""
    used = [c for c, column in enumerate(table.columns) if any(column) or (table.header and table.header[c])]
    free = [c for c in used if c not in chosen] or used or [0]
    hits = {c: len(vertices.intersection(table.columns[c])) for c in free}
    named = [c for c in free if is_id_header(table.label(c))]
    if not chosen and len(free) == 2 and named == free[1:] and hits[free[0]] >= hits[free[1]]:
        named = []  # in "paper,label", the label is the group
    key = max(named, key=hits.__getitem__) if named else free[0]
    best = max(free, key=hits.__getitem__)
    if hits[best] > hits[key] and len(set(table.columns[best])) >= len(set(table.columns[key])) / 2:
        is_like_id = best == free[0] or header_key(table.label(best)).endswith("id")
        row_numbers = table.header is not None and not table.header[key]
        if (row_numbers or not hits[key]) and hits[best] == len(vertices) and (not named or is_like_id):
            return best
        raise InputError(
            f"column {brief(table.label(key))} has {hits[key]:,} of the graph's {len(vertices):,} vertices, "
            f"but column {brief(table.label(best))} has {hits[best]:,}; "
            f"choose one, as with --id-column {_argument(table, best)}, or {_BY_ROW}"
        )
    # The row numbers that pandas has once kept as a column "index" yield to a real id.
    ids = [c for c in named if header_key(table.label(c)) != "index" and hits[c] == hits[key]]
    key, named = (ids[0], ids) if ids else (key, named)
    for c in free if chosen or len(free) > 2 else ():
        rival = hits[c] == hits[key] == len(vertices) > 0 and table.columns[c] != table.columns[key]
        if rival and (not named or c in named):
            raise InputError(
                f"columns {brief(table.label(key))} and {brief(table.label(c))} both hold every vertex; "
                "choose one with --id-column"
            )
    return key


def _check_ids(table: Table, key: int, vertices: Collection[str], guessed: bool) -> None:
    ids = table.columns[key]
    label = brief(table.label(key))
    if guessed and not is_id_header(table.label(key)):
        times = Counter(ids)
        repeated = sum(number for number in times.values() if number > 1)
        if 2 * repeated > len(ids) and not all(map(times.__contains__, vertices)):
            raise InputError(
                f"column {label} cannot hold the ids, since its values mostly repeat; name the ids with "
                f"--id-column, or {_BY_ROW}"
            )
    if not all(ids):
        raise InputError(f"line {table.lines[ids.index('')]} has no id in column {label}")


def _argument(table: Table, c: int) -> str:
    return table.label(c) if table.label(c).isidentifier() else str(c + 1)


def _other_column(table: Table, key: int | None, cost: int | None, notes: Notes) -> list[int]:
    """The one column that is left for the groups. A table of costs need have none."""
    others = [c for c in table.used_columns() if c not in (key, cost)]
    if table.header and others[:1] == [0] and not table.header[0] and (len(others) > 1 or cost is not None):
        del others[0]  # the row numbers that pandas and R write
    named = [c for c in others if _GROUP_HEADER.fullmatch(header_key(table.label(c)))]
    if cost is not None and not named:
        # Beside costs, a lone column is the groups only if some people share a value in it.
        if len(others) != 1 or len(set(table.columns[others[0]])) == len(table):
            return []
        notes.guess(f"took column {brief(table.label(others[0]))} for the groups; --color-by confirms it")
    others = named or others
    if not others and cost is None:
        raise InputError(
            f"the table needs a column of ids and one of groups; --colors-delimiter may help, or {_BY_ROW}"
        )
    if len(others) > 1:
        raise InputError(
            f"choose the column of groups with --color-by; {table.describe_columns()} "
            "(for a file with a line per group, use --colors-format groups)"
        )
    return others
