"""Writing the strict OPB format of the pseudo-Boolean competition of 2024. Every variable must be 0 or 1."""

from collections.abc import Iterable
from typing import TextIO

from fairsuite.formats.models.linear import LinearProgram


def write_opb(program: LinearProgram, file: TextIO) -> None:
    """The objective's numbers must be whole."""
    objective = [(j, int(cost)) for j, cost in enumerate(program.objective) if cost]
    sums = [sum(map(abs, terms.values())) + abs(bound) for terms, bound in program.rows]
    bits = max(sum(cost for _, cost in objective), *sums, 1).bit_length()
    file.write(
        f"* #variable= {len(program.upper)} #constraint= {len(program.rows)} #equal= 0 intsize= {bits}\n"
    )
    if objective:
        file.write(f"min: {_sum(objective)} ;\n")
    file.writelines(f"{_sum(terms.items())} >= {bound} ;\n" for terms, bound in program.rows)


def _sum(terms: Iterable[tuple[int, int]]) -> str:
    return " ".join(f"{a:+} x{j + 1}" for j, a in terms)
