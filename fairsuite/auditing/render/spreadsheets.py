"""A table as CSV or xlsx, in which text stays text and is never run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from fairsuite.auditing.render.columns import Cell
from fairsuite.auditing.render.result_table import inert
from fairsuite.model.errors import InputError

_NEGATIVE_NUMBER = re.compile(r"-[0-9][0-9.,]*")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_MOST_ROWS = 2**20
_MOST_COLUMNS = 2**14
_LONGEST_CELL = 2**15 - 1


def as_csv(rows: Iterable[Sequence[Cell]]) -> bytes:
    table = io.StringIO()
    writer = csv.writer(table, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    # Without the mark, Excel reads the file in a local code page.
    return table.getvalue().encode("ascii" if table.getvalue().isascii() else "utf-8-sig", "backslashreplace")


def _inert(text: str) -> str:
    return text if _NEGATIVE_NUMBER.fullmatch(text) else inert(text)


def as_xlsx(rows: Sequence[Sequence[Cell]]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    if len(rows) > _MOST_ROWS or len(rows[0]) > _MOST_COLUMNS:
        raise InputError(
            f"a sheet holds at most {_MOST_ROWS:,} rows and {_MOST_COLUMNS:,} columns; write a .csv file"
        )
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("fairsuite")
    sheet.freeze_panes = "A2"

    def text_cell(text: str) -> object:
        text = _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], text)
        cell = WriteOnlyCell(sheet, text if len(text) <= _LONGEST_CELL else text[: _LONGEST_CELL - 1] + "…")
        cell.data_type = "s"  # openpyxl takes "=..." for a formula, and "#N/A" for an error
        return cell

    for row in rows:
        sheet.append([(text_cell(cell) if cell else None) if isinstance(cell, str) else cell for cell in row])
    book.save(data := io.BytesIO())
    return data.getvalue()


def as_numbers(column: Sequence[str]) -> Sequence[Cell]:
    """A column of text as numbers, if each would be written as it was read; "007" and "1.50" would not."""
    try:
        numbers = [(float(cell) if "." in cell else int(cell)) if cell else None for cell in column]
    except ValueError:
        return column
    same = all(
        not cell or (str(k) == cell and len(cell) <= 15) for cell, k in zip(column, numbers, strict=True)
    )
    return numbers if same else column
