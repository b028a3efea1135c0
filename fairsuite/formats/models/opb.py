"""Writing the strict OPB format of the pseudo-Boolean competitions. Every variable must be 0 or 1."""

from collections.abc import Iterable
from typing import TextIO

from fairsuite.formats.models.linear import LinearProgram


def write_opb(program: LinearProgram, file: TextIO) -> None:
    file.write(f"* #variable= {len(program.upper)} #constraint= {len(program.rows)}\n")
    if program.minimized:
        file.write(f"min: {_sum((j, 1) for j in range(program.minimized))} ;\n")
    file.writelines(f"{_sum(terms.items())} >= {bound} ;\n" for terms, bound in program.rows)


def _sum(terms: Iterable[tuple[int, int]]) -> str:
    return " ".join(f"{a:+} x{j + 1}" for j, a in terms)
