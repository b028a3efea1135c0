"""Checking a certificate folder, of version 1 or 2, against the instance that the caller gives."""

import math
import os
from fractions import Fraction
from pathlib import Path
from typing import Any

from fairsuite.checking.answer import check_answer, fair_solution, superlative
from fairsuite.checking.canonical import canonical, digest
from fairsuite.checking.caps import MEGABYTES, SECONDS, Caps
from fairsuite.checking.finding import Finding, RejectedError, require
from fairsuite.checking.proofs import CHECKS
from fairsuite.checking.witness import verify
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.stored.answers import read_answer
from fairsuite.formats.stored.documents import check_format, read_json
from fairsuite.model.costs import Cost, cost_text
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import exact_ratio
from fairsuite.model.result import Status

MANIFEST = "certificate.json"

# The memory that a byte of JSON can take.
_JSON_GROWTH = 30


def verify_path(
    instance: Instance, path: PathLike, column: str | None = None, **limits: float | None
) -> Finding:
    """Check a certificate, given by its folder or its manifest, or else a file with an answer."""
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        return verify_certificate(instance, path, **limits)
    if Path(path).name == MANIFEST:
        return verify_certificate(instance, Path(path).parent, **limits)
    return check_answer(instance, read_answer(path, instance.graph, instance.problem, column))


def verify_certificate(
    instance: Instance,
    folder: PathLike,
    *,
    time_limit: float | None = SECONDS,
    memory_limit: float | None = MEGABYTES,
) -> Finding:
    """Check a folder that `certify` wrote. The finding is true if its claim holds for this instance.

    Nothing in the folder is trusted, and no solver runs. A folder that is no certificate is an InputError.
    One that needs more than `time_limit` seconds or `memory_limit` megabytes is rejected; None is no limit.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
    caps = Caps(time_limit, memory_limit)
    try:
        manifest = _manifest(Path(folder) / MANIFEST, caps)
        return _check(canonical(instance), Path(folder), manifest, caps)
    except RejectedError as error:
        return Finding(Status.UNKNOWN, f"rejected: {error}")


def _manifest(path: Path, caps: Caps) -> dict[str, Any]:
    if os.path.exists(path):  # noqa: PTH110
        require(path.is_file(), f"{MANIFEST} is not a file")
        caps.require_room(_JSON_GROWTH * path.stat().st_size)
    manifest: dict[str, Any] = read_json(path)
    try:
        check_format(manifest, "fairsuite-certificate", 2)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return manifest


def _check(instance: Instance, folder: Path, manifest: dict[str, Any], caps: Caps) -> Finding:
    def rule_out(cutoff: int) -> str:
        kind = manifest.get("proof")
        if not isinstance(kind, str) or kind not in CHECKS:
            raise RejectedError(f"the claim needs a proof, drat or vipr, not {brief(kind)}")
        return CHECKS[kind](instance, cutoff, folder, caps)

    graph, weights = instance.graph, instance.weights or [1] * instance.graph.n
    same = manifest.get("digest") == digest(instance)
    require(same, "the certificate is for another graph, coloring, problem or rule, or other costs or pins")
    require(manifest.get("vertices") == [*graph.names], "the list of vertices is wrong")
    claim, witness = manifest.get("claim"), manifest.get("witness")
    require(claim in ("optimal", "bounded", "feasible", "infeasible"), f"the claim {brief(claim)} is unknown")
    if claim == "infeasible":
        require(witness is None, "it claims that there is no solution, and gives one")
        return Finding(
            Status.INFEASIBLE, f"infeasible: no solution meets the rule ({rule_out(sum(weights))})"
        )
    if not isinstance(witness, list):
        raise RejectedError("the witness is missing")
    verdict = verify(instance, witness)
    require(bool(verdict), f"the witness is invalid: {verdict}")
    size, value = len(witness), sum(weights[graph.index[name]] for name in witness)
    cost = None if instance.costs is None else instance.objective(value)
    valid = fair_solution(size, cost)
    if claim == "feasible":
        caveat = f"; whether it is {superlative(instance)} was not checked" if instance.minimizes else ""
        return Finding(Status.FEASIBLE, f"valid: {valid}{caveat}", size, cost)
    least = value if claim == "optimal" else _stated_bound(instance, manifest.get("lower_bound"))
    require(least <= value, "the lower bound is above the witness")
    how = rule_out(least - 1) if least else "none can be below 0" if size else "it is empty"
    bound = instance.objective(least)
    if least < value:
        distance = _distance(instance, bound, Fraction(value - least, value))
        return Finding(Status.FEASIBLE, f"valid and bounded: {valid}, {distance} ({how})", size, cost, bound)
    message = f"valid and optimal: {valid}, and none is {'smaller' if cost is None else 'cheaper'} ({how})"
    return Finding(Status.OPTIMAL, message, size, cost, bound)


def _stated_bound(instance: Instance, stated: Any) -> int:
    """In weights."""
    try:
        bound = exact_ratio(stated, "the lower bound")
    except InputError as error:
        raise RejectedError(str(error)) from None
    require(bound >= 0, "the lower bound is negative")
    return math.ceil(bound if instance.costs is None else bound / instance.costs.unit)


def _distance(instance: Instance, bound: Cost, gap: Fraction) -> str:
    percent = cost_text(Fraction(math.ceil(10_000 * gap), 100))
    below = "has fewer than" if instance.costs is None else "costs less than"
    return f"and none {below} {cost_text(bound)}, so the best is at most {percent}% below it"
