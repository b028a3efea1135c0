"""An edge a row: which columns are the ends, and which rows are no edge."""

import re
from collections.abc import Callable, Sequence
from itertools import compress, count

from fairsuite.formats.graphs.edge_header import Known, find_header
from fairsuite.formats.graphs.numbered import is_zero, zero_positions
from fairsuite.formats.graphs.positions import number_in_order
from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.graphs.several_ends import split_ends
from fairsuite.formats.graphs.two_mode import two_mode_graph
from fairsuite.formats.io.notes import Notes, counted
from fairsuite.formats.options import Column, Options
from fairsuite.formats.tables.spelling import NUMBER, refuse_line_breaks, refuse_unsaved
from fairsuite.formats.tables.table import Table
from fairsuite.formats.tables.totals import is_summary, without_totals
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.headers import end_candidates, header_key, is_weight_header

END_COLORS = "end colors"

_FALSE = ("", "-", "false", "no")
_TRUE = ("true", "yes")
_THINGS = (
    "(?:item|movie|film|product|event|club|group|paper|book|project|board|company|course|team|tag)s?"
    "(?:id|name|no)?"
)


def parse(table: Table, konect: str | None, options: Options, is_known: Known, notes: Notes) -> RawGraph:
    """`konect` is the first word of a KONECT file's header: sym, asym or bip."""
    table = find_header(table, options, is_known, notes) if konect is None or options.header else table
    if not len(table):
        notes.guess("it has no edges")
        return RawGraph([], [], [])
    table.check_no_overflow()
    if options.match_ids != "exact" and _may_end_in_totals(table):
        table = without_totals(table, (), None, notes)
    if konect is not None and options.edge_columns is None and len(table.columns) > 1:
        ends = 0, 1
    else:
        ends = _end_columns(table, options, notes)
    notes.tell(f"ends from columns {brief(table.label(ends[0]))} and {brief(table.label(ends[1]))}")
    if table.is_typed:
        refuse_unsaved(*(table.columns[c] for c in ends))
    table, alone = split_ends(table, ends, options.split_ends, notes)
    graph = _graph(table, ends, alone, options.two_mode or konect == "bip", notes)
    if "mode" not in graph.attributes and options.edge_columns is None:
        _mention_two_modes(table, ends, notes)
    graph.directed = konect == "asym" or _says_directed(table)
    graph.edge_columns, graph.lists_vertices = (table.label(ends[0]), table.label(ends[1])), False
    if options.end_colors is not None:
        graph.attributes[END_COLORS] = _end_colors(table, graph, options.end_colors)
    if options.weight_column is None:
        _mention_zeros(table, ends, konect is not None, notes)
    else:
        c = table.find(options.weight_column, "--weight-column")
        graph.keep_edges(keep := marks_edge(table.columns[c], table.lines.__getitem__))
        notes.tell(f"left out {counted(keep.count(False), 'row')} whose weight is 0 or empty")
    return graph


def _graph(table: Table, ends: tuple[int, int], alone: list[str], two_mode: bool, notes: Notes) -> RawGraph:
    tails, heads = (table.columns[c] for c in ends)
    for column in (tails, heads):
        if not all(column):
            raise _incomplete(table, column.index(""))
    if two_mode:
        (first, left), (second, right) = number_in_order(tails + alone), number_in_order(heads)
        graph = two_mode_graph(first, second, left[: len(tails)], right, notes)
    else:
        in_turn = [""] * (2 * len(table))
        in_turn[::2], in_turn[1::2] = tails, heads
        in_turn += alone
        names, numbers = number_in_order(in_turn)
        graph = RawGraph(names, numbers[: 2 * len(table) : 2], numbers[1 : 2 * len(table) : 2])
    refuse_line_breaks(graph.names)
    return graph


def _may_end_in_totals(table: Table) -> bool:
    """Whether words such as "Total" stand in the last rows and nowhere else."""
    cut = max(len(table) - 5, 1)
    last = [table.filled(r) for r in range(cut, len(table))]
    words = [
        cells[0]
        for cells in last
        if is_summary(cells[0]) and all(NUMBER.fullmatch(cell) or cell == cells[0] for cell in cells)
    ]
    return bool(words) and all(
        sum(word in cells for cells in last) == 1
        and not any(word in column[:cut] for column in table.columns)
        for word in words
    )


def _end_columns(table: Table, options: Options, notes: Notes) -> tuple[int, int]:
    if options.edge_columns is not None:
        tail, head = (table.find(column, "--edge-columns") for column in options.edge_columns)
        if tail == head:
            raise InputError("--edge-columns names the same column twice")
        return tail, head
    if candidates := end_candidates(table.header or []):
        if others := sorted({c for pair in candidates for c in pair}.difference(candidates[0])):
            notes.guess(
                f"took the columns {listing([*map(table.label, candidates[0])])} as the ends, and not "
                f"{listing([*map(table.label, others)], 5)}; --edge-columns A,B settles it"
            )
        _mention_further_ends(table, candidates[0], others, notes)
        return candidates[0]
    used = table.used_columns()
    if len(used) < 2:
        raise _incomplete(table, 0)
    if table.header and len(used) > 2 and header_key(table.header[used[0]]) in ("", "unnamed:0", "index"):
        used = used[1:]
    if table.header is None:
        _check_even(table, used)
    if len(used) == 3 and _has_relation_between(*(table.columns[c][:1000] for c in used)):
        notes.guess(
            f"took column {used[1] + 1}, with {brief(table.columns[used[1]][0])}, for the relation "
            "between the ends; --edge-columns A,B settles it"
        )
        return used[0], used[2]
    if len(used) > 2 or is_weight_header(table.label(used[1])):
        (notes.tell if len(used) == 3 and options.weight_column is not None else notes.guess)(
            f"took the first two of {len(used)} columns as the ends, so that line {table.lines[0]} joins "
            f"{brief(table.columns[used[0]][0])} and {brief(table.columns[used[1]][0])}; "
            "--edge-columns A,B settles it, or --format adjacency-list if all are neighbors of the first"
        )
    return used[0], used[1]


def _has_relation_between(first: list[str], middle: list[str], last: list[str]) -> bool:
    """As in "ann knows bo" and "ann -- bo"."""
    words = set(middle)
    is_word = not any(map(NUMBER.fullmatch, words)) and words.isdisjoint([*first, *last])
    return is_word and len(words) < len(middle) and len(words) <= 10 and not set(first).isdisjoint(last)


def _mention_further_ends(table: Table, ends: tuple[int, int], told: list[int], notes: Notes) -> None:
    """As in "from,to,cc"."""
    names = {name for c in ends for name in table.columns[c][:1000]}
    for c, column in enumerate(table.columns):
        cells = set(filter(None, column[:1000]))
        if c not in (*ends, *told) and cells and cells <= names and not table.is_numeric(c):
            notes.guess(
                f"left out the column {brief(table.label(c))}, though it holds vertices; --edge-columns "
                "confirms it, and --format adjacency-list joins the first column to all others"
            )


def _check_even(table: Table, used: list[int]) -> None:
    """Uneven rows may be adjacency lists or names with spaces, where two columns give a wrong graph."""
    last = table.columns[used[-1]]
    if len(used) == 2 or all(last) or (len(used) == 3 and not table.spaced):
        return
    if len(used) == 3 and all(map(NUMBER.fullmatch, filter(None, last))):
        return  # a weight that some edges lack
    long, short = next(r for r, cell in enumerate(last) if cell), last.index("")
    raise InputError(
        f"line {table.lines[long]} has {counted(len(table.filled(long)), 'cell')} and line "
        f"{table.lines[short]} has {len(table.filled(short))}; if a line is a vertex and its neighbors, use "
        "--format adjacency-list; else put names that hold the delimiter in double quotes, or, only if the "
        "further cells are no vertices, use --edge-columns 1,2"
    )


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


def _mention_two_modes(table: Table, ends: tuple[int, int], notes: Notes) -> None:
    """Under "user,movie", the number 7 is hardly one vertex."""
    labels = [table.label(c) for c in ends]
    things = [bool(re.fullmatch(_THINGS, header_key(label))) for label in labels]
    if things[0] != things[1] and (both := set(table.columns[ends[0]]).intersection(table.columns[ends[1]])):
        notes.guess(
            f"took {brief(min(both))} as one vertex under both {brief(labels[0])} and {brief(labels[1])}; "
            "--two-mode keeps the columns apart, and --edge-columns confirms it"
        )


def _says_directed(table: Table) -> bool:
    """Gephi writes a column for it."""
    return any("Directed" in table.columns[c] for c, name in enumerate(table.header or ()) if name == "Type")


def _mention_zeros(table: Table, ends: tuple[int, int], third_is_weight: bool, notes: Notes) -> None:
    others = [c for c in range(len(table.columns)) if c not in ends and (c or not table.is_counter(0))]
    for c in others:
        weight = is_weight_header(table.label(c)) or (c > max(ends) and len(others) == 1)
        if (weight or (third_is_weight and c == 2)) and (zeros := len(zero_positions(table.columns[c]))):
            notes.guess(
                f"kept {counted(zeros, 'row')} with 0 in column {brief(table.label(c))} as edges; "
                f"if 0 means no edge, use --weight-column {c + 1}"
            )


def marks_edge(cells: Sequence[str], line_of: Callable[[int], int]) -> list[bool]:
    """For each cell of a column of weights or a row of a matrix, whether it stands for an edge."""
    verdicts = {}
    for cell in dict.fromkeys(cells):
        if cell.lower() in _FALSE or cell.lower() in _TRUE:
            verdicts[cell] = cell.lower() in _TRUE
            continue
        try:
            verdicts[cell] = not is_zero(cell, 0)
        except InputError:
            refuse_unsaved([cell])
            is_zero(cell, line_of(cells.index(cell)))  # again, now that the place is worth finding
    return list(map(verdicts.__getitem__, cells))


def marked_rows(cells: Sequence[str], lines: Sequence[int]) -> list[int]:
    return list(compress(count(), marks_edge(cells, lines.__getitem__)))
