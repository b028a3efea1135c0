"""Whether an edge list's first row is a header, a line of counts, or an edge."""

import re
from collections.abc import Callable, Sequence

from fairsuite.formats.options import Options
from fairsuite.formats.tables.table import Table, names_among
from fairsuite.model.assembly.headers import (
    is_default_header,
    is_id_header,
    matches,
    named_ends,
    names_things,
)
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.spelling import NUMBER
from fairsuite.model.errors import brief, listing
from fairsuite.model.selection import are_marks, mark_of

# Whether a name is a vertex by the color table, or None if that cannot tell.
Known = Callable[[str], bool | None]

_SETTLE = "--header or --no-header settles it"


def find_header(table: Table, options: Options, is_known: Known, notes: Notes) -> Table:
    chosen = [*(options.edge_columns or ()), *(options.end_colors or ()), options.weight_column]
    names = names_among(chosen)

    def is_header(row: list[str]) -> bool:
        return any(matches(name, row) for name in names) if names else named_ends(row) is not None

    table = table.with_known_header(options.header, is_header, bool(names), notes)
    is_open = table.header is None and options.header is None and len(table)
    if is_open and (names or _starts_with_header(table, options, is_known, notes)):
        notes.tell(f"line {table.lines[0]} is the header: {listing(table.filled(0), 6)}")
        return table.with_header(notes)
    return table


def _starts_with_header(table: Table, options: Options, is_known: Known, notes: Notes) -> bool:
    row = table.row(0)
    used = table.used_columns()
    ends = [table.find(c, "--edge-columns") for c in options.edge_columns or ()] or used[:2]
    if named := named_ends(row):
        if row[named[0]].lower() in ("from", "source") and row[named[1]].lower() in ("to", "target"):
            return True
        # "node1,node2" is an edge if those two are vertices elsewhere, or others are named in the same way.
        if any(table.recurs(row[c], named) for c in named):
            return _repeats(table, named)
        name = row[named[0]]
        return not (is_known(name) or (name[-1].isdigit() and _has_others_like(table, name, named)))
    if len(table) == 1 or len(ends) < 2:
        return False
    first = [row[c] for c in ends]
    if not first[0] and table.below(1).is_counter(ends[0]):
        return True  # above the row numbers that pandas and R write
    if is_default_header(row) and _is_above_other_names(table, ends, is_known, notes):
        return True
    if ends == used[:2] and _may_be_counts(table, ends):
        notes.guess(
            f"read the first line as an edge, though it may count the vertices and the edges; {_SETTLE}"
        )
    if any(map(NUMBER.fullmatch, first)) or any(table.recurs(name, ends) for name in first):
        return False
    marking = [c for c in used if c not in ends and all(top := table.columns[c][1:100]) and are_marks(top)]
    plain = [c for c in used if c in marking or table.is_numeric(c, 1)]
    over_numbers = {c for c in plain if mark_of(row[c]) is None and not NUMBER.fullmatch(row[c])}
    if over_numbers >= set(ends) or over_numbers - set(ends):
        return True
    if (known := set(map(is_known, first))) != {None}:
        return True not in known
    if is_id_header(first[0]) or (options.has_two_modes and any(map(names_things, first))):
        return True
    if all(first) and not table.spaced and not all(table.columns[ends[1]]):
        notes.guess(f"took line {table.lines[0]} as the header; {_SETTLE}")
        return True  # only below a header can an end be empty
    notes.guess(
        f"read line {table.lines[0]} as an edge, though {brief(first[0])} and {brief(first[1])} are in no "
        f"other; {_SETTLE}"
    )
    return False


def _is_above_other_names(table: Table, ends: list[int], is_known: Known, notes: Notes) -> bool:
    """For a first row such as "0,1", which pandas writes as a header but which is also a usual edge."""
    name = table.columns[ends[0]][0]
    if table.recurs(name, ends) or is_known(name):
        return False
    if is_known(name) is False or not _has_others_like(table, name, ends):
        return True
    if not table.spaced and name == "0":
        notes.guess(f"read line {table.lines[0]} as an edge, though pandas writes 0,1 as a header; {_SETTLE}")
    return False


def _has_others_like(table: Table, name: str, ends: Sequence[int]) -> bool:
    """Whether names below differ from this one only in their last number."""
    like_it = re.compile(re.escape(name[:-1]) + r"\d+")
    return any(like_it.fullmatch(other) for c in ends for other in table.columns[c][1:100])


def _may_be_counts(table: Table, ends: list[int]) -> bool:
    counts = table.filled(0)
    rows = len(table) - 1
    if not 2 <= len(counts) <= 3 or not all(re.fullmatch("[0-9]{1,9}", count) for count in counts):
        return False
    pairs = [(int(n), int(m)) for n, m in ((counts[0], counts[1]), (counts[1], counts[0]))]
    if not (sizes := [n for n, m in pairs if rows in (m, 2 * m) and rows > 1]):
        return False
    names = {name for c in ends for name in table.columns[c][1:]}
    largest = max((int(name) for name in names if re.fullmatch("[0-9]{1,18}", name)), default=0)
    return any(n == len(names) or n >= max(len(names), largest) for n in sizes)


def _repeats(table: Table, ends: tuple[int, int]) -> bool:
    """Whether the first row's names come again only as that same row, as a header does in joined files."""
    pairs = zip(*(table.columns[c] for c in ends), strict=True)
    first = next(pairs)
    return all(pair == first for pair in pairs if pair[0] in first or pair[1] in first)
