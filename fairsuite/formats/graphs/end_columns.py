"""Which two columns of an edge list hold the ends."""

from collections.abc import Sequence

from fairsuite.formats.options import Options
from fairsuite.formats.tables.table import Table
from fairsuite.model.assembly.headers import (
    end_candidates,
    header_key,
    is_id_header,
    is_weight_header,
    named_ends,
    names_things,
)
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.spelling import NUMBER, are_dates
from fairsuite.model.errors import InputError, brief, listing


def end_columns(table: Table, options: Options, notes: Notes) -> tuple[int, int]:
    if options.edge_columns is not None:
        tail, head = (table.find(column, "--edge-columns") for column in options.edge_columns)
        if tail == head:
            raise InputError("--edge-columns names the same column twice")
        return tail, head
    if candidates := end_candidates(table.header or [], table.columns):
        if others := sorted({c for pair in candidates for c in pair}.difference(candidates[0])):
            notes.guess(
                f"took the columns {listing([*map(table.label, candidates[0])])} as the ends, and not "
                f"{listing([*map(table.label, others)], 5)}; --edge-columns A,B settles it"
            )
        return candidates[0]
    used = [c for c, column in enumerate(table.columns) if any(column) or table.has_name(c)]
    if table.header and len(undated := [c for c in used if not are_dates(table.columns[c])]) > 1:
        used = undated
    if len(used) < 2:
        raise InputError(f"an edge needs two ends, but {table.describe_columns()}")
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
    if len(used) > 2 or len(table.used_columns()) > 3 or is_weight_header(table.label(used[1])):
        (notes.tell if len(used) == 3 and options.weight_column is not None else notes.guess)(
            f"took the columns {listing([*map(table.label, used[:2])])} as the ends, so that line "
            f"{table.lines[0]} joins {listing([table.columns[c][0] for c in used[:2]])}; "
            "--edge-columns A,B settles it, or --format adjacency-list if all are neighbors of the first"
        )
    return used[0], used[1]


def _has_relation_between(first: Sequence[str], middle: Sequence[str], last: Sequence[str]) -> bool:
    """As in "ann knows bo" and "ann -- bo"."""
    words = set(middle)
    is_word = not any(map(NUMBER.fullmatch, words)) and words.isdisjoint([*first, *last])
    return is_word and len(words) < len(middle) and len(words) <= 10 and not set(first).isdisjoint(last)


def _check_even(table: Table, used: list[int]) -> None:
    """Uneven rows may be adjacency lists or names with spaces, where two columns give a wrong graph."""
    last = table.columns[used[-1]]
    if len(used) == 2 or all(last) or (len(used) == 3 and not table.spaced):
        return
    if len(used) == 3 and all(map(NUMBER.fullmatch, filter(None, last))):
        return  # a weight that some edges lack
    long = next(r for r, cell in enumerate(last) if cell)
    short = last.index("")
    raise InputError(
        f"line {table.lines[long]} has {counted(len(table.filled(long)), 'cell')} and line "
        f"{table.lines[short]} has {len(table.filled(short))}; if a line is a vertex and its neighbors, use "
        "--format adjacency-list; else put names that hold the delimiter in double quotes, or, only if the "
        "further cells are no vertices, use --edge-columns 1,2"
    )


def doubt_table_of_people(table: Table, ends: tuple[int, int], notes: Notes) -> None:
    """Under "name,age", a row for each person would make each of the ages a vertex."""
    ids, values = (table.columns[c] for c in ends)
    is_likely = len(table) > 2 and is_id_header(table.label(ends[0])) and not named_ends(table.header or ())
    if is_likely and len(people := set(ids)) == len(ids) and people.isdisjoint(values):
        notes.guess(
            f"took the values of {brief(table.label(ends[1]))} for vertices, though this looks like a table "
            "of people, which goes in --colors; --edge-columns confirms it"
        )


def mention_two_modes(
    table: Table, ends: tuple[int, int], two_mode: bool, options: Options, notes: Notes
) -> None:
    """Under "user,movie", the number 7 is hardly one vertex, and under "club,member" the sets come first."""
    first, second = map(table.label, ends)
    if names_things(first) == names_things(second) or options.edge_columns is not None:
        return
    if options.has_sets and names_things(first):
        notes.guess(
            f"took column {brief(first)} for the people and {brief(second)} for the sets; --edge-columns "
            "PEOPLE,SETS settles it"
        )
    elif not two_mode and (both := set(table.columns[ends[0]]).intersection(table.columns[ends[1]])):
        notes.guess(
            f"took {brief(min(both))} as one vertex under both {brief(first)} and {brief(second)}; "
            "--two-mode keeps the columns apart, and --edge-columns confirms it"
        )
