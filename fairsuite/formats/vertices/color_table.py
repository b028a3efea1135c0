"""A table with a row for each vertex: which row is a header, and which columns hold ids and groups."""

import re
from collections.abc import Collection

from fairsuite.formats.io.notes import Notes
from fairsuite.formats.options import Options
from fairsuite.formats.tables.spelling import loose
from fairsuite.formats.tables.table import NUMBER, Table, header_key, is_name, matches, names_among
from fairsuite.model.errors import InputError, brief, listing

_ID_HEADER = re.compile(r"(?:node|vertex|user|person)?(?:id|name|label)|node|vertex|user|person")
_GROUP_HEADER = re.compile(r"(?:group|colou?r)s?")


def parse(
    table: Table, vertices: Collection[str], options: Options, notes: Notes
) -> tuple[list[str], dict[str, list[str]]]:
    """The ids, and the cells of each chosen column by its name."""
    id_column, color_by = options.id_column, options.color_by
    if table.header is None:
        table = _find_header(table, vertices, options, notes)
    if not len(table):
        raise InputError("the table has no rows")
    table.check_no_overflow()
    chosen = [table.find(column, "--color-by") for column in color_by]
    key = _id_column(table, vertices, chosen) if id_column is None else table.find(id_column, "--id-column")
    chosen = chosen or [_only_other_column(table, key)]
    if table.spaced and table.header is None and not all(table.columns[-1]) and len(table.columns) > 2:
        notes.guess("its rows differ in length; put names that hold a space in double quotes")
    ids = table.columns[key]
    if not all(ids):
        raise InputError(f"line {table.lines[ids.index('')]} has no id in column {brief(table.label(key))}")
    notes.tell(
        f"ids from column {brief(table.label(key))}, groups from {listing([*map(table.label, chosen)])}"
        + (" (no header)" if table.header is None else "")
    )
    # The user's own spelling of a header names the groups, so that a budget fits however the file has it.
    names = [str(w) if is_name(w) else table.label(c) for w, c in zip(color_by, chosen, strict=False)]
    return ids, {
        name: table.columns[c] for name, c in zip(names or [table.label(chosen[0])], chosen, strict=True)
    }


def _find_header(table: Table, vertices: Collection[str], options: Options, notes: Notes) -> Table:
    header, id_column = options.colors_header, options.id_column
    names = names_among([id_column, *options.color_by])

    def is_header(row: list[str]) -> bool:
        if names:
            return all(matches(name, row) for name in names)
        return any(_ID_HEADER.fullmatch(header_key(cell)) and cell not in vertices for cell in row[:1])

    table = table.without_title(is_header if header is not False else lambda row: False, notes)
    if not len(table) or header is False:
        return table
    if names and is_header(table.comment) and not is_header(table.row(0)):
        return table.with_comment_as_header()
    if header or is_header(table.row(0)):
        return table.with_header()
    key = (
        table.used_columns()[0]
        if id_column is None or is_name(id_column)
        else table.find(id_column, "--id-column")
    )
    return table.with_header() if _starts_with_header(table, key, vertices, bool(names), notes) else table


def _starts_with_header(
    table: Table, key: int, vertices: Collection[str], expected: bool, notes: Notes
) -> bool:
    row = table.row(0)
    if row[key] in vertices or NUMBER.fullmatch(row[key]) or loose(row[key]) in map(loose, vertices):
        return False
    if expected:
        return True
    # A header's words do not come again below it, as a group's name does; but pandas numbers its columns.
    again = [cell for cell, column in zip(row, table.columns, strict=True) if cell and cell in column[1:]]
    if not row[key]:
        return all(map(str.isdigit, again))
    if again:
        return False
    if any(row[c] and table.is_numeric(c, 1) and not NUMBER.fullmatch(row[c]) for c in range(len(row))):
        return True
    notes.guess(
        f"took line {table.lines[0]}, {listing(table.filled(0), 5)}, as the header; "
        "--colors-header or --no-colors-header settles it"
    )
    return True


def _id_column(table: Table, vertices: Collection[str], chosen: list[int]) -> int:
    """The column that is named like an id, or else the first; but never one that another fits better."""
    used = [c for c, column in enumerate(table.columns) if any(column) or (table.header and table.header[c])]
    free = [c for c in used if c not in chosen] or used or [0]
    hits = {c: sum(map(vertices.__contains__, set(table.columns[c]))) for c in free}
    named = [c for c in free if _ID_HEADER.fullmatch(header_key(table.label(c)))]
    if not chosen and len(free) == 2 and named == free[1:] and hits[free[0]] >= hits[free[1]]:
        named = []  # in "paper,label", the label is the group
    key = max(named, key=hits.__getitem__) if named else free[0]
    best = max(free, key=hits.__getitem__)
    if hits[best] > hits[key] and len(set(table.columns[best])) >= len(set(table.columns[key])) / 2:
        row_numbers = table.header is not None and not table.header[key]
        if (row_numbers or not hits[key]) and hits[best] == len(vertices) and not named:
            return best
        raise InputError(
            f"column {brief(table.label(key))} has {hits[key]:,} of the graph's {len(vertices):,} vertices, "
            f"but column {brief(table.label(best))} has {hits[best]:,}; "
            f"choose one, as with --id-column {_argument(table, best)}"
        )
    for c in free if chosen or len(free) > 2 else ():
        rival = hits[c] == hits[key] == len(vertices) > 0 and table.columns[c] != table.columns[key]
        if rival and (not named or c in named):
            raise InputError(
                f"columns {brief(table.label(key))} and {brief(table.label(c))} both hold every vertex; "
                "choose one with --id-column"
            )
    return key


def _argument(table: Table, c: int) -> str:
    return table.label(c) if table.label(c).isidentifier() else str(c + 1)


def _only_other_column(table: Table, key: int) -> int:
    others = [c for c in table.used_columns() if c != key]
    if table.header and len(others) == 2 and others[0] == 0 and not table.header[0]:
        del others[0]  # the row numbers that pandas and R write
    others = [c for c in others if _GROUP_HEADER.fullmatch(header_key(table.label(c)))] or others
    if not others:
        raise InputError("the table needs a column of ids and one of groups; --colors-delimiter may help")
    if len(others) > 1:
        raise InputError(
            f"choose the column of groups with --color-by; {table.describe_columns()} "
            "(for a file with a line per group, use --colors-format groups)"
        )
    return others[0]
