"""A list of vertices as people and programs save one: names, JSON, or a table with a column of 0 and 1."""

import ast
import re
from collections.abc import Collection, Iterable
from typing import Any

from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.io.limits import announce
from fairsuite.formats.options import Column
from fairsuite.formats.source import Source
from fairsuite.formats.stored.documents import parse_json
from fairsuite.formats.tables.table import Table, refuse_unsaved
from fairsuite.model.assembly.headers import header_key, is_id_header
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.spelling import loose
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.selection import are_marks, mark_of, selected

_PIN_HEADERS = {"required": "require|must|include|mandatory", "forbidden": "forbid|exclude|banned|mustnot"}
_LIST_HEADERS = "x|v1|value|solution|cover|chosen|selected|vertices|nodes|names|ids"
_MOST_LITERAL_CHARACTERS = 10**7
# The memory that a character takes in Python's syntax tree.
_LITERAL_GROWTH = 600


def read_pins(
    path: PathLike, known: Collection[str], what: str, encoding: str | None, notes: Notes
) -> list[str]:
    """`what` is "required" or "forbidden", which may also be the header of the list or of its marks."""
    source = Source(path, encoding, None, None, "--", notes, may_be_empty=True)
    return parse_names(source, known, None, notes, f"{_pin_headers(what)}|pin(?:s|ned)?")


def _pin_headers(what: str) -> str:
    return f"{what}|(?:{_PIN_HEADERS[what]})d?"


def parse_names(
    source: Source, known: Collection[str], column: Column | None, notes: Notes, own_headers: str = ""
) -> list[str]:
    """A line that is a vertex's name is never split, and never a comment.

    `own_headers` is a pattern for what else this list may be headed by.
    """
    headers = f"{_LIST_HEADERS}|{own_headers}".rstrip("|")
    text = source.text
    lines = [line for line in text.split("\n") if line.strip()]
    if source.packed or column is not None:
        return _respelled(_from_table(source.table(), known, column, headers, notes) or [], known)
    if all(line in known for line in lines):
        return lines
    if re.match(r'\s*+(?!\[1\] ["\d])[{[(]', text) and not all(line.strip() in known for line in lines):
        return _respelled(names_in(parse_literal(text)), known)
    names = [name for line in lines for name in _names_on(line, known)]
    if len(lines) > 1 or '"' in text:
        repeats = len(set(names)) < len(names) > len(lines)
        # Pins with a mark each would pass for pairs of vertices, where some are named 0 and 1.
        is_marked = own_headers and len(names) == 2 * len(lines) and are_marks(names[1::2])
        if repeats or is_marked or not all(name in known for name in names):
            in_table = _from_table(source.table(), known, None, headers, notes)
            names = names if in_table is None else in_table
    return _respelled(names, known)


def parse_literal(text: str) -> Any:
    """JSON, or a list, set or dictionary as Python prints it."""
    try:
        return parse_json(text)
    except InputError as error:
        plain = re.sub(r"np\.\w++\(([^()]*+)\)", r"\1", text.strip())
        if re.fullmatch(r"\[[\d\s]++\]", plain):
            return plain[1:-1].split()  # as NumPy prints
        announce(_LITERAL_GROWTH * len(plain))
        try:
            return ast.literal_eval(plain if len(plain) < _MOST_LITERAL_CHARACTERS else "")
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            raise error from None


def names_in(items: Any) -> list[str]:
    """JSON has a list where Python had a tuple, such as a grid's vertex."""
    if isinstance(items, dict):
        items = selected(items, {})
    if not isinstance(items, list | tuple | set):
        raise InputError(f"expected a list of vertex names, not {brief(items)}")
    for item in items:
        if item is None or isinstance(item, bool | dict):
            raise InputError(f"expected a list of vertex names, but it holds {brief(item)}")
    return [str(_with_tuples(item)) for item in items]


def _with_tuples(item: Any, depth: int = 10) -> Any:
    return tuple(_with_tuples(part, depth - 1) for part in item) if isinstance(item, list) and depth else item


def _names_on(line: str, known: Collection[str]) -> list[str]:
    for whole in (line, line.strip()):
        if whole in known:
            return [whole]
    if line.lstrip().startswith("#"):
        return []
    line = re.sub(r"^\s*\[\d+\] ", "", line)  # as R prints
    if re.fullmatch(r"""(?:[\s,;]*+(?:"(?:[^"]|"")*+"|'[^']*+'))++[\s,;]*+""", line):
        return [
            two.replace('""', '"') or one
            for two, one in re.findall(r""""((?:[^"]|"")*+)"|'([^']*+)'""", line)
        ]
    names = [line.strip()]
    for mark in (",", ";", "\t", None):
        parts = {
            name: [*filter(None, map(str.strip, name.split(mark)))] for name in names if name not in known
        }
        parts = {
            name: cut for name, cut in parts.items() if mark == "," or any(part in known for part in cut)
        }
        names = [part for name in names for part in parts.get(name, [name])]
    return names


def _from_table(
    table: Table, known: Collection[str], column: Column | None, headers: str, notes: Notes
) -> list[str] | None:
    """The rows that a column of 0 and 1 marks, or else all. None if the text is no such table."""
    if table.header is None and len(table) and _starts_with_header(table, known, column, headers):
        if table.spaced and len(table.below(1).used_columns()) == 1 < len(table.filled(0)):
            notes.guess(f"took line {table.lines[0]}, {brief(' '.join(table.filled(0)))}, as a header")
        table = table.with_header(notes)
    used = table.used_columns()
    # A column of marks is empty if it marks nobody.
    used += [
        c
        for c in range(len(table.columns))
        if used and c not in used and re.fullmatch(headers, header_key(table.label(c)))
    ]
    if not used:
        return [] if table.header else None
    refuse_unsaved(*table.columns)
    hits = {c: sum(name in known for name in set(_respelled(table.columns[c], known))) for c in used}
    if len(used) > 1 and table.header and not table.header[used[0]] and hits[used[1]] >= hits[used[0]]:
        del hits[used[0]]  # the row numbers that pandas and R write
    key = max(hits, key=lambda c: (hits[c], is_id_header(table.label(c))))
    if column is not None and table.find(column, "--column") == key:
        return list(table.columns[key])
    marks = [c for c in hits if c != key and are_marks(table.columns[c])]
    if column is not None:
        marks = [table.find(column, "--column")]
    elif named := [c for c in marks if re.fullmatch(headers, header_key(table.label(c)))]:
        marks = named if len(named) == 1 and not {"plain", "fair"} & {*map(table.label, marks)} else marks
    if len(marks) > 1:
        raise InputError(
            f"the columns {listing([*map(table.label, marks)], 10)} each mark vertices with 0 and 1; "
            "keep one, or in verify choose it with --column"
        )
    if not marks:
        if table.header is None and not table.is_typed and len(hits) > 1:
            return None
        # A column that is headed like marks must hold nothing else.
        marks = [c for c in hits if c != key and re.fullmatch(headers, header_key(table.label(c)))][:1]
    if not marks:
        if len(hits) > 1:
            notes.guess(
                f"took every row of column {brief(table.label(key))}, since none marks rows with 0 and 1"
            )
        return list(filter(None, table.columns[key]))
    _refuse_other_pins(table.label(marks[0]) if column is None else "", headers)
    table.mention_unused([key, marks[0]], notes)
    values = list(map(mark_of, table.columns[marks[0]]))
    if None in values:
        r = values.index(None)
        raise InputError(f"line {table.lines[r]}: expected 0 or 1, not {brief(table.columns[marks[0]][r])}")
    if (
        column is None
        and len(table) < len(known)
        and not re.fullmatch(headers, header_key(table.label(marks[0])))
    ):
        raise InputError(
            f"column {brief(table.label(marks[0]))} may mark the chosen rows, or be a value of theirs; "
            "head it 'required', 'forbidden' or 'chosen', or remove it (verify also has --column)"
        )
    return [name for name, value in zip(table.columns[key], values, strict=True) if value]


def _refuse_other_pins(label: str, headers: str) -> None:
    """The marks of the forbidden vertices must not pass for those of the required, or for a solution."""
    for what in () if re.fullmatch(headers, header_key(label)) else _PIN_HEADERS:
        if re.fullmatch(_pin_headers(what), header_key(label)):
            raise InputError(
                f"column {brief(label)} marks the {what} vertices, which is not what the file was given for; "
                "if it is meant, head it 'chosen'"
            )


def _starts_with_header(table: Table, known: Collection[str], column: Column | None, headers: str) -> bool:
    row = table.row(0)
    if len(table.used_columns()) > 1:
        return not row[0] or not any(name in known for name in _respelled(row, known))
    cell = table.filled(0)[0]
    like_one = is_id_header(cell) or bool(re.fullmatch(f"{headers}|0", header_key(cell))) or cell == column
    return like_one and cell not in known and (cell != "0" or not any(map(str.isdigit, known)))


def _respelled(names: Iterable[str], known: Collection[str]) -> list[str]:
    """Without the apostrophe that keeps a cell from being a formula, and with 7 for 7.0."""

    def respell(name: str) -> str:
        bare = re.sub(r"^'|(?<=\d)\.0++$", "", name)
        if bare not in known and re.fullmatch(r"\d\.\d++e\+\d++", name):
            bare = loose(name)
        return bare if bare in known else name

    return [name if name in known else respell(name) for name in names]
