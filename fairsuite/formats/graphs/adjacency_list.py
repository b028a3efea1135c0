"""A vertex and then its neighbors on each line, as in networkx's .adjlist and a survey's nominations."""

import re
from collections.abc import Iterable, Iterator, Sequence

from fairsuite.formats.io.positions import number_in_order
from fairsuite.formats.options import Options
from fairsuite.formats.source import Source
from fairsuite.formats.tables.table import Table, check_names
from fairsuite.model.assembly.headers import header_key, is_id_header, named_ends
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.spelling import MISSING_CODES, looks_missing
from fairsuite.model.assembly.two_mode import two_mode_graph
from fairsuite.model.assembly.unlikely import doubt_further_ends
from fairsuite.model.errors import InputError, brief, listing

# As in "ann: bo, cy" and "ann -> bo cy".
_LEAD = re.compile(r"[ \t]*+([^:,;\t\n#{\[]+?)[ \t]*+(?::(?=\s|$)|->)(.*)")
_ORDINAL = "first|second|third|fourth|fifth|1st|2nd|3rd|[45]th"
_NOMINEE = "(?:alter|target|to|friend|neighbou?r|nominee|nomination|choice)[0-9]?"
_COMMENT = re.compile(r"[ \t]*+(?:[#%]|//|$)")


def parse(source: Source, options: Options, notes: Notes) -> RawGraph:
    if re.search(r"^\S++ \d++\n\S++ \{", source.text[:100_000], re.MULTILINE):
        raise InputError("this is networkx's multiline adjacency list; write it with write_adjlist instead")
    if options.delimiter is None and has_leads(source.text):
        rows = list(_led_rows(source.text))
    else:
        rows = [row for row in ([*map(str.strip, row)] for row in source.rows().cells) if any(row)]
        rows = _below_header(rows, options.header, notes)
    if not all(row[0] for row in rows):
        raise InputError(
            f"a line has neighbors but no vertex: {listing(next(r for r in rows if not r[0]), 5)}"
        )
    owners = [row[0] for row in rows]
    blanks = _blanks({name for row in rows for name in row[1:]}.difference(owners), owners, options, notes)
    lists = [[name for name in row[1:] if name not in blanks] for row in rows]
    graph = _graph(owners, lists, options.has_two_modes, notes)
    check_names(graph.names)
    graph.lists_vertices = False
    return graph


def has_leads(text: str) -> bool:
    lines = [line for line in text[:10_000].split("\n")[:20] if not _COMMENT.match(line)]
    lines = lines[:-1] if len(text) > 10_000 else lines
    return bool(lines) and all(_LEAD.fullmatch(line[:1000]) for line in lines)


def _led_rows(text: str) -> Iterator[list[str]]:
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if not _COMMENT.match(line)]
    mark = next((mark for mark in ",;" if any(mark in line for _, line in lines)), None)
    owners = []
    rests = []
    for number, line in lines:
        if not (led := _LEAD.match(line[:1000])):
            raise InputError(f"line {number}: expected 'VERTEX: NEIGHBOR NEIGHBOR', not {brief(line)}")
        owners.append(led[1].strip("'\""))
        rests.append(line[led.start(2) :].strip(" \t[]{}"))
    known = set(owners)
    for owner, rest in zip(owners, rests, strict=True):
        yield [owner, *(name.strip(" \t'\"") for name in ([rest] if rest in known else rest.split(mark)))]


def _below_header(rows: list[list[str]], header: bool | None, notes: Notes) -> list[list[str]]:
    """Under a header such as "name,age,friend1,friend2", only the numbered columns hold neighbors."""
    if header is False or not rows:
        return rows
    if titles := _titles(rows):
        notes.guess(f"skipped the title, {brief(' '.join(rows[0]).strip())}")
        rows = rows[titles:]
    top = rows[0]
    below = {cell for row in rows[1:] for cell in row}
    numbered = _numbered_columns(top)
    is_plain = named_ends(top) or is_id_header(top[0]) or (numbered and _are_nominees(top, numbered))
    keys = [top[0], *(top[c] for c in numbered or range(len(top)))]
    if not header and not (below.isdisjoint(filter(None, keys)) and (is_plain or numbered)):
        return rows
    if not numbered:
        notes.tell(f"the first line is the header: {listing(top, 6)}")
        return rows[1:]
    owner = _owner_column(top, numbered, rows[1:1000])
    # In "match,player1,player2", the two are an edge's ends.
    is_sure = header or _are_nominees(top, numbered)
    (notes.tell if is_sure else notes.guess)(
        f"vertices from column {brief(top[owner])}, neighbors from {listing([top[c] for c in numbered], 10)}"
        + ("" if is_sure else "; --header confirms it, and --no-header or --edge-columns overrules")
    )
    if overlong := [row for row in rows if any(row[len(top) :])]:
        raise InputError(f"a line has more cells than the header: {listing(overlong[0], 10)}")
    columns = [["".join(row[c : c + 1]) for row in rows[1:]] for c in range(len(top))]
    unused = {name: columns[c] for c, name in enumerate(top) if name and c != owner and c not in numbered}
    notes.unused_names("column", unused)
    doubt_further_ends(columns[owner], unused, "--edge-columns reads it", notes)
    return [list(row) for row in zip(*(columns[c] for c in (owner, *numbered)), strict=True)]


def _titles(rows: Sequence[Sequence[str]]) -> int:
    """How many lines of one cell stand above a header with numbered columns."""
    r = next((r for r, row in enumerate(rows[:5]) if sum(map(bool, row)) > 1), 0)
    if not r or not (numbered := _numbered_columns(rows[r])):
        return 0
    return 0 if any(rows[r][numbered[0]] in row for row in (*rows[:r], *rows[r + 1 :])) else r


def _numbered_columns(header: Sequence[str]) -> list[int]:
    """The first run of headers that differ only in a number, which the first of them may lack."""
    stems: dict[str, list[int]] = {}
    for c, name in enumerate(header):
        if key := header_key(name):
            stems.setdefault(re.sub(rf"\.?(?:{_ORDINAL}|\d{{1,2}})(?=\D*+$)", "", key, count=1), []).append(c)
    runs = [columns for stem, columns in stems.items() if stem and not stem[0].isdigit()]
    return next((columns for columns in runs if 1 < len(columns) < sum(map(bool, header))), [])


def _are_nominees(header: Sequence[str], numbered: list[int]) -> bool:
    return bool(re.fullmatch(_NOMINEE, header_key(header[numbered[0]])))


def _owner_column(header: Sequence[str], numbered: list[int], rows: Sequence[Sequence[str]]) -> int:
    named = {row[c] for row in rows for c in numbered if c < len(row) and row[c]}
    others = [c for c, name in enumerate(header) if name and c not in numbered]
    return max(others, key=lambda c: len(named.intersection(row[c] for row in rows if c < len(row))))


def _blanks(strangers: set[str], owners: list[str], options: Options, notes: Notes) -> set[str]:
    """What surveys write for "nobody". `strangers` have no row, which shows a code only if all others do."""
    marks = set(filter(looks_missing, strangers))
    codes = {*MISSING_CODES, *(("0", "-1", "99", "999", "9999") if all(map(str.isdigit, owners)) else ())}
    if strangers - marks - {""} <= codes:
        marks |= strangers & codes
    marks = set() if options.match_ids == "exact" or options.has_two_modes else marks
    if stray := min((name for name in strangers if re.fullmatch(r"-?\d*\.\d+|.*=.*", name)), default=None):
        notes.guess(f"took {brief(stray)} for a neighbor, though it looks like a weight; see --format")
    if marks:
        notes.guess(f"read {listing(sorted(marks))} as no neighbor; --match-ids exact makes it a vertex")
    return {"", *marks}


def _graph(owners: list[str], lists: list[list[str]], two_mode: bool, notes: Notes) -> RawGraph:
    neighbors = [name for near in lists for name in near]
    names, numbers = number_in_order(owners if two_mode else owners + neighbors)
    tails = [numbers[r] for r, near in enumerate(lists) for _ in near]
    if two_mode:
        others, heads = number_in_order(neighbors)
        return two_mode_graph(names, others, tails, heads, notes)
    graph = RawGraph(names, tails, numbers[len(owners) :])
    graph.mirrors_edges = True
    return graph


def is_likely(table: Table, notes: Notes) -> bool:
    """Whether each vertex starts one row, and the other cells are vertices."""
    if len(table.columns) < 3 or len(table) < 2 or table.header is not None:
        return False
    rows = list(map(table.row, range(min(len(table), 1000))))
    top, *rows = rows[_titles(rows) :]
    numbered = _numbered_columns(top)
    if numbered and not any(top[c] in row for c in numbered[:2] for row in rows):
        # Row numbers beside the ends "node1" and "node2" are no vertices, nor are weights "w1" and "w2".
        if (ends := named_ends(top)) and (ends[1] not in numbered or list(ends) == numbered):
            return False
        named = _names([row[c] for row in rows] for c in numbered)
        known = named.intersection(table.columns[_owner_column(top, numbered, rows)])
        return _are_nominees(top, numbered) or 2 * len(known) > len(named)
    owners = table.columns[0]
    if not all(owners) or len(set(owners[:1000])) < len(owners[:1000]) or len(set(owners)) < len(owners):
        return False
    if not _names(table.columns[1:]) <= set(owners):
        return False
    # The further cells may be weights where all rows have them, or where there is one at most.
    weighted = all(table.columns[-1]) or (len(table.columns) == 3 and all(table.columns[1]))
    if weighted and table.is_numeric(2) and not _is_mirrored(table):
        return False
    notes.guess(
        "read each line as a vertex and its neighbors; --format adjacency-list or edge-list settles it"
    )
    return True


def _names(columns: Iterable[Sequence[str]]) -> set[str]:
    return {name for name in set().union(*columns) if name and not looks_missing(name)}


def _is_mirrored(table: Table) -> bool:
    arcs = {
        (u, v) for column in table.columns[1:] for u, v in zip(table.columns[0], column, strict=True) if v
    }
    return all((v, u) in arcs for u, v in arcs)
