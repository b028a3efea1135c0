"""Checking a certificate's proof files: that no fair solution has a value of at most a cutoff."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import zip_longest
from pathlib import Path
from typing import BinaryIO

from fairsuite.checking.caps import Caps
from fairsuite.checking.drat import check_drat
from fairsuite.checking.encoding import encode_cutoff
from fairsuite.checking.finding import RejectedError, require
from fairsuite.checking.lrat import check_lrat, numbers_in
from fairsuite.checking.problems import checks_for
from fairsuite.checking.rows import ARGUMENTS, ModelRows
from fairsuite.checking.vipr import check_vipr
from fairsuite.formats.models.cnf import Cnf
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance

# The memory that a byte of text takes: as a part of a line that is split into words, and as LRAT.
_LINE_GROWTH, _LRAT_GROWTH = 60, 8
_TAIL = 1 << 16


def _check_vipr(instance: Instance, cutoff: int, folder: Path, caps: Caps) -> str:
    rows = ModelRows(instance, cutoff, caps)
    with _opened(folder / "proof.vipr", caps) as file:
        _require_last_step(file)
        check_vipr(rows, _lines(file, caps))
    own = " and ".join(words for kind, words in ARGUMENTS.items() if kind in rows.kinds_used)
    return "VIPR proof checked" + (own and f"; it rests on {own}, which outside tools do not cover")


def _require_last_step(file: BinaryIO) -> None:
    """Spares checking all of a proof that was cut short, unless it was cut just after a contradiction."""
    file.seek(max(file.seek(0, 2) - _TAIL, 0))
    lines = file.read().rstrip().rsplit(b"\n", 1)
    words = lines[-1].split()
    require(words[-2:] == [b"}", b"-1"] and (len(lines) == 1 or words[4:5] == [b"{"]), "it ends too early")
    file.seek(0)


def _check_drat(instance: Instance, cutoff: int, folder: Path, caps: Caps) -> str:
    cnf = encode_cutoff(instance, cutoff, _cycles(instance, folder, caps))
    with _opened(folder / "formula.cnf", caps) as file:
        for place, (found, expected) in enumerate(zip_longest(_lines(file, caps), cnf.dimacs_lines()), 1):
            if found != expected:
                raise RejectedError(f"line {place}: not the formula of this instance and claim")
    if not ((folder / "proof.lrat").exists() and _hints_serve(cnf, folder, caps)):
        with _opened(folder / "proof.drat", caps) as file:
            ends = any(line.split() == ["0"] for line in _lines(file, caps))
            require(ends, "the proof ends before the empty clause")
            file.seek(0)
            check_drat(cnf.clauses(), _lines(file, caps), caps)
    return "DRAT proof checked"


def _cycles(instance: Instance, folder: Path, caps: Caps) -> list[list[int]]:
    cycles: list[list[int]] = []
    if cycle_row := checks_for(instance.problem).ROWS.get("cycle"):
        with _opened(folder / "cycles.txt", caps) as file:
            for place, line in enumerate(_lines(file, caps), 1):
                caps.spend(_LINE_GROWTH * len(line))
                cycles.append([int(word) - 1 for word in line.split()])
                try:
                    cycle_row(instance.graph, cycles[-1])
                except RejectedError as error:
                    raise RejectedError(f"line {place}: {error}") from None
    return cycles


def _hints_serve(cnf: Cnf, folder: Path, caps: Caps) -> bool:
    """Check the LRAT proof, and say whether the DRAT proof is the same without the hints."""
    with _opened(folder / "proof.lrat", caps) as file:
        lemmas = check_lrat(cnf, numbers_in(_whole(file, caps)), caps)
    with _opened(folder / "proof.drat", caps) as file:
        return numbers_in(_whole(file, caps)) == lemmas


@contextmanager
def _opened(path: Path, caps: Caps) -> Iterator[BinaryIO]:
    """A file, which any fault found meanwhile is blamed on."""
    require(path.is_file(), f"{path.name} is missing")
    try:
        caps.require_room(path.stat().st_size)
        with path.open("rb") as file:
            yield file
    except RejectedError as error:
        raise RejectedError(f"{path.name}: {error}") from None
    except ValueError:
        raise RejectedError(f"{path.name}: malformed") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def _lines(file: BinaryIO, caps: Caps) -> Iterator[str]:
    while line := file.readline(int(min(caps.bytes_left, 1 << 60)) // _LINE_GROWTH + 1):
        caps.require_room(_LINE_GROWTH * len(line))
        yield line.decode("ascii").replace("\r\n", "\n")


def _whole(file: BinaryIO, caps: Caps) -> bytes:
    size = file.seek(0, 2)
    caps.require_room(_LRAT_GROWTH * size)
    file.seek(0)
    return file.read(size)


# Each returns how the claim was checked, in words.
CHECKS: dict[str, Callable[[Instance, int, Path, Caps], str]] = {"drat": _check_drat, "vipr": _check_vipr}
