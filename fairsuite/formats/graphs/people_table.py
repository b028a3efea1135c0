"""A table with a row for each person, some of whose columns say in which sets that person is."""

from fairsuite.formats.io.positions import number_in_order
from fairsuite.formats.options import Options
from fairsuite.formats.tables.table import Table, check_names, names_among
from fairsuite.formats.tables.totals import without_totals
from fairsuite.model.assembly.columns import Column
from fairsuite.model.assembly.headers import is_id_header, is_weight_header, matches, named_ends
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.set_columns import has_marks, sets_of_columns
from fairsuite.model.coloring import spell
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.origin import VertexTable
from fairsuite.model.problem import Problem
from fairsuite.model.selection import mark_of


def parse(table: Table, options: Options, notes: Notes) -> RawGraph:
    """The columns that give neither the ids nor sets are the vertices' attributes."""
    table = _below_header(table, options, notes)
    table.check_no_overflow()
    if not len(table):
        raise InputError("the table has no rows")
    wanted = options.id_column if options.colors is None else None
    key = _id_column(table) if wanted is None else table.find(wanted, "--id-column")
    if options.match_ids != "exact":
        table = without_totals(table, range(max(len(table) - 3, 1), len(table)), key, notes)
    check_names(ids := table.columns[key])
    if not all(ids):
        raise InputError(f"line {table.lines[ids.index('')]} has no id in column {brief(table.label(key))}")
    chosen = list(dict.fromkeys(table.find(column, "--sets-by") for column in options.sets_by))
    chosen = chosen or _marking_columns(table, key, options, notes)
    notes.tell(
        f"ids from column {brief(table.label(key))}, sets from {listing([*map(table.label, chosen)], 5)}"
    )
    names, rows = number_in_order(ids)
    graph = RawGraph(names)
    columns = [Column(table.label(c), table.columns[c], kind="text") for c in chosen]
    graph.sets = sets_of_columns(columns, ids, rows, options, notes)
    graph.problem = Problem.HS
    graph.table = VertexTable(table.header, table.columns, ids, table.lines)
    graph.decimal_point = table.decimal_point()
    asked = [*options.color_by, options.cost_by]
    for c in table.used_columns():
        if c != key and (c not in chosen or any(matches(str(each), [table.label(c)]) for each in asked)):
            values = graph.attributes.setdefault(table.label(c), {})
            for v, cell in zip(rows, table.columns[c], strict=True):
                values[v] = [*spell(values[v]), cell] if v in values else cell
    return graph


def _below_header(table: Table, options: Options, notes: Notes) -> Table:
    if table.header is not None or options.header is False:
        return table
    names = names_among(options.sets_by)
    table = table.without_title(lambda row: any(matches(name, row) for name in names), notes)
    row = table.row(0) if len(table) else []
    if not (names or options.header) and any(cell and table.recurs(cell, [c]) for c, cell in enumerate(row)):
        notes.guess(f"took line {table.lines[0]} as the header; --header or --no-header settles it")
    return table.with_header(notes)


def _id_column(table: Table) -> int:
    """The first column that is named like an id and tells the rows apart, or else the first with a name."""
    used = table.used_columns()
    named = [c for c in used if is_id_header(table.label(c)) and len(set(table.columns[c])) == len(table)]
    numbers_rows = len(used) > 1 and table.header and not table.header[used[0]] and table.is_counter(used[0])
    return named[0] if named else used[bool(numbers_rows and not has_marks(table.columns[used[1]]))]


def _marking_columns(table: Table, key: int, options: Options, notes: Notes) -> list[int]:
    """With no --sets-by, each column of 0 and 1 that gives neither groups nor costs."""
    asked = [str(column) for column in (*options.color_by, options.cost_by) if column is not None]
    labels = list(map(table.label, range(len(table.columns))))
    taken = {key, *(c for name in asked for c in matches(name, labels))}
    free = [c for c in range(len(labels)) if c not in taken and (any(table.columns[c]) or table.has_name(c))]
    chosen = [c for c in free if has_marks(table.columns[c])]
    if not chosen:
        raise InputError(f"choose the columns of sets with --sets-by; {table.describe_columns()}")
    others = [table.label(c) for c in free if c not in chosen and table.has_name(c)]
    if others and options.format is None:
        notes.guess(
            f"took {counted(len(chosen), 'column')} of 0 and 1, from {brief(table.label(chosen[0]))} on, as "
            f"sets, and not {listing(others, 5)}; --sets-by chooses, and --format people-table confirms it"
        )
    return chosen


def is_likely(table: Table, options: Options) -> bool:
    """Whether a header stands above distinct ids and a column of 0 and 1, and names no ends and no weight."""
    table = _below_header(table.select([True] * 1000), options, Notes())
    if not table.header or not len(table) or len(table.used_columns()) < 3 or named_ends(table.header):
        return False
    key = _id_column(table)
    marking = [c for c in table.used_columns() if c != key and has_marks(table.columns[c])]
    is_named = any(mark_of(table.header[c]) is None for c in marking if not is_weight_header(table.header[c]))
    return is_named and len(set(table.columns[key])) == len(table)
