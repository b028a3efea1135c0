"""A Parquet file as a table of text, by way of pyarrow, which is an extra."""

import io
from typing import Any

from fairsuite.formats.io.limits import MAX_SHEET_CELLS, PARSED_BYTES, announce, check_size
from fairsuite.formats.tables.table import Table
from fairsuite.model.coloring import spell
from fairsuite.model.errors import InputError, brief


def parse_table(data: bytes) -> Table:
    try:
        from pyarrow import parquet
    except ImportError:
        raise InputError("reading Parquet takes pyarrow: pip install 'fairsuite[parquet]'") from None
    try:
        metadata = parquet.read_metadata(io.BytesIO(data))
        _check_sizes(metadata, len(data))
        # As a dictionary, a long text that is repeated is held once.
        texts = [metadata.schema.column(c).path for c in range(metadata.num_columns)]
        table = parquet.ParquetFile(io.BytesIO(data), read_dictionary=texts).read(use_threads=False)
        columns = [[cell for chunk in column.chunks for cell in _cells(chunk)] for column in table.columns]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # pyarrow has errors of many kinds
        raise InputError(f"cannot read it as Parquet: {brief(str(error))}") from None
    # pandas stores an index without a name last; in a CSV it is first, under an empty header.
    header = ["" if name.startswith("__index_level_") else name.strip() for name in table.column_names]
    order = sorted(range(len(header)), key=lambda c: bool(header[c]))
    return Table([columns[c] for c in order], range(1, len(table) + 1), [header[c] for c in order])


def _check_sizes(metadata: Any, packed_size: int) -> None:
    groups = list(map(metadata.row_group, range(metadata.num_row_groups)))
    chunks = [group.column(c) for group in groups for c in range(group.num_columns)]
    cells = max(metadata.num_rows, sum(chunk.num_values for chunk in chunks))
    announce(PARSED_BYTES * cells)
    if cells > MAX_SHEET_CELLS:
        raise InputError(f"it has over {MAX_SHEET_CELLS:,} cells, the limit")
    check_size(sum(chunk.total_uncompressed_size for chunk in chunks), packed_size)


def _cells(chunk: Any) -> list[str]:
    if hasattr(chunk, "dictionary"):
        values = _cells(chunk.dictionary)
        return ["" if i is None else values[i] for i in chunk.indices.to_pylist()]
    if str(chunk.type) == "float":
        chunk = chunk.cast("string")  # widened to a double, 0.1 would gain digits
    return [str(value) if type(value) is int else _text(value) for value in chunk.to_pylist()]


def _text(value: Any) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace").strip()
    if isinstance(value, dict):
        return str(value)
    return str(list(spell(value))) if isinstance(value, list) else "".join(spell(value)).strip()
