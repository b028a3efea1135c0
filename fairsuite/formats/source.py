"""A file that has been opened, as text or as a table, whichever its reader needs."""

from pathlib import PurePath
from typing import TYPE_CHECKING

from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.io.notes import Notes
from fairsuite.formats.io.text import decode, read_bytes
from fairsuite.formats.options import Column
from fairsuite.model.errors import InputError

if TYPE_CHECKING:
    from fairsuite.formats.tables.table import Rows, Table


class Source:
    """`text` is the content, unless the file is a workbook. `extension` is that before any ".gz"."""

    def __init__(
        self,
        path: PathLike,
        encoding: str | None,
        delimiter: str | None,
        sheet: Column | None,
        prefix: str,
        notes: Notes,
    ) -> None:
        """`prefix` is how this file's options begin, for messages."""
        data = read_bytes(path)
        self._delimiter, self._sheet, self._prefix, self._notes = delimiter, sheet, prefix, notes
        self.workbook = data if data.startswith(b"PK\x03\x04") else None
        self.text = "" if self.workbook else decode(data, encoding, notes)
        suffixes = [s for s in PurePath(str(path).lower()).suffixes if s not in (".gz", ".bz2", ".xz")]
        self.extension = suffixes[-1] if suffixes else ""
        self._table: Table | None = None
        if self.workbook and delimiter is not None:
            raise InputError(f"{prefix}delimiter is for text files, but this is a workbook")
        if not self.workbook and sheet is not None:
            raise InputError(f"{prefix}sheet is for xlsx workbooks, but this is a text file")
        if not self.workbook and (not self.text or self.text.isspace()):
            raise InputError("the file is empty")

    def rows(self) -> "Rows":
        if self.workbook:
            from fairsuite.formats.tables.xlsx import parse_rows as parse_sheet

            return parse_sheet(self.workbook, self._sheet, f"{self._prefix}sheet", self._notes)
        from fairsuite.formats.tables.delimited import parse_rows

        return parse_rows(self.text, self._delimiter, self._notes)

    def table(self) -> "Table":
        from fairsuite.formats.tables.delimited import parse_table
        from fairsuite.formats.tables.table import Table

        if self._table is None and self.workbook:
            self._table = Table.from_rows(self.rows())
        elif self._table is None:
            self._table = parse_table(self.text, self._delimiter, self._notes)
        return self._table
