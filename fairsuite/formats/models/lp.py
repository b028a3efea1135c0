"""Writing the CPLEX LP format."""

from collections.abc import Iterable
from typing import TextIO

from fairsuite.formats.models.linear import LinearProgram

_WORDS_A_LINE = 8  # some readers stop at 255 characters


def write_lp(program: LinearProgram, file: TextIO) -> None:
    variables = range(len(program.upper))
    # A variable that is in no row is unknown to some readers, unless the objective names it.
    file.write(f"Minimize\n size: {_sum((j, int(j < program.minimized)) for j in variables)}\nSubject To\n")
    for i, (terms, bound) in enumerate(program.rows, 1):
        file.write(f" r{i}: {_sum(terms.items())} >= {bound}\n")
    file.write("Bounds\n")
    file.writelines(f" 0 <= x{j} <= {upper}\n" for j, upper in enumerate(program.upper, 1))
    file.write(f"General\n {_wrapped([f'x{j + 1}' for j in variables])}\nEnd\n")


def _sum(terms: Iterable[tuple[int, int]]) -> str:
    return _wrapped([f"{'-' if a < 0 else '+'} {abs(a)} x{j + 1}" for j, a in terms])


def _wrapped(words: list[str]) -> str:
    return "\n  ".join(" ".join(words[i : i + _WORDS_A_LINE]) for i in range(0, len(words), _WORDS_A_LINE))
