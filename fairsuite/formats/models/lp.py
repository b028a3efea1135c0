"""Writing the CPLEX LP format."""

from collections.abc import Iterable
from typing import TextIO

from fairsuite.formats.models.linear import LinearProgram
from fairsuite.model.costs import Cost
from fairsuite.model.numbers import exact_text

_WORDS_A_LINE = 8  # some readers stop at 255 characters


def write_lp(program: LinearProgram, file: TextIO) -> None:
    variables = range(len(program.upper))
    file.write(f"Minimize\n {program.goal}: {_sum(enumerate(program.full_objective()))}\nSubject To\n")
    for i, (terms, bound) in enumerate(program.rows, 1):
        file.write(f" r{i}: {_sum(terms.items())} >= {bound}\n")
    file.write("Bounds\n")
    file.writelines(f" 0 <= x{j} <= {upper}\n" for j, upper in enumerate(program.upper, 1))
    file.write(f"General\n {_wrapped([f'x{j + 1}' for j in variables])}\nEnd\n")


def _sum(terms: Iterable[tuple[int, Cost]]) -> str:
    return _wrapped([f"{'-' if a < 0 else '+'} {exact_text(max(a, -a))} x{j + 1}" for j, a in terms])


def _wrapped(words: list[str]) -> str:
    return "\n  ".join(" ".join(words[i : i + _WORDS_A_LINE]) for i in range(0, len(words), _WORDS_A_LINE))
