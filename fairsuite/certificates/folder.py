"""The certificate's folder: its manifest, its note, and how it appears all at once."""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fairsuite.checking.canonical import digest, extensions
from fairsuite.checking.certificate import MANIFEST
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.stored.documents import read_json
from fairsuite.model.costs import cost_text
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run

NOTE = "CHECKING.txt"
_FILES = ("proof.vipr", "formula.cnf", "proof.drat", "proof.lrat", "cycles.txt", NOTE, MANIFEST)
_DRAFT = ".fairsuite-draft-"
_FIRST_PROBLEMS = ("vc", "fvs")  # those that version 1 knows

_INTRODUCTION = """\
Claim: {claim}.

To check all of it, give the instance as you gave it to `fairsuite certify`:

    fairsuite verify INPUT [its options] THIS_FOLDER

certificate.json has the instance's digest, the claim, any witness, and the vertices in order.
"""
_OUTSIDE = {
    "vipr": """
To check the proof with viprchk (github.com/scipopt/vipr), look for "Successfully verified infeasibility":

    viprchk proof.vipr

That shows that no integer point satisfies the rows in the CON section. `fairsuite verify` also confirms that
those rows follow from your instance: a row's name, such as r9_cycle_0_4_7, says why it holds. Variable x0 is
the first vertex in certificate.json. A row named "table", "search" or "exchange" stands for an argument that
only `fairsuite verify` checks.
""",
    "drat": """
To check the proof with drat-trim (github.com/marijnheule/drat-trim), look for the line "s VERIFIED", and do
not rely on the exit code:

    drat-trim formula.cnf proof.drat

Or, with the formally verified cake_lpr (github.com/tanyongkiam/cake_lpr), look for "s VERIFIED UNSAT":

    cake_lpr formula.cnf proof.lrat

Either shows that formula.cnf cannot be satisfied. `fairsuite verify` also builds the formula anew from your
instance. Variable 1 is the first vertex in certificate.json. If there is a cycles.txt, its cycles are the
last clauses.
""",
}


def write_claim(instance: Instance, run: Run, proof: str | None, folder: Path) -> str:
    """Write the manifest and the note on a run for a canonical instance. Returns the claim."""
    names, witness = instance.graph.names, run.witness
    bound = cost_text(instance.objective(int(run.lower_bound)))
    below = "is smaller than" if instance.costs is None else "costs less than"
    if witness is None:
        claim, words = "infeasible", "no solution meets the rule"
    elif instance.minimizes:
        claim = "optimal" if run.lower_bound >= run.value else "bounded"
        words = f"the witness is a fair solution, and none {below} {bound}"
    else:
        claim, words = "feasible", "the witness is a fair solution"
    is_new = claim == "bounded" or instance.problem not in _FIRST_PROBLEMS or extensions(instance)
    manifest = {
        "format": f"fairsuite-certificate/{2 if is_new else run.stats.get('version', 1)}",
        "digest": digest(instance),
        "claim": claim,
        **({"lower_bound": bound} if claim == "bounded" else {}),
        "proof": proof,
        "witness": None if witness is None else [names[v] for v in sorted(witness)],
        "vertices": [*names],
    }
    fields = ",\n".join(f' "{key}": {json.dumps(value)}' for key, value in manifest.items())
    (folder / MANIFEST).write_text(f"{{\n{fields}\n}}\n", encoding="ascii")
    outside = _OUTSIDE[proof] if proof else "The witness alone shows this claim, so there is no proof file.\n"
    (folder / NOTE).write_text(_INTRODUCTION.format(claim=words) + outside, encoding="ascii")
    return claim


@contextmanager
def draft_folder(path: PathLike) -> Iterator[Path]:
    """A hidden folder to work in, which is gone afterward. `publish` moves a subfolder to `path`."""
    try:
        target = Path(path).resolve()
        _check_target(path, target)
        # Inside a folder that exists, since that may be a mount point, which no file can be renamed into.
        draft = (target if target.exists() else target.parent) / f"{_DRAFT}{os.urandom(4).hex()}"
        try:
            draft.mkdir()
            yield draft
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _check_target(path: PathLike, target: Path) -> None:
    if not target.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {Path(path).parent}")
    if target.exists() and not target.is_dir():
        raise InputError(f"cannot write {path}: it is a file, and a certificate is a folder")
    in_use = target.exists() and any(not file.name.startswith(_DRAFT) for file in target.iterdir())
    if in_use and not _holds_certificate(target):
        raise InputError(f"cannot write {path}: the folder is not empty, and holds no certificate to replace")


def _holds_certificate(folder: Path) -> bool:
    try:
        return str(read_json(folder / MANIFEST)["format"]).startswith("fairsuite-certificate/")
    except (InputError, LookupError, TypeError):
        return False


def publish(draft: Path, path: PathLike) -> None:
    """An older certificate's files are replaced, and any others are left alone."""
    target = Path(path).resolve()
    if draft.parent.parent != target:
        draft.rename(target)
        return
    new = [name for name in _FILES if (draft / name).exists()]
    try:
        _move_in(draft, target, new)
    except KeyboardInterrupt:
        _move_in(draft, target, new)  # half of each certificate would be neither
        raise


def _move_in(draft: Path, target: Path, new: list[str]) -> None:
    for name in _FILES:
        if name not in new:
            (target / name).unlink(missing_ok=True)
        elif (draft / name).exists():
            (draft / name).replace(target / name)
