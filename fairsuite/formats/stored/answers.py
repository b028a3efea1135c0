"""Reading other people's answers: a result file, a PACE solution, a SAT solver's output or a vertex list."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.io.notes import Notes
from fairsuite.formats.io.text import read_text
from fairsuite.formats.models.numbering import vertex_numbers
from fairsuite.formats.stored.documents import parse_json
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.formats.stored.result_json import result_from_json
from fairsuite.model.errors import InputError, brief
from fairsuite.model.graph import Graph
from fairsuite.model.numbers import count
from fairsuite.model.result import Status

_SOLVER_STATUS = {
    "s SATISFIABLE": Status.FEASIBLE,
    "s OPTIMUM FOUND": Status.OPTIMAL,
    "s UNSATISFIABLE": Status.INFEASIBLE,
    "s UNKNOWN": Status.UNKNOWN,
}
_LITERAL = re.compile(r"([-~]?)x?([0-9]{1,18})")
_PACE_HEADER = re.compile(r"s vc ([0-9]{1,18}) ([0-9]{1,18})")

_Lines = list[tuple[int, str]]


@dataclass(frozen=True)
class Answer:
    """What a file claims, with the vertices named as text. Nothing here has been checked."""

    status: Status
    solution: tuple[str, ...] | None = None
    size: int | None = None
    counts: Mapping[str, Any] | None = None
    lower_bound: int | None = None


def read_answer(path: PathLike, graph: Graph) -> Answer:
    """The content tells the kind of file, not its name."""
    text = read_text(path)
    with Notes().about(path):
        return _parse(text, graph)


def _parse(text: str, graph: Graph) -> Answer:
    names = names_as_text(graph.names)
    known = set(names)
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if all(line in known for _, line in lines):
        return Answer(Status.FEASIBLE, tuple(line for _, line in lines))
    if text.lstrip().startswith(("{", "[")):
        return _from_json(text)
    named = dict(zip(vertex_numbers(graph), names, strict=True))
    tidy = [(number, " ".join(line.split())) for number, line in lines]
    for _, line in tidy:
        if line in _SOLVER_STATUS:
            return _from_solver(_SOLVER_STATUS[line], tidy, named)
        if line.startswith("s vc "):
            return _from_pace(tidy, named)
    listed = [name for _, line in lines for name in _names_on(line, known)]
    if not known.issuperset(listed) and any(_is_value_line(line) for _, line in tidy):
        return _from_solver(Status.FEASIBLE, tidy, named)
    return Answer(Status.FEASIBLE, tuple(listed))


def _from_json(text: str) -> Answer:
    document = parse_json(text)
    if isinstance(document, list):
        document = {"status": "feasible", "solution": document}
    result = result_from_json(document)
    size = None if document.get("size") is None else count(document["size"], '"size"')
    solution = None if result.solution is None else tuple(map(str, result.solution))
    return Answer(result.status, solution, size, result.counts, result.lower_bound)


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
    by_text = {str(variable): name for variable, name in named.items()}
    for number, line in rest:
        if line not in by_text:
            raise InputError(f"line {number}: expected a vertex from 1 to {len(named)}, not {brief(line)}")
    return Answer(Status.FEASIBLE, tuple(by_text[line] for _, line in rest), size=int(header[2]))


def _names_on(line: str, known: set[str]) -> list[str]:
    """A line that is a vertex's name is never split, and never a comment."""
    for whole in (line, line.strip()):
        if whole in known:
            return [whole]
    if line.lstrip().startswith("#"):
        return []
    parts = [part.strip() for part in line.split(",") if part.strip()]
    return [
        name
        for part in parts
        for name in (part.split() if part not in known and not known.isdisjoint(part.split()) else [part])
    ]
