"""An edge a row: which columns are the ends, and which rows are no edge."""

from collections.abc import Sequence

from fairsuite.formats.graphs.edge_header import Known, find_header
from fairsuite.formats.graphs.end_columns import doubt_table_of_people, end_columns, mention_two_modes
from fairsuite.formats.graphs.numbered import is_zero
from fairsuite.formats.graphs.several_ends import parts_of_cells, with_row_per_edge
from fairsuite.formats.io.positions import number_in_order
from fairsuite.formats.options import END_COLORS, Column, Options
from fairsuite.formats.tables.table import Table, check_names, refuse_unsaved
from fairsuite.formats.tables.totals import is_summary, without_totals
from fairsuite.model.assembly import spelling
from fairsuite.model.assembly.headers import is_id_header, is_weight_header, named_ends
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.two_mode import two_mode_graph
from fairsuite.model.assembly.unlikely import doubt_ends, doubt_further_ends, doubt_zeros
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.origin import EdgeAttribute
from fairsuite.model.selection import mark_of

_LAST_ROWS = 5


def parse(table: Table, konect: str | None, options: Options, is_known: Known, notes: Notes) -> RawGraph:
    """`konect` is the first word of a KONECT file's header: sym, asym or bip."""
    table = find_header(table, options, is_known, notes) if konect is None or options.header else table
    if not len(table):
        return RawGraph([])
    table.check_no_overflow()
    if options.match_ids != "exact" and (suspects := _possible_totals(table)):
        table = without_totals(table, suspects, table.used_columns()[0], notes)
    if len(table.used_columns()) < 2 and not (table.header and len(table.header) > 1):
        raise _incomplete(table, 0)
    is_fixed = konect is not None and options.edge_columns is None
    ends = (0, 1) if is_fixed else end_columns(table, options, notes)
    notes.tell(f"ends from columns {brief(table.label(ends[0]))} and {brief(table.label(ends[1]))}")
    if table.header and options.header is None and _has_second_header(table, ends):
        notes.guess(
            f"read line {table.lines[0]}, {listing(table.filled(0), 5)}, as an edge, though it looks like a "
            "second header; delete it, or else --header confirms it"
        )
    two_mode = options.has_two_modes or konect == "bip"
    table, graph = _graph(table, ends, two_mode, options, is_known, notes)
    mention_two_modes(table, ends, two_mode, options, notes)
    if not two_mode and options.edge_columns is None:
        doubt_table_of_people(table, ends, notes)
    # Gephi writes each edge's direction in a column.
    types = {cell for c, name in enumerate(table.header or ()) if name == "Type" for cell in table.columns[c]}
    graph.directed = konect == "asym" or "Directed" in types
    graph.has_undirected_edges = konect == "sym" or "Undirected" in types
    graph.edge_columns = table.label(ends[0]), table.label(ends[1])
    graph.lists_vertices = False
    graph.is_inferred = options.edge_columns is None
    graph.has_other_columns = len(table.columns) > 3
    used = list(ends)
    if options.end_colors is not None:
        used += [table.find(column, "--end-colors") for column in options.end_colors]
        graph.attributes[END_COLORS] = _end_colors(table, graph, options.end_colors)
    _weigh(table, graph, used, konect is not None, options, notes)
    return graph


def _graph(
    table: Table, ends: tuple[int, int], two_mode: bool, options: Options, is_known: Known, notes: Notes
) -> tuple[Table, RawGraph]:
    """The graph, and the table with a row for each of its edges."""
    sides = [number_in_order(table.columns[c]) for c in ends if two_mode]
    names, tails, heads = (sides[0][0] + sides[1][0], (), ()) if sides else table.numbered(*ends)
    if parts := parts_of_cells(names, table.columns[ends[0]], options.split_ends, is_known, notes):
        table = with_row_per_edge(table, ends, parts)
        names, tails, heads = table.numbered(*ends)
    check_names(names)
    if "" not in names and not two_mode:
        return table, RawGraph(names, tails, heads)
    rows = list(zip(*(table.columns[c] for c in ends), strict=True)) if "" in names else []
    edges = table.select(list(map(all, rows))) if rows else table
    alone = [(r, u or v) for r, (u, v) in enumerate(rows) if not (u and v)]
    for r, name in alone:
        if not name or not (parts or (table.header and not table.spaced)):
            raise _incomplete(table, r)
    if two_mode:
        if alone:
            notes.tell(f"read {counted(len(alone), 'row')} with one side only, such as {brief(alone[0][1])}")
        if parts or alone:
            lone = [u for u, v in rows if not v], [v for u, v in rows if not u]
            sides = [number_in_order([*edges.columns[c], *more]) for c, more in zip(ends, lone, strict=True)]
        (first, left), (second, right) = sides
        return edges, two_mode_graph(first, second, left[: len(edges)], right[: len(edges)], notes)
    graph = RawGraph(*edges.numbered(*ends))
    strangers = {name for _, name in alone}.difference(graph.names)
    graph.names = [*graph.names, *dict.fromkeys(name for _, name in alone if name in strangers)]
    # The top of an organization's chart has no boss. But so looks a file that was cut short, or a footnote.
    r, name = next((row for row in alone if row[1] in strangers), alone[0])
    is_sure = parts or options.match_ids == "exact" or (options.edge_columns and not strangers)
    (notes.tell if is_sure else notes.guess)(
        f"read {counted(len(alone), 'row')} with one end, such as line {table.lines[r]}, {brief(name)}, as a "
        "vertex and no edge" + ("" if is_sure else "; --match-ids exact confirms it")
    )
    return edges, graph


def _possible_totals(table: Table) -> list[int]:
    """The last rows that have only numbers beside a word such as "Total", which stands in no other row."""
    cut = max(len(table) - _LAST_ROWS, 1)
    last = {r: table.filled(r) for r in range(cut, len(table))}
    return [
        r
        for r, (word, *rest) in last.items()
        if not word.isdigit()
        and is_summary(word)
        and all(spelling.NUMBER.fullmatch(cell) or cell == word for cell in rest)
        and sum(word in cells for cells in last.values()) == 1
        and not any(word in column[:cut] for column in table.columns)
    ]


def _has_second_header(table: Table, ends: tuple[int, int]) -> bool:
    """Whether the first row's ends come nowhere again, and it has what headers have."""
    row = table.row(0)
    words = [c for c, cell in enumerate(row) if cell.isalpha() and not spelling.looks_missing(cell)]
    first, second = (row[c] for c in ends)
    is_like_one = named_ends(row) or is_id_header(first) or (first == second and first.isalpha())
    is_like_one = is_like_one or any(table.is_numeric(c, 1) for c in words)
    return bool(is_like_one) and len(table) > 2 and not any(table.recurs(row[c], ends) for c in ends)


def _incomplete(table: Table, r: int) -> InputError:
    if not r and table.header is None and table.filled(0)[0].isdigit() and all(table.columns[-1][2:]):
        return InputError(
            f"line {table.lines[0]}: an edge needs two ends; if that is a count, --header skips it"
        )
    return InputError(
        f"line {table.lines[r]}: an edge needs two ends, but the line has {listing(table.filled(r), 5)}; if "
        "such lines are vertices with no edge, use --format adjacency-list; see also --format and --delimiter"
    )


def _end_colors(table: Table, graph: RawGraph, columns: Sequence[Column]) -> dict[int, list[str]]:
    colors: dict[int, list[str]] = {}
    for vertices, column in zip((graph.tails, graph.heads), columns, strict=True):
        refuse_unsaved(cells := table.columns[table.find(column, "--end-colors")])
        for v, color in dict.fromkeys(zip(vertices, cells, strict=True)):
            colors.setdefault(v, []).append(color)
    return colors


def _weigh(
    table: Table, graph: RawGraph, used: list[int], third_is_weight: bool, options: Options, notes: Notes
) -> None:
    """Apply the column of weights, if one is asked for, and account for the columns that are left."""
    others = [c for c in range(len(table.columns)) if c not in used and (c or not table.is_counter(0))]
    named = [c for c in others if is_weight_header(table.label(c)) or (third_is_weight and c == 2)]
    titles = {c: table.label(c) for c in others if table.has_name(c)} | dict.fromkeys(named[:1], "weight")
    for c, title in titles.items():
        graph.edge_attributes[title] = EdgeAttribute(range(len(graph.tails)), table.columns[c])
    if options.weight_column is not None:
        used.append(c := table.find(options.weight_column, "--weight-column"))
        graph.weights = table.columns[c] if options.min_weight is not None else ()
        graph.keep_edges(keep := marks_edge(table.columns[c], table.lines))
        notes.tell(
            f"left out {counted(keep.count(False), 'row')} with 0 or nothing under {brief(table.label(c))}"
        )
    elif options.min_weight is not None and named:
        used.append(named[0])
        graph.weights = table.columns[named[0]]
    unused = {table.label(c): table.columns[c] for c in others if c not in used}
    after = [c for c in others if c > max(used)]
    if options.weight_column is None and options.min_weight is None:
        remedy = "use --weight-column {}, and else --min-weight 0"
        doubt_zeros(graph, unused, [*map(table.label, named or after * (len(others) == 1))], remedy, notes)
    elif (
        options.min_weight
        and not graph.weights
        and graph.is_inferred
        and after
        and table.is_numeric(after[0])
    ):
        notes.guess(
            f"--min-weight counts rows, though column {brief(table.label(after[0]))} may hold weights; "
            f"--weight-column {after[0] + 1} adds them up, and --edge-columns confirms it"
        )
    if graph.is_inferred and table.header:
        remedy = (
            "--edge-columns confirms it, and --format adjacency-list joins the first column to all others"
        )
        doubt_ends(graph, unused, "--edge-columns A,B", notes)
        doubt_further_ends(graph.names, unused, remedy, notes)
    table.mention_unused(used, notes)


def marks_edge(cells: Sequence[str], lines: Sequence[int]) -> list[bool]:
    """For each cell of a column of weights or of a matrix, whether it stands for an edge."""
    verdicts = {}
    for cell in dict.fromkeys(cells):
        verdict = mark_of(cell)
        try:
            verdicts[cell] = not is_zero(cell, 0) if verdict is None else verdict
        except InputError:
            refuse_unsaved([cell])
            is_zero(cell, lines[cells.index(cell)])  # again, now that the place is worth finding
    return list(map(verdicts.__getitem__, cells))
