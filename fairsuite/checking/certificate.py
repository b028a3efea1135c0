"""Checking a certificate folder against the instance that the caller gives.

docs/certificate-format.md states the format, and what each claim needs.
"""

import math
import os
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from fairsuite.checking.answer import Wording, check_answer, valid_solution
from fairsuite.checking.canonical import canonical
from fairsuite.checking.caps import MEGABYTES, SECONDS, CapError, Caps
from fairsuite.checking.conclusion import Conclusion, RejectedError, require
from fairsuite.checking.manifest import MANIFEST, read_manifest
from fairsuite.checking.proofs import CHECKS, REACH_PREFIX, ProofFiles
from fairsuite.checking.reach import count_missed, least_share
from fairsuite.checking.rows import ARGUMENTS
from fairsuite.checking.translation import reaching_more_than, translation
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.io.limits import PARSED_BYTES, guarded_by
from fairsuite.formats.stored.answers import read_answer
from fairsuite.model.choice import FAIREST
from fairsuite.model.errors import InputError, brief, suggests_keywords
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import exact_text
from fairsuite.model.result import Status

# What an answer may have beside each name, such as quotes and a mark.
_LISTING_BYTES = 16


def verify_path(
    instance: Instance, path: PathLike, column: str | None = None, **limits: float | None
) -> Conclusion:
    """Check a certificate, given by its folder or its manifest, or else a file with an answer."""
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        return verify_certificate(instance, path, **limits)
    if Path(path).name == MANIFEST:
        return verify_certificate(instance, Path(path).parent, **limits)
    caps = Caps(limits.get("time_limit", SECONDS), limits.get("memory_limit", MEGABYTES))
    # Like the instance itself, a plain list of its vertices does not count.
    free = PARSED_BYTES * sum(len(str(name)) + _LISTING_BYTES for name in instance.graph.names)

    def guard(memory: int) -> None:
        try:
            caps.require_room_to_parse(max(memory - free, 0))
        except CapError as error:
            raise InputError(str(error)) from None

    with guarded_by(guard):
        answer = read_answer(path, instance.graph, instance.problem, column)
    return check_answer(instance, answer)


@suggests_keywords
def verify_certificate(
    instance: Instance,
    folder: PathLike,
    *,
    time_limit: float | None = SECONDS,
    memory_limit: float | None = MEGABYTES,
) -> Conclusion:
    """Check a folder that `certify` wrote. The conclusion is true if its claim holds for this instance.

    Nothing in the folder is trusted, and no solver runs. A folder that is no certificate is an InputError.
    One that needs more than `time_limit` seconds or `memory_limit` megabytes is rejected; None is no limit.
    A certificate may claim less than you expect, so ask the conclusion, as in `.establishes("optimal")`.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
    caps = Caps(time_limit, memory_limit)
    return check_folder(canonical(instance), Path(folder), caps)


def check_folder(instance: Instance, folder: Path, caps: Caps) -> Conclusion:
    """As `verify_certificate`, for a canonical instance."""
    try:
        return _check(instance, folder, caps)
    except RejectedError as error:
        return Conclusion(Status.UNKNOWN, f"rejected: {error}")


class _Proofs:
    """The folder's proofs, and what those that have been checked rest on."""

    def __init__(self, kind: str | None, folder: Path, caps: Caps) -> None:
        self._kind = kind
        self._folder = folder
        self._caps = caps
        self._checked = 0
        self._row_kinds: set[str] = set()

    def rule_out(self, instance: Instance, cutoff: int | None = None, prefix: str = "") -> None:
        """Confirm that no fair solution has a value of at most `cutoff`, or else that there is none."""
        if self._kind is None:
            raise RejectedError("the claim needs a proof, drat or vipr, and names none")
        if cutoff is None:
            cutoff = instance.graph.n if instance.weights is None else sum(instance.weights)
        self._row_kinds |= CHECKS[self._kind](instance, cutoff, ProofFiles(self._folder, prefix, self._caps))
        self._checked += 1

    @property
    def arguments(self) -> tuple[str, ...]:
        return tuple(kind for kind in ARGUMENTS if kind in self._row_kinds)

    def __str__(self) -> str:
        if not self._checked:
            return "that needs no proof"
        words = f"{str(self._kind).upper()} {'proof' if self._checked == 1 else 'proofs'} checked"
        own = " and ".join(ARGUMENTS[kind] for kind in self.arguments)
        return words + (own and f"; it rests on {own}, which viprchk takes on trust")


def _check(instance: Instance, folder: Path, caps: Caps) -> Conclusion:
    manifest = read_manifest(instance, folder, caps)
    proofs = _Proofs(manifest.proof, folder, caps)
    witness = manifest.witness
    if witness is None:
        proofs.rule_out(translation(instance))
        message = f"infeasible: no solution meets the rule ({proofs})"
        return Conclusion(Status.INFEASIBLE, message, rests_on=proofs.arguments)
    valid = valid_solution(instance, witness)
    words = Wording.of(instance)
    if manifest.claim == "feasible":
        return replace(valid, message=f"valid: {valid}{words.unchecked}")
    value = _value(instance, witness)
    least = value if manifest.lower_bound is None else manifest.lower_bound
    require(least <= value, "the lower bound is above the witness")
    share = Fraction(0)
    if instance.choice is not None and instance.choice.reach == FAIREST:
        share = least_share(instance.graph, witness)
        if share < 1:
            proofs.rule_out(reaching_more_than(instance, share), prefix=REACH_PREFIX)
    if least > 0:
        proofs.rule_out(translation(instance, share), least - 1)
    bound = instance.objective(least)
    proved = replace(valid, lower_bound=bound, rests_on=proofs.arguments)
    if least == value:
        message = f"valid and optimal: {valid}, and {words.none} {words.is_better} ({proofs})"
        return replace(proved, status=Status.OPTIMAL, message=message)
    percent = exact_text(Fraction(math.ceil(Fraction(10_000 * (value - least), value)), 100))
    distance = (
        f"{words.none} {words.is_below} {exact_text(bound)}, so the best is at most {percent}% below it"
    )
    return replace(proved, message=f"valid and bounded: {valid}, and {distance} ({proofs})")


def _value(instance: Instance, chosen: set[int]) -> int:
    if instance.choice is not None:
        return count_missed(instance, chosen)
    return len(chosen) if instance.weights is None else sum(map(instance.weights.__getitem__, chosen))
