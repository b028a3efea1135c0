"""An edge a row: which row is a header, which columns are the ends, and which rows are no edge."""

import re
from collections.abc import Callable, Sequence
from itertools import compress

from fairsuite.formats.graphs.numbered import is_zero
from fairsuite.formats.graphs.positions import number_in_order
from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.io.notes import Notes, counted
from fairsuite.formats.options import Column, Options
from fairsuite.formats.tables.table import NUMBER, Table, header_key, matches, names_among
from fairsuite.model.errors import InputError, brief, listing

END_COLORS = "end colors"

_THING = r"(?:node|vertex|id|name|user|person|label)"
_END_HEADERS = [
    (re.compile(rf"{_THING}?(?:{tail}){_THING}{{0,2}}"), re.compile(rf"{_THING}?(?:{head}){_THING}{{0,2}}"))
    for tail, head in (
        (
            "source|src|from|sender|origin|ego",
            "target|tgt|trg|dst|dest|destination|to|receiver|recipient|alter",
        ),
        (f"{_THING}[1a]", f"{_THING}[2b]"),
    )
]
_FALSE = ("", "-", "false", "no")
_TRUE = ("true", "yes")

# Whether a name is a vertex by the color table, or None if that cannot tell.
Known = Callable[[str], bool | None]


def parse(table: Table, options: Options, is_known: Known, notes: Notes) -> RawGraph:
    table = _find_header(table, options, is_known, notes)
    if not len(table):
        notes.guess("it has no edges")
        return RawGraph([], [], [])
    table.check_no_overflow()
    tail, head = ends = _end_columns(table, options, notes)
    for c in ends:
        if not all(table.columns[c]):
            raise _incomplete(table, table.columns[c].index(""))
    in_turn = [""] * (2 * len(table))
    in_turn[::2], in_turn[1::2] = table.columns[tail], table.columns[head]
    names, numbers = number_in_order(in_turn)
    graph = RawGraph(names, numbers[::2], numbers[1::2])
    if "\n" in "".join(graph.names):
        broken = next(name for name in graph.names if "\n" in name)
        raise InputError(f"the name {brief(broken)} runs over several lines; look for a stray double quote")
    if options.end_colors is not None:
        graph.attributes[END_COLORS] = _end_colors(table, graph, options.end_colors)
    if options.weight_column is None:
        _mention_zeros(table, ends, notes)
    else:
        _drop_zeros(table, graph, table.find(options.weight_column, "--weight-column"), notes)
    return graph


def named_ends(row: list[str]) -> tuple[int, int] | None:
    """The positions of two headers such as "source" and "target"."""
    keys = list(map(header_key, row))
    for patterns in _END_HEADERS:
        tails, heads = ([c for c, key in enumerate(keys) if pattern.fullmatch(key)] for pattern in patterns)
        if tails and heads:
            return tails[0], heads[0]
    return None


def _find_header(table: Table, options: Options, is_known: Known, notes: Notes) -> Table:
    chosen = [*(options.edge_columns or ()), *(options.end_colors or ()), options.weight_column]
    header, names = options.header, names_among(chosen)

    def is_header(row: list[str]) -> bool:
        return any(matches(name, row) for name in names) if names else named_ends(row) is not None

    table = table.without_title(is_header if header is not False else lambda row: False, notes)
    if not len(table) or header is False:
        return table
    if names and is_header(table.comment) and not is_header(table.row(0)):
        return table.with_comment_as_header()
    if header or names:
        return table.with_header()
    if _starts_with_header(table, options, is_known, notes):
        notes.tell(f"line {table.lines[0]} is the header: {listing(table.filled(0), 6)}")
        return table.with_header()
    return table


def _starts_with_header(table: Table, options: Options, is_known: Known, notes: Notes) -> bool:
    row, used = table.row(0), table.used_columns()
    ends = (
        [table.find(c, "--edge-columns") for c in options.edge_columns] if options.edge_columns else used[:2]
    )
    if named := named_ends(row):
        if row[named[0]].lower() in ("from", "source") and row[named[1]].lower() in ("to", "target"):
            return True
        # "node1,node2" is an edge if those two are vertices elsewhere.
        return not any(row[c] in table.columns[d][1:] for c in named for d in named) or _repeats(table, named)
    first = [row[c] for c in ends]
    if (
        len(used) == 2
        and len(table) > 3
        and row[used[1]] == str(len(table) - 1)
        and _counts_vertices(table, used)
    ):
        notes.guess(
            f"read line {table.lines[0]} as an edge, though it may give the numbers of vertices and edges; "
            "--header or --no-header settles it"
        )
    if len(table) == 1 or len(ends) < 2:
        return False
    if not first[0] and table.below(1).is_counter(ends[0]):
        return True  # above the row numbers that pandas and R write
    if any(map(NUMBER.fullmatch, first)) or any(name in table.columns[c][1:] for name in first for c in ends):
        return False
    over_numbers = {c for c in used if table.is_numeric(c, 1) and row[c] and not NUMBER.fullmatch(row[c])}
    if over_numbers >= set(ends) or over_numbers - set(ends):
        return True
    if (known := set(map(is_known, first))) != {None}:
        return True not in known
    notes.guess(
        f"read line {table.lines[0]} as an edge, though {brief(first[0])} and {brief(first[1])} are in no "
        "other; --header or --no-header settles it"
    )
    return False


def _counts_vertices(table: Table, used: list[int]) -> bool:
    names = {name for c in used for name in table.columns[c][1:]}
    return table.columns[used[0]][0] in (str(len(names)), max(names, key=lambda name: (len(name), name)))


def _repeats(table: Table, ends: tuple[int, int]) -> bool:
    """Whether the first row's names come again only as that same row, as a header does in joined files."""
    pairs = zip(*(table.columns[c] for c in ends), strict=True)
    first = next(pairs)
    return all(pair == first for pair in pairs if pair[0] in first or pair[1] in first)


def _end_columns(table: Table, options: Options, notes: Notes) -> tuple[int, int]:
    if options.edge_columns is not None:
        tail, head = (table.find(column, "--edge-columns") for column in options.edge_columns)
        if tail == head:
            raise InputError("--edge-columns names the same column twice")
        return tail, head
    if named := named_ends(table.header or []):
        return named
    used = table.used_columns()
    if len(used) < 2:
        raise _incomplete(table, 0)
    if table.header and len(used) > 2 and header_key(table.header[used[0]]) in ("", "unnamed:0", "index"):
        used = used[1:]
    if table.header is None:
        _check_even(table, used)
    if len(used) > 2 or _is_weight(table, used[1]):
        (notes.tell if len(used) == 3 and options.weight_column is not None else notes.guess)(
            f"took the first two of {len(used)} columns as the ends, so that line {table.lines[0]} joins "
            f"{brief(table.columns[used[0]][0])} and {brief(table.columns[used[1]][0])}; "
            "--edge-columns A,B settles it"
        )
    return used[0], used[1]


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
        f"{table.lines[short]} has {len(table.filled(short))}; put names that hold the delimiter in double "
        "quotes, or name the ends with --edge-columns 1,2, or the format with --format"
    )


def _incomplete(table: Table, r: int) -> InputError:
    return InputError(
        f"line {table.lines[r]}: an edge needs two ends, but the line has {listing(table.filled(r), 5)}; "
        "if this is no edge list or has an unusual delimiter, use --format or --delimiter"
    )


def _end_colors(table: Table, graph: RawGraph, columns: Sequence[Column]) -> dict[int, list[str]]:
    colors: dict[int, list[str]] = {}
    for vertices, column in zip((graph.tails, graph.heads), columns, strict=True):
        cells = table.columns[table.find(column, "--end-colors")]
        for v, color in dict.fromkeys(zip(vertices, cells, strict=True)):
            colors.setdefault(v, []).append(color)
    return colors


def _is_weight(table: Table, c: int) -> bool:
    return header_key(table.label(c)) in ("weight", "value")


def _mention_zeros(table: Table, ends: tuple[int, int], notes: Notes) -> None:
    for c, column in enumerate(table.columns):
        weight = _is_weight(table, c) or (len(table.columns) == 3 and c == 2)
        if weight and c not in ends and (zeros := column.count("0") + column.count("0.0")):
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
            is_zero(cell, line_of(cells.index(cell)))  # again, now that the place is worth finding
    return list(map(verdicts.__getitem__, cells))


def _drop_zeros(table: Table, graph: RawGraph, c: int, notes: Notes) -> None:
    keep = marks_edge(table.columns[c], table.lines.__getitem__)
    graph.tails, graph.heads = list(compress(graph.tails, keep)), list(compress(graph.heads, keep))
    notes.tell(f"left out {counted(keep.count(False), 'row')} whose weight is 0 or empty")
