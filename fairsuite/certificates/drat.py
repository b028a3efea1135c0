"""DRAT and LRAT proofs: CaDiCaL refutes the checker's own encoding, with the cycles that it needs."""

import tempfile
from array import array
from collections.abc import Iterable, Iterator
from itertools import count, islice
from pathlib import Path
from typing import Any

import pysolvers
from pysat.solvers import Cadical195

from fairsuite.certificates.attempt import Attempt
from fairsuite.certificates.problems import models_for
from fairsuite.checking.encoding import encode_cutoff
from fairsuite.checking.problems import checks_for
from fairsuite.checking.rows import ModelRows
from fairsuite.formats.models.cnf import Cnf
from fairsuite.model.instance import Instance

# CaDiCaL cannot be interrupted, so it searches in slices of this many conflicts.
_SLICE = 5000


class DratProver:
    estimate = 0

    def __init__(self, instance: Instance, portable: bool) -> None:
        """Every DRAT proof is portable."""
        self._instance = instance
        self._needs_cycles = "cycle" in checks_for(instance.problem).ROWS
        self._cycles: list[list[int]] = []
        self._cnf = Cnf(0)
        self._trace: list[bytes] = []

    def roughen(self) -> bool:
        return False

    def refute(self, attempt: Attempt) -> None:
        if self._needs_cycles:
            self._collect_cycles(attempt)
        self._cnf = encode_cutoff(self._instance, attempt.cutoff, self._cycles)
        # A fresh solver, since one that takes clauses between calls may bring back some that it has deleted.
        with Cadical195() as solver, tempfile.TemporaryFile() as file:
            # PySAT's own switch starts the trace before any option can be set, and reads it as DRAT.
            solver.configure({"lrat": 1, "binary": 0})
            solver.prfile = file
            stream = pysolvers.cadical195_tracepr(solver.cadical, file)
            solver.append_formula(self._cnf.clauses())
            if (chosen := _solve(solver, attempt)) is not None:
                attempt.concede(chosen)
            pysolvers.flushpr(stream)
            file.seek(0)
            self._trace = [line for line in file if b"d" not in line]
            solver.delete()

    def _collect_cycles(self, attempt: Attempt) -> None:
        separator = models_for(self._instance.problem).Separator(ModelRows(self._instance, 0))
        with Cadical195(
            bootstrap_with=encode_cutoff(self._instance, attempt.cutoff, self._cycles).clauses()
        ) as solver:
            while (chosen := _solve(solver, attempt)) is not None:
                found = separator.missed(array("d", [v in chosen for v in range(self._instance.graph.n)]))
                if not (cycles := [[v for v, _ in terms] for rows, _ in found for terms, _ in rows.each()]):
                    attempt.concede(chosen)
                self._cycles += cycles
                solver.append_formula([v + 1 for v in cycle] for cycle in cycles)

    def write(self, folder: Path) -> int:
        # CaDiCaL traces nothing if the formula has the empty clause already, as for an empty set.
        empty = next((number for number, clause in enumerate(self._cnf.clauses(), 1) if not clause), None)
        steps = _trimmed(self._trace, self._cnf.clause_count) if empty is None else [("0", str(empty), [])]
        files: dict[str, Iterable[str]] = {
            "formula.cnf": self._cnf.dimacs_lines(),
            "proof.lrat": _lrat_lines(steps, self._cnf.clause_count),
            "proof.drat": _drat_lines(steps, self._cnf.clause_count),
        }
        if self._needs_cycles:
            files["cycles.txt"] = (" ".join(str(v + 1) for v in cycle) + "\n" for cycle in self._cycles)
        for name, lines in files.items():
            with (folder / name).open("w", encoding="ascii", newline="") as file:
                file.writelines(lines)
        return 1


def _solve(solver: Any, attempt: Attempt) -> set[int] | None:
    """The vertices of a model, or None if there is no model."""
    while True:
        attempt.check()
        solver.conf_budget(_SLICE)
        if (answer := solver.solve_limited()) is not None:
            n = attempt.instance.graph.n
            return {literal - 1 for literal in solver.get_model() if 0 < literal <= n} if answer else None


# A lemma's literals and its hints as text, and the lemmas that no later one needs.
_Lemma = tuple[str, str, list[int]]


def _trimmed(trace: list[bytes], clauses: int) -> list[_Lemma]:
    """The lemmas that the empty clause needs, numbered after the formula's clauses.

    CaDiCaL derives clauses while it takes the formula, whose clauses so get the numbers that no lemma has.
    """
    lemmas = {line[: line.index(b" ")]: line for line in trace}
    given = islice((name for number in count(1) if (name := b"%d" % number) not in lemmas), clauses)
    numbers = {name: str(number) for number, name in enumerate(given, 1)}
    seen = {next(name for name, line in lemmas.items() if line.startswith(b" 0 ", len(name)))}
    needed = []
    for name in reversed(lemmas):
        if name in seen:
            literals, _, rest = lemmas[name][len(name) :].partition(b" 0 ")
            hints = rest.split()[:-1]
            needed.append((name, literals, hints, last_uses := {*hints} - seen))
            seen |= last_uses
    needed.reverse()
    numbers.update((name, str(number)) for number, (name, *_) in enumerate(needed, clauses + 1))
    return [
        (
            f"{literals.decode()} 0".lstrip(),
            " ".join(map(numbers.__getitem__, hints)),
            sorted(int(numbers[name]) for name in last_uses if name in lemmas and literals),
        )
        for _, literals, hints, last_uses in needed
    ]


def _lrat_lines(lemmas: list[_Lemma], clauses: int) -> Iterator[str]:
    for number, (literals, hints, done) in enumerate(lemmas, clauses + 1):
        yield f"{number} {literals} {hints} 0\n"
        if done:
            yield f"{number} d {' '.join(map(str, done))} 0\n"


def _drat_lines(lemmas: list[_Lemma], clauses: int) -> Iterator[str]:
    for literals, _, done in lemmas:
        yield f"{literals}\n"
        yield from (f"d {lemmas[number - clauses - 1][0]}\n" for number in done)
