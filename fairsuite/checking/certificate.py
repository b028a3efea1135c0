"""Checking a certificate folder, `fairsuite-certificate/1`, against the instance that the caller gives."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import zip_longest
from pathlib import Path
from typing import Any

from fairsuite.checking.answer import check_answer, fair_solution
from fairsuite.checking.canonical import canonical, digest
from fairsuite.checking.drat import check_drat
from fairsuite.checking.encoding import encode
from fairsuite.checking.finding import Finding, RejectedError, require
from fairsuite.checking.problems import checks_for
from fairsuite.checking.rows import Rows
from fairsuite.checking.vipr import check_vipr
from fairsuite.checking.witness import verify
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.stored.answers import read_answer
from fairsuite.formats.stored.documents import check_format, read_json
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status

MANIFEST = "certificate.json"


def verify_path(instance: Instance, path: PathLike, column: str | None = None) -> Finding:
    """Check a certificate, given by its folder or its manifest, or else a file with an answer."""
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        return verify_certificate(instance, path)
    if Path(path).name == MANIFEST:
        return verify_certificate(instance, Path(path).parent)
    return check_answer(instance, read_answer(path, instance.graph, instance.problem, column))


def verify_certificate(instance: Instance, folder: PathLike) -> Finding:
    """Check a folder that `certify` wrote. The finding is true if its claim holds for this instance.

    Nothing in the folder is trusted, and no solver runs. A folder that is no certificate is an InputError.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
    path = Path(folder) / MANIFEST
    manifest = read_json(path)
    try:
        check_format(manifest, "fairsuite-certificate", 1)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    try:
        return _check(canonical(instance), Path(folder), manifest)
    except RejectedError as error:
        return Finding(Status.UNKNOWN, f"rejected: {error}")


def _check(instance: Instance, folder: Path, manifest: dict[str, Any]) -> Finding:
    same = manifest.get("digest") == digest(instance)
    require(same, "the certificate is for another graph, coloring, problem or rule")
    require(manifest.get("vertices") == [*instance.graph.names], "the list of vertices is wrong")
    claim, witness = manifest.get("claim"), manifest.get("witness")
    require(claim in ("optimal", "feasible", "infeasible"), f"the claim {brief(claim)} is unknown")
    if claim == "infeasible":
        require(witness is None, "it claims that there is no solution, and gives one")
        how = _check_proof(instance, instance.graph.n, folder, manifest)
        return Finding(Status.INFEASIBLE, f"infeasible: no solution meets the rule ({how})")
    if not isinstance(witness, list):
        raise RejectedError("the witness is missing")
    verdict, size = verify(instance, witness), len(witness)
    require(bool(verdict), f"the witness is invalid: {verdict}")
    if claim == "feasible":
        caveat = "; whether it is smallest was not checked" if instance.minimizes else ""
        return Finding(Status.FEASIBLE, f"valid: {fair_solution(size)}{caveat}", size)
    how = _check_proof(instance, size - 1, folder, manifest) if size else "it is empty"
    message = f"valid and optimal: {fair_solution(size)}, and none is smaller ({how})"
    return Finding(Status.OPTIMAL, message, size)


def _check_proof(instance: Instance, max_size: int, folder: Path, manifest: dict[str, Any]) -> str:
    """Confirm that no fair solution has at most `max_size` vertices."""
    kind = manifest.get("proof")
    if not isinstance(kind, str) or kind not in _CHECKS:
        raise RejectedError(f"the claim needs a proof, drat or vipr, not {brief(kind)}")
    _CHECKS[kind](instance, max_size, folder)
    return f"{kind.upper()} proof checked"


def _check_vipr(instance: Instance, max_size: int, folder: Path) -> None:
    with _lines(folder / "proof.vipr") as lines:
        check_vipr(Rows(instance, max_size), lines)


def _check_drat(instance: Instance, max_size: int, folder: Path) -> None:
    cycles = []
    if cycle_row := checks_for(instance.problem).ROWS.get("cycle"):
        with _lines(folder / "cycles.txt") as lines:
            for place, line in enumerate(lines, 1):
                cycles.append([int(word) - 1 for word in line.split()])
                try:
                    cycle_row(instance.graph, cycles[-1])
                except RejectedError as error:
                    raise RejectedError(f"line {place}: {error}") from None
    cnf = encode(instance, max_size, cycles)
    with _lines(folder / "formula.cnf") as lines:
        for place, (found, expected) in enumerate(zip_longest(lines, cnf.dimacs_lines()), 1):
            require(found == expected, f"line {place}: not the formula of this instance and claim")
    with _lines(folder / "proof.drat") as lines:
        check_drat(cnf.clauses(), lines)


@contextmanager
def _lines(path: Path) -> Iterator[Iterable[str]]:
    """The lines of a file, which any fault found meanwhile is blamed on."""
    require(path.is_file(), f"{path.name} is missing")
    try:
        with path.open(encoding="ascii") as file:
            yield file
    except RejectedError as error:
        raise RejectedError(f"{path.name}: {error}") from None
    except ValueError:
        raise RejectedError(f"{path.name}: malformed") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


_CHECKS: dict[str, Callable[[Instance, int, Path], None]] = {"drat": _check_drat, "vipr": _check_vipr}
