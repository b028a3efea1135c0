"""The questions that a prover is asked, and where their proofs lie.

A prover knows no fixed number, so it is asked about the checker's translation. The fairest reach takes two
proofs: that no set reaches a higher least share than the witness, and that none with that share misses fewer.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

from fairsuite.certificates.proving import proof_folder
from fairsuite.checking.proofs import REACH_PREFIX
from fairsuite.checking.translation import reaching_more_than, translation
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run
from fairsuite.running.choosing import ChoiceRun


class Question:
    """A prover works on `instance` in `folder`, and reports to `run`, which tells the caller's run.

    If `is_about_share`, all that counts is whether the instance has any solution.
    """

    def __init__(self, instance: Instance, caller: Run, folder: Path, is_about_share: bool = False) -> None:
        self.instance = instance
        self.folder = folder
        self.is_about_share = is_about_share
        self.run = caller
        self._caller = caller
        self._standing = _standing(caller)
        folder.mkdir()
        if isinstance(caller, ChoiceRun):
            self._people = caller.instance.graph.n
            self.run = Run(None, caller.seed, 1, self._pass_on, weights=instance.weights, stop=caller.stop)
            self.run.deadline = caller.deadline
            self.run.stats = caller.stats

    @property
    def value(self) -> float:
        """The value of the best solution of `instance` that the caller knows."""
        return math.inf if self.is_about_share else self._caller.value

    @property
    def is_outdated(self) -> bool:
        """Whether the caller has found a solution since, so that the answer about the share is known."""
        return self.is_about_share and _standing(self._caller) != self._standing

    @property
    def is_refuted(self) -> bool:
        """Whether there is a proof that `instance` has no solution."""
        return self.run.lower_bound > self.run.value_of(range(self.instance.graph.n))

    @property
    def proof(self) -> Path:
        """The folder with the proof of the best bound so far."""
        return proof_folder(self.folder, self.run.lower_bound)

    def _pass_on(self, run: Run) -> None:
        if run.witness is not None:
            self._caller.offer([v for v in run.witness if v < self._people])
        if self.is_refuted and self._caller.witness is None:
            self._caller.prove_infeasible()
        elif not self.is_about_share:
            self._caller.prove(run.lower_bound)


def _standing(run: Run) -> Fraction | None:
    """The witness's least share if that counts, and else 0. It is None while there is no witness."""
    return None if run.witness is None else run.share if isinstance(run, ChoiceRun) else Fraction(0)


class Questions:
    """All that must be proved of a canonical instance, whose witnesses and proved bounds `run` collects."""

    def __init__(self, instance: Instance, run: Run, draft: Path) -> None:
        self._instance = instance
        self._run = run
        self._draft = draft
        self._asked: list[Question] = []
        self._share_proof: Path | None = None

    def settle(self, ask: Callable[[Question], None]) -> None:
        """`ask` returns once its question is answered or outdated, and raises `Stopped` if it cannot."""
        instance = self._instance
        run = self._run
        while isinstance(run, ChoiceRun) and run.is_fairest and run.share < 1 and not self._share_proof:
            has_witness = run.witness is not None
            better = reaching_more_than(instance, run.share) if has_witness else translation(instance)
            ask(question := self._pose(better, is_about_share=True))
            if question.is_refuted and not has_witness:
                return
            if question.is_refuted:
                self._share_proof = question.proof
        ask(self._pose(translation(instance, _standing(run) or Fraction(0)), is_about_share=False))

    def _pose(self, instance: Instance, is_about_share: bool) -> Question:
        folder = self._draft / f"question-{len(self._asked)}"
        self._asked.append(Question(instance, self._run, folder, is_about_share))
        return self._asked[-1]

    def gather(self) -> Path:
        """Move the proofs of the run's bound into one folder, and return that."""
        if not self._run.lower_bound:
            (folder := self._draft / "witness").mkdir()
            return folder
        folder = self._asked[-1].proof
        for file in [*self._share_proof.iterdir()] if self._share_proof else ():
            file.rename(folder / f"{REACH_PREFIX}{file.name}")
        return folder
