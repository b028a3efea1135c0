"""The trace of a kernelization, `fairsuite-kernel-trace/1`: the rules that fired, in order."""

import json
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from fairsuite.formats.io.atomic import PathLike, write_text
from fairsuite.formats.stored.documents import check_format, read_json
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.errors import InputError, brief


class Step(NamedTuple):
    """A rule, the vertices that it fired on, and the color that set it off, if one did.

    "loop" and "large neighborhood" force their vertices into the cover, and "isolated vertex" deletes its
    own. "supply", "negative budget", "blocked edge" and "size test" answer no, and end the trace.
    """

    rule: str
    vertices: tuple[Hashable, ...]
    color: str | None


def write_trace(steps: Iterable[Step], path: PathLike) -> None:
    """Write a trace, with the vertex names as text."""
    rows = [
        {"rule": rule, "vertices": [*map(str, vertices)], "color": color} for rule, vertices, color in steps
    ]
    write_text(path, json.dumps({"format": "fairsuite-kernel-trace/1", "steps": rows}) + "\n")


def read_trace(path: PathLike) -> tuple[Step, ...]:
    document = read_json(path)
    with Notes().about(path):
        check_format(document, "fairsuite-kernel-trace", 1)
        if not isinstance(document.get("steps"), list):
            raise InputError('"steps" must be a list')
        return tuple(map(_step, document["steps"]))


def _step(row: Any) -> Step:
    match row:
        case {"rule": str(rule), "vertices": list(vertices), "color": str() | None as color} if all(
            isinstance(name, str) for name in vertices
        ):
            return Step(rule, tuple(vertices), color)
    raise InputError(f'a step must have a "rule", a list of "vertices" and a "color", not be {brief(row)}')
