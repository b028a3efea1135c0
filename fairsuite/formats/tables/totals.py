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


def without_totals(table: Table, vertices: Collection[str], key: int | None, notes: Notes) -> Table:
    """Without the rows that sum up others. A row whose cell in column `key` is among `vertices` stays.

    Without a key, only the last rows are looked at.
    """
    rows: Collection[int] = range(max(len(table) - _LAST_ROWS, 1), len(table))
    if key is not None:
        rows = [r for r, name in enumerate(table.columns[key]) if r and name not in vertices]
    found = {r for r in rows if is_summary(table.filled(r)[0] if any(table.row(r)) else "")}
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
