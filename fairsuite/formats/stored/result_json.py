"""The result file, which `--json` prints too: `fairsuite-result/1`, 2 with costs, 3 for a fixed number."""

import json
from typing import Any

from fairsuite.formats.io.atomic import PathLike, write_text
from fairsuite.formats.stored.documents import (
    check_format,
    check_json_suffix,
    cost_from_json,
    cost_to_json,
    read_json,
)
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.costs import Cost
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.numbers import count, exact_ratio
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
    check_json_suffix(path)
    write_text(path, json.dumps(result_to_json(result)) + "\n")


def result_to_json(result: Result) -> dict[str, Any]:
    has_costs = result.has_costs or result.cost is not None
    further: dict[str, Any] = {}
    if result.demands is not None:
        reached = None if result.reached is None else dict(result.reached)
        further.update(demands=result.demands, missed=result.missed, reached=reached)
    if result.cause is not None:
        further["cause"] = result.cause
    if result.sides is not None:
        further["sides"] = list(map(names_as_text, result.sides))
    return {
        "format": f"fairsuite-result/{3 if result.demands is not None else 2 if has_costs else 1}",
        "status": str(result.status),
        "solution": None if result.solution is None else names_as_text(result.solution),
        "size": result.size,
        **({"cost": cost_to_json(result.cost)} if has_costs else {}),
        "counts": None if result.counts is None else dict(result.counts),
        **further,
        "lower_bound": cost_to_json(result.lower_bound),
        "solver": result.solver,
        "seconds": round(result.seconds, 4),
        "stats": dict(result.stats),
    }


def result_from_json(document: Any) -> Result:
    """Only "status" and "solution" are needed, so that other people's solvers can write results too."""
    if not isinstance(document, dict):
        raise InputError('a result must be an object with "status" and "solution"')
    if "format" in document:
        check_format(document, "fairsuite-result", 3)
    status = document.get("status")
    bound = document.get("lower_bound")
    has_costs = "cost" in document or document.get("format") == "fairsuite-result/2"
    if status not in tuple(Status):
        raise InputError(f'"status" must be one of {listing([*map(str, Status)])}, not {brief(status)}')
    solution = _field(document, "solution", list, "a list of vertex names")
    missed = None if document.get("missed") is None else count(document["missed"], '"missed"')
    return Result(
        status=Status(status),
        solution=None if solution is None else _names(solution, '"solution"'),
        counts=_field(document, "counts", dict, "an object"),
        lower_bound=_cost(document, "lower_bound")
        if has_costs or bound is None
        else count(bound, '"lower_bound"'),
        cost=_cost(document, "cost"),
        has_costs=has_costs,
        solver=_field(document, "solver", str, "text") or "",
        seconds=_field(document, "seconds", (int, float), "a number") or 0.0,
        stats=_field(document, "stats", dict, "an object") or {},
        demands=_field(document, "demands", str, "text") or (None if missed is None else "demands"),
        cause=_field(document, "cause", str, "text"),
        missed=missed,
        reached=_field(document, "reached", dict, "an object"),
        sides=_sides(_field(document, "sides", list, "two lists of vertex names")),
    )


def _names(names: Any, what: str) -> tuple[str, ...]:
    if not isinstance(names, list) or any(type(name) not in (str, int) for name in names):
        raise InputError(f"{what} must be a list of vertex names")
    return tuple(map(str, names))


def _sides(sides: list[Any] | None) -> tuple[tuple[str, ...], tuple[str, ...]] | None:
    if sides is None:
        return None
    if len(sides) != 2:
        raise InputError('"sides" must be two lists of vertex names')
    return _names(sides[0], 'each of "sides"'), _names(sides[1], 'each of "sides"')


def _cost(document: dict[str, Any], key: str) -> Cost | None:
    if document.get(key) is None:
        return None
    cost = exact_ratio(cost_from_json(document[key]), f'"{key}"')
    if cost < 0:
        raise InputError(f'"{key}" must not be negative, but is {brief(document[key])}')
    return int(cost) if cost.denominator == 1 else cost


def _field(document: dict[str, Any], key: str, kind: type | tuple[type, ...], described: str) -> Any:
    value = document.get(key)
    if value is not None and not isinstance(value, kind):
        raise InputError(f'"{key}" must be {described}, not {brief(value)}')
    return value
