"""The rows that spreadsheets and people add to a table: totals, subtotals and footnotes."""

import re
from collections.abc import Collection

from fairsuite.formats.io.notes import Notes, counted
from fairsuite.formats.tables.table import Table
from fairsuite.model.errors import brief

_TOTAL = r"(?:grand ?|sub-? ?)?totals?|totale|totaal|sum|summe|somme|suma|gesamt\w*|合计|合計"
_SUMMARY = re.compile(
    rf"(?:.+ )?(?:{_TOTAL})(?:[ :(].*)?|σ|(?:all|count|mean|average|n ?= ?\d+):?", re.IGNORECASE
)
_LAST_ROWS = 5


def is_summary(cell: str) -> bool:
    return len(cell) < 80 and bool(_SUMMARY.fullmatch(cell))


def _sums_up(table: Table, key: int) -> bool:
    """Whether the last row has a number below a column of words, or the sum of a column of whole numbers."""
    for c, (*above, last) in enumerate(table.columns):
        if c == key or len(above) < 2 or not re.fullmatch("[0-9]{1,18}", last):
            continue
        if int(last) <= len(above) and all(above) and not any(cell[0].isdigit() for cell in above):
            return True
        is_word = not table.columns[key][-1].isdigit() and all(map(str.isdigit, table.columns[key][:-1]))
        if (
            is_word
            and all(re.fullmatch("[0-9]{1,18}", cell) for cell in above)
            and sum(map(int, above)) == int(last)
        ):
            return True
    return False


def without_totals(table: Table, vertices: Collection[str], key: int | None, notes: Notes) -> Table:
    """Without the rows that sum up others. A row whose cell in column `key` is among `vertices` stays.

    Without a key, only the last rows are looked at.
    """
    rows: Collection[int] = range(max(len(table) - _LAST_ROWS, 1), len(table))
    if key is not None:
        rows = [r for r, name in enumerate(table.columns[key]) if name not in vertices]
    found = {r for r in rows if is_summary(table.filled(r)[0] if any(table.row(r)) else "")}
    if key is not None and len(table) - 1 in rows and _sums_up(table, key):
        found.add(len(table) - 1)
    if found:
        first = min(found)
        notes.guess(
            f"skipped {counted(len(found), 'row')} of totals, such as line {table.lines[first]}, "
            f"{brief(' '.join(table.filled(first)))}; --match-ids exact keeps such rows"
        )
        return table.select([r not in found for r in range(len(table))])
    last = len(table) - 1
    if (
        key is not None
        and last in rows
        and table.lines[last] > table.lines[last - 1] + 1 > table.lines[0] + 1
    ):
        notes.guess(
            f"read line {table.lines[last]}, {brief(' '.join(table.filled(last)))}, as a vertex, though it "
            "stands apart like a footer; --match-ids exact confirms it"
        )
    return table
