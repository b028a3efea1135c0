"""The certificate's folder: its manifest, its note, and how it appears all at once."""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fairsuite.checking.answer import Wording
from fairsuite.checking.canonical import digest
from fairsuite.checking.manifest import MANIFEST
from fairsuite.checking.proofs import REACH_PREFIX
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.stored.documents import read_json
from fairsuite.formats.stored.instance_json import instance_version
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import exact_text
from fairsuite.model.run import Run

NOTE = "CHECKING.txt"
_PROOF_FILES = ("proof.vipr", "formula.cnf", "proof.drat", "proof.lrat", "cycles.txt")
_FILES = (*_PROOF_FILES, *(REACH_PREFIX + name for name in _PROOF_FILES), NOTE, MANIFEST)
_DRAFT = ".fairsuite-draft-"

_INTRODUCTION = """\
Claim: {claim}.

To check all of it, give the instance as you gave it to `fairsuite certify`:

    fairsuite verify INPUT [its options] THIS_FOLDER

certificate.json has the instance's digest, the claim, any witness, and the vertices in order.
"""
_STANDALONE = """
To check it without fairsuite, you need the instance as a JSON file, which `fairsuite export INPUT [its
options] --out instance.json` writes, and the stand-alone checker, which is one file of plain Python 3.11. It
is fairsuite/standalone/check_certificate.py in fairsuite's source and in any installed copy. Take it from
there, and not from whoever gave you this folder. Look for "VERIFIED" and the exit code 0:

    python check_certificate.py instance.json THIS_FOLDER

The page certificate-format.md of fairsuite's manual states all that it checks.
"""
_NO_PROOF = "\nThe witness alone shows this claim, so there is no proof file.\n"
_TWO_PROOFS = f"""
The files whose names begin with "{REACH_PREFIX}" are a second proof, which is checked in the same way. It
shows that no set reaches a higher least share than the witness.
"""
_OUTSIDE = {
    "vipr": """
For a second opinion on the derivations, run viprchk (github.com/scipopt/vipr), and look for "Successfully
verified infeasibility":

    viprchk proof.vipr

By itself that shows only that the rows in the CON section contradict each other, and nothing about your
instance or the claim. The stand-alone checker and `fairsuite verify` confirm those: a row's name, such as
r9_cycle_0_4_7, says why it holds. Variable x0 is the first vertex in certificate.json.
""",
    "drat": """
If proof.drat is long, the checker says "INCOMPLETE" instead: it has confirmed the formula, and leaves the
refutation to drat-trim (github.com/marijnheule/drat-trim). Look for "s VERIFIED", and not at the exit code:

    drat-trim formula.cnf proof.drat

Or, with the formally verified cake_lpr (github.com/tanyongkiam/cake_lpr), look for "s VERIFIED UNSAT":

    cake_lpr formula.cnf proof.lrat

Either shows that formula.cnf cannot be satisfied. Variable 1 is the first vertex in certificate.json. If
there is a cycles.txt, its cycles are the last clauses.
""",
}


def write_claim(instance: Instance, run: Run, proof: str | None, folder: Path) -> str:
    """Write the manifest and the note on a run for a canonical instance. Returns the claim."""
    names = instance.graph.names
    witness = run.witness
    if witness is None:
        claim = "infeasible"
        words = "no solution meets the rule"
    elif instance.minimizes:
        wording = Wording.of(instance)
        bound = exact_text(instance.objective(int(run.lower_bound)))
        claim = "optimal" if run.lower_bound >= run.value else "bounded"
        words = f"the witness is a fair solution, and {wording.none} {wording.is_below} {bound}"
    else:
        claim = "feasible"
        words = "the witness is a fair solution"
    version = max(instance_version(instance), 2 if claim == "bounded" else 1, run.stats.get("version", 1))
    manifest = {
        "format": f"fairsuite-certificate/{version}",
        "digest": digest(instance),
        "claim": claim,
        **({"lower_bound": bound} if claim == "bounded" else {}),
        "proof": proof,
        "witness": None if witness is None else [names[v] for v in sorted(witness)],
        "vertices": [*names],
    }
    fields = ",\n".join(f' "{key}": {json.dumps(value)}' for key, value in manifest.items())
    (folder / MANIFEST).write_text(f"{{\n{fields}\n}}\n", encoding="ascii")
    note = _INTRODUCTION.format(claim=words) + _STANDALONE
    note += _OUTSIDE[proof] if proof else _NO_PROOF
    note += _TWO_PROOFS if (folder / f"{REACH_PREFIX}proof.{proof}").exists() else ""
    (folder / NOTE).write_text(note, encoding="ascii")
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
    if target not in draft.parents:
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
