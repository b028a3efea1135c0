"""The rows of totals that spreadsheets and people add to a table. A name alone never makes a row one."""

import math
import re
from collections.abc import Iterable, Sequence

from fairsuite.formats.tables.table import Table
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.spelling import NUMBER, looks_missing
from fairsuite.model.errors import brief

_TOTAL = r"(?:grand ?|sub-? ?)?totals?"
_OTHER_WORDS = r"totale|totaal|sum|summe|somme|suma|gesamt\w*|合计|合計|σ|all|count|mean|average|n ?= ?\d+"
_MOST_ROWS_OF_TOTALS = 100


def is_summary(cell: str) -> bool:
    """Whether a cell is called what totals are."""
    pattern = rf"(?:.+ )?{_TOTAL}(?:[ :(].*)?|(?:{_OTHER_WORDS})(?: ?[:(].*| of .*)?"
    return len(cell) < 80 and bool(re.fullmatch(pattern, cell, re.IGNORECASE))


def adds_up(total: str, cells: Sequence[str]) -> bool:
    """Whether a cell is the sum or the mean of some numbers, or the count of some words."""
    filled = list(filter(None, cells))
    if not (values := _values(total)) or not filled:
        return False
    if not any(map(_values, filled[:100])):
        return len(filled) in values
    numbers = [_values(cell) for cell in filled if not looks_missing(cell)]
    for style, value in enumerate(values if all(numbers) else ()):
        whole = sum(number[style] for number in numbers)
        is_mean = not value.is_integer() and math.isclose(value, whole / len(numbers), abs_tol=0.05)
        if len(numbers) > 1 and (is_mean or math.isclose(value, whole, rel_tol=1e-6)):
            return True
    return False


def _values(cell: str) -> tuple[float, ...]:
    """What a number is with a decimal point, and with a decimal comma."""
    if not (found := re.fullmatch(r"[$€£]? ?(-?\d[\d.,]{0,30})(?: ?[%€])?", cell, re.ASCII)):
        return ()
    texts = found[1].replace(",", ""), found[1].replace(".", "").replace(",", ".")
    return tuple(float(text) if NUMBER.fullmatch(text) else math.nan for text in texts)


def without_totals(table: Table, suspects: Iterable[int], key: int, notes: Notes) -> Table:
    """Without those of the `suspects` whose numbers sum up other rows. Column `key` has the rows' names."""
    names = table.columns[key]
    rows = list(suspects)
    called = [r for r in rows if is_summary(names[r] or "".join(table.filled(r)[:1]))][:_MOST_ROWS_OF_TOTALS]
    called = [r for r in called if len(cells := table.filled(r)) < 2 or any(map(_values, cells))]
    others = table.select([r not in called for r in range(len(table))]).columns if called else ()
    found = {
        r
        for above, r in zip([-1, *called], called, strict=False)
        if not names[r]
        or _sums_up(table, r, key, others)
        or _sums_up(table, r, key, [column[above + 1 : r] for column in table.columns])
    }
    last = len(table) - 1
    if last in rows[-1:] and last > 1 and last not in called:
        # Small numbers often add up by chance, so a sum counts only if the row has no id like the others.
        is_odd = not names[last] or names[last - 1].isdigit() > names[last].isdigit()
        sums_up = _sums_up(
            table, last, key, [c[:last] if is_odd or not _values(c[0]) else () for c in table.columns]
        )
        if sums_up and not names[last]:
            found.add(last)
        elif (sums_up and last > 2) or table.lines[last] > table.lines[last - 1] + 1 > table.lines[0] + 1:
            called.append(last)
    for r in [r for r in called if r not in found][:1]:
        notes.guess(
            f"kept line {table.lines[r]}, {brief(' '.join(table.filled(r)))}, though it may be a total or a "
            "footer; --match-ids exact confirms it"
        )
    if not found:
        return table
    notes.guess(
        f"skipped {counted(len(found), 'row')} of totals, such as line {table.lines[min(found)]}, "
        f"{brief(' '.join(table.filled(min(found))))}; --match-ids exact keeps such rows"
    )
    return table.select([r not in found for r in range(len(table))])


def _sums_up(table: Table, r: int, key: int, columns: Sequence[Sequence[str]]) -> bool:
    cells = [(c, cell) for c, cell in enumerate(table.row(r)) if c != key and (c or not table.is_counter(0))]
    return any(adds_up(cell, columns[c]) for c, cell in cells)
