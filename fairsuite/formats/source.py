"""A file that has been opened, as text or as a table, whichever its reader needs."""

import os
from typing import TYPE_CHECKING

from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.io.text import decode, read_file
from fairsuite.formats.options import Column
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.errors import InputError

if TYPE_CHECKING:
    from fairsuite.formats.tables.table import Rows, Table


class Source:
    """`text` is the content, unless that is `packed` in a workbook or a Parquet file.

    `extension` is that of the file, or of the archive's member, before any ".gz".
    """

    def __init__(
        self,
        path: PathLike,
        encoding: str | None,
        delimiter: str | None,
        sheet: Column | None,
        prefix: str,
        notes: Notes,
        may_be_empty: bool = False,
    ) -> None:
        """`prefix` is how this file's options begin, for messages."""
        data, name = read_file(path, notes)
        self.size = len(data)
        self._delimiter = delimiter
        self._sheet = sheet
        self._prefix = prefix
        self._notes = notes
        self._is_workbook = data.startswith(b"PK\x03\x04")
        self.packed = data if self._is_workbook or (data.startswith(b"PAR1") and b"\0" in data) else None
        self.text = "" if self.packed else decode(data, encoding, notes)
        for suffix in (".gz", ".bz2", ".xz"):
            name = name.lower().removesuffix(suffix)
        self.extension = os.path.splitext(name)[1]  # noqa: PTH122
        self._table: Table | None = None
        if self.packed and delimiter is not None:
            raise InputError(f"{prefix}delimiter is for text files, but this is a workbook or Parquet")
        if not self._is_workbook and sheet is not None:
            raise InputError(f"{prefix}sheet is for xlsx workbooks, but this is none")
        if not self.packed and not may_be_empty and (not self.text or self.text.isspace()):
            raise InputError("the file is empty")

    def rows(self) -> "Rows":
        if self.packed and self._is_workbook:
            from fairsuite.formats.tables.xlsx import parse_rows as parse_sheet

            return parse_sheet(self.packed, self._sheet, f"{self._prefix}sheet", self._notes)
        if self.packed:
            raise InputError("a Parquet file has columns, so it cannot have a line per vertex or group")
        from fairsuite.formats.tables.delimited import parse_rows

        return parse_rows(self.text, self._delimiter, self._notes)

    def table(self) -> "Table":
        if self._table is None:
            self._table = self._parse_table()
        return self._table

    def _parse_table(self) -> "Table":
        if self._is_workbook:
            from fairsuite.formats.tables.table import Table

            return Table.from_rows(self.rows(), None)
        if self.packed:
            from fairsuite.formats.tables.parquet import parse_table as parse_parquet

            return parse_parquet(self.packed)
        from fairsuite.formats.tables.delimited import parse_table

        return parse_table(self.text, self._delimiter, self._notes)
