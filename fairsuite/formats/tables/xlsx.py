"""A sheet of an Excel workbook as rows of text, by way of openpyxl."""

import datetime
import io
import re
import warnings
import zipfile
from itertools import repeat
from typing import Any

from fairsuite.formats.io.limits import MAX_SHEET_CELLS, PARSED_BYTES, announce, check_size
from fairsuite.formats.options import Column
from fairsuite.formats.tables.table import RULE, UNSAVED, Rows, is_name
from fairsuite.model.assembly.headers import matches, named_ends
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.errors import InputError, brief, listing

_EXCEL_ROWS = 2**20
_EXCEL_DIGITS = 15
_POINT = re.compile(r"\d\.\d{3}\b")
# OOXML writes a control character, such as the return in a line break, as _x000D_.
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f])_")


def parse_rows(data: bytes, sheet: Column | None, option: str, notes: Notes) -> Rows:
    import openpyxl

    try:
        has_formulas = _check_archive(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            chosen = _choose(book.worksheets, sheet, option, notes)
            notes.unused_names("sheet", [other.title for other in book.worksheets if other is not chosen])
            formulas = None
            if has_formulas:
                formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
            return _rows(chosen, formulas and formulas[chosen.title], notes)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zipfile or openpyxl
        raise InputError(f"cannot read it as an xlsx workbook: {brief(str(error))}") from None


def _check_archive(data: bytes) -> bool:
    """Refuse what would fill the memory, and say whether there may be a formula."""
    has_formulas = False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), len(data))
        for member in archive.infolist():
            content = archive.read(member) if member.filename.endswith((".xml", ".rels")) else b""
            if b"<!DOCTYPE" in content:
                raise InputError("the workbook declares XML entities, which can hide a huge text")
            has_formulas = has_formulas or bool(re.search(rb"[<:]f[ >/]", content))
    return has_formulas


def _choose(sheets: list[Any], wanted: Column | None, option: str, notes: Notes) -> Any:
    titles = [sheet.title for sheet in sheets]
    if wanted is not None:
        if isinstance(wanted, str) and (found := matches(wanted, titles)):
            return sheets[found[0]]
        if not is_name(wanted) and 1 <= int(wanted) <= len(sheets):
            return sheets[int(wanted) - 1]
        raise InputError(f"{option}: there is no sheet {brief(wanted)}; the sheets are {listing(titles)}")
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    tops = {sheet.title: _first_rows(sheet) for sheet in visible}
    # A cover or a page of notes has one column, and so cannot be the table.
    tables = [sheet for sheet in visible if tops[sheet.title]] or visible[:1]
    # A sheet whose header names two ends comes first for INPUT, and last for the table of groups.
    tables.sort(key=lambda sheet: any(map(named_ends, tops[sheet.title][:3])) != (option == "--sheet"))
    if len(tables) > 1:
        others = listing([sheet.title for sheet in tables[1:]])
        notes.guess(f"read the sheet {brief(tables[0].title)}, and not {others}; {option} chooses")
    elif len(sheets) > 1:
        notes.tell(f"read the sheet {brief(tables[0].title)}")
    return tables[0]


def _first_rows(sheet: Any) -> list[list[str]]:
    """Those of the first rows that have two cells or more."""
    sheet.reset_dimensions()
    rows = (
        [str(cell) for cell in row if cell is not None]
        for row in sheet.iter_rows(max_row=50, values_only=True)
    )
    return [row for row in rows if len(row) > 1]


def _rows(sheet: Any, formulas: Any, notes: Notes) -> Rows:
    sheet.reset_dimensions()  # the size that a sheet states is often wrong
    cells: list[list[str]] = []
    size = 0
    has_typed_points = False
    results: set[str] = set()
    if formulas is not None:
        formulas.reset_dimensions()
    for row, as_written in zip(
        sheet.iter_rows(), formulas.iter_rows() if formulas else repeat(()), strict=False
    ):
        size += len(row)
        announce(PARSED_BYTES * (size + len(cells)))
        if len(cells) == _EXCEL_ROWS or size > MAX_SHEET_CELLS:
            raise InputError(
                f"the sheet has over {_EXCEL_ROWS:,} rows or {MAX_SHEET_CELLS:,} cells, the limit"
            )
        cells.append(list(map(_text, row)))
        has_typed_points = has_typed_points or any(
            cell.data_type != "n" and _POINT.search(text) for cell, text in zip(row, cells[-1], strict=True)
        )
        if len(cells) < 10 and re.fullmatch(RULE, "".join(cells[-1])):
            notes.unused(f"the dashes in row {len(cells)}")
            cells[-1] = []
            continue
        for c in (c for c, cell in enumerate(as_written) if cell.data_type == "f"):
            if row[c].value is None and row[c].data_type != "str":
                cells[-1][c] = UNSAVED + as_written[c].coordinate
            results.add(cells[-1][c])
    if results == {"0"}:
        notes.guess(
            "every formula has the value 0, as if it was never calculated; save it in a spreadsheet program"
        )
    return Rows(cells, range(1, len(cells) + 1), has_typed_points)


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and abs(value) >= 10**_EXCEL_DIGITS:
        # Excel has lost such a number's last digits. In this form, it is refused as an id.
        rounded = isinstance(value, float) or not str(value)[_EXCEL_DIGITS:].strip("0")
        return f"{value:.{_EXCEL_DIGITS - 1}E}" if rounded else str(value)
    if isinstance(value, int | float) and value == int(value):
        shown = cell.number_format or ""  # the format 000 shows 7 as 007
        return str(int(value)).zfill(len(shown) if not shown.strip("0") else 0)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), str(value))
    return re.sub(r"\r+\n?", "\n", text).replace("\xa0", " ").replace("\0", "")
