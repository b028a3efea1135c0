"""Checking a certificate's proof files: that no fair solution has a value of at most a cutoff."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import zip_longest
from pathlib import Path
from typing import BinaryIO

from fairsuite.checking.caps import Caps
from fairsuite.checking.conclusion import RejectedError, require
from fairsuite.checking.drat import check_drat
from fairsuite.checking.encoding import encode_cutoff
from fairsuite.checking.lines import lines_of, whole_numbers
from fairsuite.checking.lrat import check_lrat, numbers_in
from fairsuite.checking.problems import checks_for
from fairsuite.checking.rows import ModelRows
from fairsuite.checking.vipr import check_vipr
from fairsuite.formats.models.cnf import Cnf
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance

# Before the names of the files that prove that no higher least share can be reached.
REACH_PREFIX = "reach-"

# The memory that a byte of text takes: in a cycle that is kept, and in a proof that is read at once.
_CYCLE_GROWTH = 30
_WHOLE_GROWTH = 8
_CLAUSE_BYTES = 8
_LITERAL_BYTES = 8
_TAIL = 1 << 16


class ProofFiles:
    """The files of one proof, whose names may have a prefix."""

    def __init__(self, folder: Path, prefix: str, caps: Caps) -> None:
        self._folder = folder
        self._prefix = prefix
        self.caps = caps

    def has(self, name: str) -> bool:
        return (self._folder / f"{self._prefix}{name}").exists()

    @contextmanager
    def opened(self, name: str) -> Iterator[BinaryIO]:
        """A file, which any fault found meanwhile is blamed on."""
        path = self._folder / f"{self._prefix}{name}"
        require(path.is_file(), f"{path.name} is missing")
        try:
            self.caps.require_room(path.stat().st_size)
            with path.open("rb") as file:
                yield file
        except RejectedError as error:
            raise RejectedError(f"{path.name}: {error}") from None
        except ValueError:
            raise RejectedError(f"{path.name}: malformed") from None
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None


def _check_vipr(instance: Instance, cutoff: int, files: ProofFiles) -> set[str]:
    rows = ModelRows(instance, cutoff, files.caps)
    with files.opened("proof.vipr") as file:
        _require_last_step(file)
        check_vipr(rows, lines_of(file, files.caps))
    return rows.kinds_used


def _require_last_step(file: BinaryIO) -> None:
    """Spares checking all of a proof that was cut short, unless it was cut just after a contradiction."""
    file.seek(max(_length(file) - _TAIL, 0))
    lines = file.read(_TAIL).rstrip().rsplit(b"\n", 1)
    words = lines[-1].split()
    require(words[-2:] == [b"}", b"-1"] and (len(lines) == 1 or words[4:5] == [b"{"]), "it ends too early")
    file.seek(0)


def _check_drat(instance: Instance, cutoff: int, files: ProofFiles) -> set[str]:
    caps = files.caps
    cycles = _cycles(instance, files)
    with files.opened("formula.cnf") as file:
        cnf = encode_cutoff(instance, cutoff, cycles, _CappedCnf(_length(file), caps))
        for place, (found, expected) in enumerate(zip_longest(lines_of(file, caps), cnf.dimacs_lines()), 1):
            if found != expected:
                raise RejectedError(f"line {place}: not the formula of this instance and claim")
    if not (files.has("proof.lrat") and _hints_serve(cnf, files)):
        with files.opened("proof.drat") as file:
            ends = any(line.split() == ["0"] for line in lines_of(file, caps))
            require(ends, "the proof ends before the empty clause")
            file.seek(0)
            check_drat(cnf.clauses(), lines_of(file, caps), caps)
    return set()


class _CappedCnf(Cnf):
    """A formula that is built only as far as the caps allow, and as a file of this length could hold it."""

    def __init__(self, file_length: int, caps: Caps) -> None:
        super().__init__(0)
        self._most_literals = file_length // 2
        self._caps = caps

    def add(self, *clause: int) -> None:
        self._caps.bytes_left -= _CLAUSE_BYTES + _LITERAL_BYTES * len(clause)
        self._caps.work(1 + len(clause))
        super().add(*clause)
        require(len(self.literals) <= self._most_literals, "too short for the formula of this instance")

    def pause(self, steps: int) -> None:
        self._caps.work(steps)


def _cycles(instance: Instance, files: ProofFiles) -> list[list[int]]:
    cycles: list[list[int]] = []
    if cycle_row := checks_for(instance.problem).ROWS.get("cycle"):
        with files.opened("cycles.txt") as file:
            for place, line in enumerate(lines_of(file, files.caps), 1):
                files.caps.spend(_CYCLE_GROWTH * len(line))
                cycles.append([v - 1 for v in whole_numbers(line.split(), files.caps)])
                try:
                    cycle_row(instance.graph, cycles[-1])
                except RejectedError as error:
                    raise RejectedError(f"line {place}: {error}") from None
    return cycles


def _hints_serve(cnf: Cnf, files: ProofFiles) -> bool:
    """Check the LRAT proof, and say whether the DRAT proof is the same without the hints."""
    caps = files.caps
    with files.opened("proof.lrat") as file:
        lemmas = check_lrat(cnf, numbers_in(_whole(file, caps), caps), caps)
    caps.spend(lemmas.itemsize * len(lemmas))
    with files.opened("proof.drat") as file:
        return numbers_in(_whole(file, caps), caps) == lemmas


def _whole(file: BinaryIO, caps: Caps) -> bytes:
    length = _length(file)
    caps.require_room(_WHOLE_GROWTH * length)
    return file.read(length)


def _length(file: BinaryIO) -> int:
    length = file.seek(0, 2)
    file.seek(0)
    return length


# Each returns the kinds of row that the proof starts from.
CHECKS: dict[str, Callable[[Instance, int, ProofFiles], set[str]]] = {
    "drat": _check_drat,
    "vipr": _check_vipr,
}
