"""Reading other people's answers: a result file, a PACE solution, a SAT solver's output or a vertex list."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.options import Column
from fairsuite.formats.source import Source
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.formats.stored.numbering import vertex_numbers
from fairsuite.formats.stored.result_json import result_from_json
from fairsuite.formats.stored.vertex_lists import names_in, parse_literal, parse_names
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.costs import Cost
from fairsuite.model.errors import InputError, brief
from fairsuite.model.graph import Graph
from fairsuite.model.numbers import count
from fairsuite.model.problem import Problem
from fairsuite.model.result import Status

_SOLVER_STATUS = {
    "s SATISFIABLE": Status.FEASIBLE,
    "s OPTIMUM FOUND": Status.OPTIMAL,
    "s UNSATISFIABLE": Status.INFEASIBLE,
    "s UNKNOWN": Status.UNKNOWN,
}
_KEYS = ("format", "status", "solution")
_LITERAL = re.compile(r"([-~]?)x?([0-9]{1,18})")
_PACE_HEADER = re.compile(r"s vc ([0-9]{1,18}) ([0-9]{1,18})")
# The problems whose contest gives a solution no header but its size.
_SIZE_FIRST = (Problem.DS, Problem.HS)

_Lines = list[tuple[int, str]]


@dataclass(frozen=True)
class Answer:
    """What a file claims, with the vertices named as text. Nothing here has been checked."""

    status: Status
    solution: tuple[str, ...] | None = None
    size: int | None = None
    counts: Mapping[str, Any] | None = None
    lower_bound: Cost | None = None
    cost: Cost | None = None
    missed: int | None = None
    reached: Mapping[str, Any] | None = None
    sides: tuple[tuple[str, ...], ...] | None = None


def read_answer(
    path: PathLike, graph: Graph, problem: str | None = None, column: Column | None = None
) -> Answer:
    """The content tells the kind of file, and its name and the problem do where the content cannot.

    `column` chooses among a table's columns of 0 and 1.
    """
    notes = Notes()
    with notes.about(path):
        source = Source(path, None, None, None, "--", notes, may_be_empty=True)
        names = names_as_text(graph.names)
        known = set(names)
        answer = None if column is not None else _structured(source, graph, known, problem, notes)
        if answer is None:
            answer = Answer(Status.FEASIBLE, tuple(parse_names(source, known, column, notes)))
            _check_understood(answer.solution or (), known)
    notes.deliver(None)
    return answer


def _structured(
    source: Source, graph: Graph, known: set[str], problem: str | None, notes: Notes
) -> Answer | None:
    """The answer, unless the file is a mere list of vertices."""
    lines = [(number, line) for number, line in enumerate(source.text.split("\n"), 1) if line.strip()]
    named = dict(zip(vertex_numbers(graph), map(str, graph.names), strict=True))
    tidy = [(number, " ".join(line.split())) for number, line in lines]
    if _starts_with_size(tidy, known, source.extension, problem, notes):
        (_, size), *rest = [(number, line) for number, line in tidy if not line.startswith("c")]
        return Answer(Status.FEASIBLE, _by_number(rest, named), size=int(size))
    if all(line in known for _, line in lines):
        return None
    if source.text.lstrip().startswith("{"):
        document = parse_literal(source.text)
        is_result = isinstance(document, dict) and any(key in document and key not in known for key in _KEYS)
        return _from_result(document) if is_result else None
    for _, line in tidy:
        if line in _SOLVER_STATUS:
            return _from_solver(_SOLVER_STATUS[line], tidy, named)
        if line.startswith("s vc "):
            return _from_pace(tidy, named)
    if any(_is_value_line(line) and not known.issuperset(line.split()) for _, line in tidy):
        return _from_solver(Status.FEASIBLE, tidy, named)
    return None


def _starts_with_size(
    lines: _Lines, known: set[str], extension: str, problem: str | None, notes: Notes
) -> bool:
    """Whether this is a solution as PACE 2025 has it, which can look just like a list of vertices."""
    numbers = [line for _, line in lines if not line.startswith("c") or line in known]
    if not numbers or not all(line.isascii() and line.isdigit() and len(line) < 10 for line in numbers):
        return False
    size, *rest = numbers
    if int(size) != len(rest):
        return extension == ".sol" and problem in _SIZE_FIRST
    if size in rest or (size not in known and (problem in _SIZE_FIRST or size == "0" or bool(rest))):
        return True
    if problem in _SIZE_FIRST and extension != ".sol":
        notes.guess(f"took the first number, {size}, as the size; if it is a vertex, list them on one line")
    return problem in _SIZE_FIRST


def _check_understood(names: tuple[str, ...], known: set[str]) -> None:
    """A list that is mostly no vertices was misread, and calling it an invalid solution would mislead."""
    unknown = [name for name in names if name not in known]
    if known and 2 * len(unknown) > len(names) > 1:
        raise InputError(
            f"cannot read it as an answer: {len(unknown):,} of its {len(names):,} names, such as "
            f"{brief(unknown[0])}, are no vertices of the graph, such as {brief(min(known))}"
        )


def _from_result(document: dict[str, Any]) -> Answer:
    if isinstance(document.get("solution"), list | dict | tuple | set):
        document = {"status": "feasible"} | document | {"solution": names_in(document["solution"])}
    result = result_from_json(document)
    size = None if document.get("size") is None else count(document["size"], '"size"')
    solution = None if result.solution is None else tuple(map(str, result.solution))
    sides = None if result.sides is None else tuple(tuple(map(str, side)) for side in result.sides)
    numbers = size, result.counts, result.lower_bound, result.cost, result.missed, result.reached
    return Answer(Status(result.status), solution, *numbers, sides)


def _is_value_line(line: str) -> bool:
    return line.startswith("v ") and all(map(_LITERAL.fullmatch, line.split()[1:]))


def _from_solver(status: Status, lines: _Lines, named: dict[int, str]) -> Answer:
    if status in (Status.INFEASIBLE, Status.UNKNOWN):
        return Answer(status)
    values: dict[int, bool] = {}
    for number, line in lines:
        for word in line.split()[1:] if line.startswith("v ") else ():
            if not (literal := _LITERAL.fullmatch(word)):
                raise InputError(f"line {number}: {brief(word)} is not a literal")
            if values.setdefault(int(literal[2]), not literal[1]) != (not literal[1]):
                raise InputError(f"line {number}: variable {literal[2]} is both true and false")
    if named and not values:
        raise InputError("the solver printed no `v` lines; ask it for its model")
    # Solvers may leave out a variable that no constraint names.
    return Answer(status, tuple(name for variable, name in named.items() if values.get(variable)))


def _from_pace(lines: _Lines, named: dict[int, str]) -> Answer:
    (number, first), *rest = [(number, line) for number, line in lines if not line.startswith("c")]
    if not (header := _PACE_HEADER.fullmatch(first)):
        raise InputError(f"line {number}: expected `s vc VERTICES SIZE`, not {brief(first)}")
    if int(header[1]) != len(named):
        raise InputError(f"line {number}: this is for {header[1]} vertices, but the graph has {len(named)}")
    return Answer(Status.FEASIBLE, _by_number(rest, named), size=int(header[2]))


def _by_number(lines: _Lines, named: dict[int, str]) -> tuple[str, ...]:
    by_text = {str(variable): name for variable, name in named.items()}
    for number, line in lines:
        if line not in by_text:
            raise InputError(f"line {number}: expected a vertex from 1 to {len(named)}, not {brief(line)}")
    return tuple(by_text[line] for _, line in lines)
