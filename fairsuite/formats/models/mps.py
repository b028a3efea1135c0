"""Writing the MPS format, in columns that readers of the fixed and of the free kind both take."""

from typing import TextIO

from fairsuite.formats.models.linear import LinearProgram
from fairsuite.model.costs import Cost
from fairsuite.model.numbers import exact_text


def write_mps(program: LinearProgram, file: TextIO) -> None:
    columns = [[(program.goal, cost)] for cost in program.full_objective()]
    file.write(f"NAME          fair\nROWS\n N  {program.goal}\n")
    for i, (terms, _) in enumerate(program.rows, 1):
        file.write(f" G  r{i}\n")
        for j, coefficient in terms.items():
            columns[j].append((f"r{i}", coefficient))
    file.write("COLUMNS\n" + _marker("INTORG"))
    for j, column in enumerate(columns, 1):
        file.writelines(_card("", f"x{j}", row, coefficient) for row, coefficient in column)
    file.write(_marker("INTEND") + "RHS\n")
    file.writelines(_card("", "rhs", f"r{i}", bound) for i, (_, bound) in enumerate(program.rows, 1))
    file.write("BOUNDS\n")
    file.writelines(_card("UP", "bound", f"x{j}", upper) for j, upper in enumerate(program.upper, 1))
    file.write("ENDATA\n")


def _card(kind: str, first: str, second: str, value: Cost) -> str:
    return f" {kind:2} {first:8}  {second:8}  {exact_text(value):>12}\n"


def _marker(name: str) -> str:
    return f"    MARKER    'MARKER'                 '{name}'\n"
