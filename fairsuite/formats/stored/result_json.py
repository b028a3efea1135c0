"""The result file, `fairsuite-result/1`, which `--json` prints too."""

import json
from typing import Any

from fairsuite.formats.io.atomic import PathLike, write_text
from fairsuite.formats.stored.documents import check_format, read_json
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.numbers import count
from fairsuite.model.result import Result, Status


def read_result(path: PathLike) -> Result:
    """Read a result file. Its claims are not checked: `verify` does that."""
    document = read_json(path)
    try:
        return result_from_json(document)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def write_result(result: Result, path: PathLike) -> None:
    """Write a result file, with the vertex names as text."""
    write_text(path, json.dumps(result_to_json(result)) + "\n")


def result_to_json(result: Result) -> dict[str, Any]:
    return {
        "format": "fairsuite-result/1",
        "status": str(result.status),
        "solution": None if result.solution is None else names_as_text(result.solution),
        "size": result.size,
        "counts": None if result.counts is None else dict(result.counts),
        "lower_bound": result.lower_bound,
        "solver": result.solver,
        "seconds": round(result.seconds, 4),
        "stats": dict(result.stats),
    }


def result_from_json(document: Any) -> Result:
    """Only "status" and "solution" are needed, so that other people's solvers can write results too."""
    if not isinstance(document, dict):
        raise InputError('a result must be an object with "status" and "solution"')
    if "format" in document:
        check_format(document, "fairsuite-result", 1)
    status, bound = document.get("status"), document.get("lower_bound")
    if status not in tuple(Status):
        raise InputError(f'"status" must be one of {listing([*map(str, Status)])}, not {brief(status)}')
    solution = _field(document, "solution", list, "a list of vertex names")
    if any(type(name) not in (str, int) for name in solution or ()):
        raise InputError('"solution" must be a list of vertex names')
    return Result(
        status=Status(status),
        solution=None if solution is None else tuple(map(str, solution)),
        counts=_field(document, "counts", dict, "an object"),
        lower_bound=None if bound is None else count(bound, '"lower_bound"'),
        solver=_field(document, "solver", str, "text") or "",
        seconds=_field(document, "seconds", (int, float), "a number") or 0.0,
        stats=_field(document, "stats", dict, "an object") or {},
    )


def _field(document: dict[str, Any], key: str, kind: type | tuple[type, ...], described: str) -> Any:
    value = document.get(key)
    if value is not None and not isinstance(value, kind):
        raise InputError(f'"{key}" must be {described}, not {brief(value)}')
    return value
