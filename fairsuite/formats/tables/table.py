"""A table of text cells, from a delimited file or a spreadsheet: its title, its header and its columns."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, islice, zip_longest
from operator import not_
from typing import NamedTuple

from fairsuite.formats.io.limits import MAX_CELLS
from fairsuite.formats.io.positions import NumberedColumn, number_in_order
from fairsuite.formats.options import Column
from fairsuite.model.assembly.columns import DecimalPoint
from fairsuite.model.assembly.headers import is_id_header, matches, named_ends
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.spelling import NUMBER
from fairsuite.model.errors import InputError, brief, listing, suggestion

# Followed by its address, this is the text of a formula's cell if the workbook stores no value for it.
UNSAVED = "#FORMULA!"
# A line of dashes, as databases and Markdown draw one below a header.
RULE = r"""[ \t"|+:,;]*+[-=_─]{2}[-=_─┼ \t"|+:,;]*+"""

_TITLE_ROWS = 10


class Rows(NamedTuple):
    """Cells as they were found, and the line on which each row starts."""

    cells: list[list[str]]
    lines: Sequence[int]
    # Whether a workbook holds something like 1.250 as text, which a person may have typed.
    has_typed_points: bool = False


@dataclass
class Table:
    """Columns of equal length, with trimmed cells and no blank row. Short rows are filled with ""."""

    columns: Sequence[Sequence[str]]
    lines: Sequence[int]
    header: list[str] | None = None
    # None if the cells were not text, as in a workbook or a frame.
    delimiter: str | None = None
    # The cells of the comment just above the first row, where some publishers put the header.
    comment: list[str] = field(default_factory=list)
    # How many cells, empty ones too, each of the first lines had.
    widths: dict[int, int] = field(default_factory=dict)
    has_typed_points: bool = False

    @property
    def spaced(self) -> bool:
        """Whether mere spaces part the cells, so that a title or a name may have been split."""
        return self.delimiter == " "

    @property
    def is_typed(self) -> bool:
        return self.delimiter is None

    @classmethod
    def from_rows(cls, rows: Rows, delimiter: str | None) -> "Table":
        cells = list(filter(None, rows.cells))
        lines = list(compress(rows.lines, rows.cells))
        size = len(cells) * max(map(len, cells), default=0)
        if size > min(MAX_CELLS, 10_000_000 + 10 * sum(map(len, cells))):
            longest = max(range(len(cells)), key=lambda r: len(cells[r]))
            raise InputError(
                f"too large for a table: line {lines[longest]} has {len(cells[longest]):,} cells"
            )
        columns = [list(map(str.strip, column)) for column in zip_longest(*cells, fillvalue="")]
        widths = dict(zip(lines, map(len, cells[: 3 * _TITLE_ROWS]), strict=False)) if delimiter else {}
        return cls(
            columns, lines, None, delimiter, widths=widths, has_typed_points=rows.has_typed_points
        ).without_blank_rows()

    def __len__(self) -> int:
        return len(self.lines)

    def row(self, r: int) -> list[str]:
        return [column[r] for column in self.columns]

    def filled(self, r: int) -> list[str]:
        return list(filter(None, self.row(r)))

    def recurs(self, cell: str, columns: Iterable[int]) -> bool:
        """Whether a cell stands below the first row, in one of these columns."""
        return any(cell in islice(self.columns[c], 1, None) for c in columns)

    def numbered(self, one: int, other: int) -> tuple[list[str], Sequence[int], Sequence[int]]:
        """The distinct cells of two columns, row by row, and each column as positions among them."""
        first = self.columns[one]
        second = self.columns[other]
        if isinstance(first, NumberedColumn) and isinstance(second, NumberedColumn) and one < other:
            return first.names, first.positions, second.positions
        in_turn = [""] * (2 * len(self))
        in_turn[::2] = first
        in_turn[1::2] = second
        names, positions = number_in_order(in_turn)
        return names, positions[::2], positions[1::2]

    def used_columns(self) -> list[int]:
        return [c for c, column in enumerate(self.columns) if any(column)]

    def select(self, keep: Sequence[object]) -> "Table":
        columns = [list(compress(column, keep)) for column in self.columns]
        return replace(self, columns=columns, lines=list(compress(self.lines, keep)))

    def without_blank_rows(self) -> "Table":
        if any(map(all, self.columns)):
            return self
        return self.select(list(map(any, zip(*self.columns, strict=True))))

    def below(self, r: int) -> "Table":
        """Without the first `r` rows, and without the columns at the end that only they filled."""
        columns = [column[r:] for column in self.columns] if r else list(self.columns)
        while len(columns) > 2 and not any(columns[-1]):
            columns.pop()
        return replace(self, columns=columns, lines=self.lines[r:])

    def without_title(self, is_header: Callable[[list[str]], bool], notes: Notes) -> "Table":
        """Without the lines above the table proper. `is_header` knows a header when it sees one."""
        rows = [self.filled(r) for r in range(min(len(self), 3 * _TITLE_ROWS))]
        for r, cells in enumerate(rows[:_TITLE_ROWS]):
            if (len(cells) > 1 or (not r and self.has_short_header())) and is_header(self.row(r)):
                apart = self.lines[r] > self.lines[r - 1] + 1
                if r and (apart or all(len(above) != len(cells) for above in rows[:r])):
                    notes.tell(
                        f"skipped the title above line {self.lines[r]}, {listing([*map(' '.join, rows[:r])])}"
                    )
                    return self.below(r)
                if not r and not (self.spaced and len(cells) > max(map(len, rows[1:]), default=len(cells))):
                    return self.below(0)
        usual = Counter(map(len, reversed(rows))).most_common(1)[0][0] if rows else 0
        r = 0
        while r < min(len(rows) - 1, _TITLE_ROWS) and self._is_title(r, rows, usual):
            notes.guess(f"skipped line {self.lines[r]}, {brief(' '.join(rows[r]))}, as a title")
            r += 1
        return self.below(r)

    def _is_title(self, r: int, rows: list[list[str]], usual: int) -> bool:
        cells = rows[r]
        if usual < 2 or len(cells) == usual or NUMBER.fullmatch(cells[0]):
            return False
        apart = self.lines[r + 1] > self.lines[r] + 1
        if any(cells[0] in column[r + 1 :] for column in self.columns[:2]):
            return False
        if len(cells) == 1:
            return apart or not cells[0].isalnum() or bool(NUMBER.fullmatch(rows[-1][0]))
        return self.spaced and (apart or bool(NUMBER.fullmatch(rows[-1][0]))) and len(cells) != usual - 1

    def with_known_header(
        self, header: bool | None, is_header: Callable[[list[str]], bool], is_named: bool, notes: Notes
    ) -> "Table":
        """Without its title, and with the header that the user states or that `is_header` knows in a comment.

        `is_named` says that the user has named columns, so that a header must be somewhere.
        """
        if self.header is not None:
            return self
        table = self.without_title(is_header if header is not False else lambda row: False, notes)
        if not len(table) or header is False:
            return table
        is_plain = len(table.comment) == len(table.columns) and (
            is_named or not any(map(NUMBER.fullmatch, table.comment))
        )
        if is_plain and is_header(table.comment) and not is_header(table.row(0)):
            return replace(table, header=table.comment)
        return table.with_header(notes) if header else table

    def with_header(self, notes: Notes) -> "Table":
        """With the first row as the header. Its repeats, as in files that were joined, are dropped."""
        if not len(self):
            return self
        header = self.row(0)
        body = replace(self, columns=[column[1:] for column in self.columns], lines=self.lines[1:])
        if header[0] in body.columns[0] and header[-1] in body.columns[-1]:
            keep = [list(row) != header for row in zip(*body.columns, strict=True)]
            notes.unused_names("repeated header on line", [*compress(body.lines, map(not_, keep))])
            body = body.select(keep)
        if not header[-1] and all(header[:-1]) and len(body) and any(body.columns[-1]):
            header = body._placed(header, self.has_short_header(), notes)
        return replace(body, header=header)

    def has_short_header(self) -> bool:
        widths = [self.widths[line] for line in self.lines[: 3 * _TITLE_ROWS] if line in self.widths]
        return len(widths) > 1 and set(widths[1:]) == {widths[0] + 1}

    def _placed(self, header: list[str], is_short: bool, notes: Notes) -> list[str]:
        """A header that lacks a cell. R leaves out the first, above the rows' names, and people the last."""
        first = self.columns[0]
        shifted = ["", *header[:-1]]
        counter = self.is_counter(0) and all(self.columns[-1])
        if not (is_short or counter) or header[0].isdigit():
            return header
        starts_with_id = is_id_header(header[0]) or (named_ends(header) or (1,))[0] == 0
        is_weight = starts_with_id and self.is_numeric(-1) and not all(map(str.isdigit, self.columns[-1]))
        by_r = len(set(first)) == len(first) and not is_weight
        by_r = by_r and (not starts_with_id or all(re.fullmatch(r"[\d.]+", name) for name in first))
        fact = "the header is one cell short, so "
        fact += "the first column holds R's row names" if by_r else "the last column has no name"
        if by_r and counter and not self.is_numeric(1):
            notes.tell(fact)
        else:
            notes.guess(f"{fact}, and {brief(header[0])} is the column with {brief(self.columns[by_r][0])}")
        return shifted if by_r else header

    def is_counter(self, c: int) -> bool:
        """Whether a column just numbers the rows."""
        column = self.columns[c]
        if column[:1] not in (["0"], ["1"]):
            return False
        return all(cell == str(number) for number, cell in enumerate(column, int(column[0])))

    def is_numeric(self, c: int, start: int = 0) -> bool:
        """Whether the first cells of a column, from row `start` on, are numbers."""
        sample = list(filter(None, self.columns[c][start : start + 1000]))
        return bool(sample) and all(map(NUMBER.fullmatch, sample))

    def find(self, wanted: Column, option: str) -> int:
        """The position of the column with this header or, failing that, this number, counted from 1."""
        if isinstance(wanted, str) and (found := matches(wanted, self.header or ())):
            if len(found) > 1:
                numbers = " and ".join(str(c + 1) for c in found)
                raise InputError(f"columns {numbers} are all named {brief(wanted)}; give {option} a number")
            return found[0]
        if not is_name(wanted) and 1 <= int(wanted) <= len(self.columns):
            return int(wanted) - 1
        hint = suggestion(wanted, self.header or ())
        raise InputError(f"{option}: there is no column {brief(wanted)}; {self.describe_columns()}{hint}")

    def describe_columns(self) -> str:
        if self.header is not None:
            return f"the columns are {listing(self.header)}"
        first = f", and the first row is {listing(self.row(0), 10)}" if len(self) else ""
        return f"the columns have no header, so they go by the numbers 1 to {len(self.columns)}{first}"

    def label(self, c: int) -> str:
        """A column's header, or its number if it has none."""
        return self.header[c] if self.header and self.header[c] else str(c + 1)

    def has_name(self, c: int) -> bool:
        return bool(self.header and self.header[c])

    def mention_unused(self, used: Collection[int | None], notes: Notes) -> None:
        unused = [
            c for c, cells in enumerate(self.columns) if c not in used and (self.has_name(c) or any(cells))
        ]
        notes.unused_names("column", list(map(self.label, unused)))

    def decimal_point(self) -> DecimalPoint:
        """Where commas part the cells, or a program wrote the number, a point is a decimal point."""
        if self.delimiter in (";", "\t", "|"):
            return "unsure"
        return "sure" if self.is_typed and not self.has_typed_points else "likely"

    def check_no_overflow(self) -> None:
        """A row longer than the header has a delimiter inside a cell, which shifts the cells after it."""
        if self.header is None or self.header[-1]:
            return
        width = max((c + 1 for c, cell in enumerate(self.header) if cell), default=0)
        for column in self.columns[width:]:
            if any(column) and not all(column):
                r = next(r for r, cell in enumerate(column) if cell)
                raise InputError(
                    f"line {self.lines[r]} has more cells than the header: {listing(self.filled(r), 10)}; "
                    "put a cell that holds the delimiter in double quotes"
                )


def is_name(column: Column) -> bool:
    return not re.fullmatch(r"\s*[0-9]{1,9}\s*", str(column))


def names_among(columns: Sequence[Column | None]) -> list[str]:
    return [str(column) for column in columns if column is not None and is_name(column)]


def check_names(names: Collection[str]) -> None:
    """Refuse what a damaged file makes of the names of vertices."""
    refuse_unsaved(names)
    if "\n" in "".join(names):
        broken = next(name for name in names if "\n" in name)
        raise InputError(
            f"the name {brief(broken)} runs over several lines; look for a stray double quote, or, if these "
            "are several ends of edges, use --split-ends newline"
        )


def refuse_unsaved(*columns: Collection[str]) -> None:
    for text in map("\n".join, columns):
        if found := UNSAVED in text and re.search(f"{UNSAVED}(.*)", text):
            raise InputError(
                f"cell {found[1]} holds a formula whose value was never stored; open the workbook in a "
                "spreadsheet program and save it, or replace the formulas by their values"
            )
