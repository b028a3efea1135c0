"""A line for each group, such as SNAP's circles and communities: its name, if any, and then its members."""

from collections.abc import Collection

from fairsuite.formats.tables.table import Rows, Table
from fairsuite.model.errors import InputError


def parse(rows: Rows, named: bool) -> tuple[list[str], list[str]]:
    """A vertex and its group for each membership. A group without a name is called by its line's number."""
    ids: list[str] = []
    groups: list[str] = []
    for row, line in zip(rows.cells, rows.lines, strict=True):
        if not (cells := list(filter(None, (cell.strip().rstrip(",") for cell in row)))):
            continue
        name = str(line)
        if named:
            name, cells = _name_and_members(cells)
        ids += cells
        groups += [name] * len(cells)
    if not ids:
        raise InputError("no line has a group with members")
    return ids, groups


def _name_and_members(cells: list[str]) -> tuple[str, list[str]]:
    name, colon, first = cells[0].partition(": ")  # as in "staff: ann, bo"
    return (name, [first.strip(), *cells[1:]]) if colon else (name.removesuffix(":"), cells[1:])


def is_likely(table: Table, vertices: Collection[str]) -> bool:
    """Whether no line starts with a vertex, while the rest of the lines are mostly vertices."""
    if len(table.columns) < 3 or not len(table) or any(map(vertices.__contains__, table.columns[0])):
        return False
    members = [cell for column in table.columns[1:] for cell in column if cell]
    spread = sum(any(map(vertices.__contains__, column)) for column in table.columns) > 1
    first_is_header = not any(map(vertices.__contains__, table.row(0)))
    return spread and not first_is_header and 2 * sum(map(vertices.__contains__, members)) > len(members)
