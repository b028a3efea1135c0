"""`certify`: solve, prove, check, and only then publish."""

import time
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, get_args

from fairsuite.certificates.attempt import Watching, post_news
from fairsuite.certificates.background import BackgroundSolver
from fairsuite.certificates.folder import draft_folder, publish, write_claim
from fairsuite.certificates.problems import models_for
from fairsuite.certificates.proving import prove
from fairsuite.certificates.questions import Question, Questions
from fairsuite.checking.canonical import canonical
from fairsuite.checking.certificate import check_folder
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.errors import InputError, SolverError, brief, listing, suggests_keywords
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result
from fairsuite.model.run import Run, StopEvent, Stopped
from fairsuite.model.vertex import Name
from fairsuite.running.child import run_in_child
from fairsuite.running.conclusion import conclude, is_final
from fairsuite.running.keywords import SolverName
from fairsuite.running.registry import Solver, find_solver
from fairsuite.running.settings import new_run, start_vertices
from fairsuite.running.solve import until_stopped

ProofKind = Literal["auto", "vipr", "drat"]
PROOFS = get_args(ProofKind)
BOUND_SECONDS = 60

# Most instances are solved by then, and for a "yes" no prover need start.
_HEAD_START_SECONDS = 0.1
# This much of the time is kept for checking a bound, even if the prover is still writing a better one.
_CHECKING_SHARE = 0.05


@suggests_keywords
def certify(
    instance: Instance[Name],
    folder: PathLike,
    proof: ProofKind = "auto",
    *,
    time_limit: float | None = None,
    solver: SolverName = "auto",
    seed: int = 0,
    bound: bool = False,
    portable: bool = False,
    start: Iterable[Name] | Result[Name] | None = None,
    stop: StopEvent | None = None,
) -> Result[Name]:
    """Solve an instance, and write a certificate that has passed `verify_certificate`.

    `proof` is "vipr", "drat" or "auto". A `portable` proof has no row that viprchk takes on trust for an
    argument, and may take longer. `solver` finds the witness. `start` is a fair solution or a `Result` to
    begin with, which stays the witness unless there is a better one.

    The folder is written if the result is `final`. At `time_limit` seconds, on Ctrl-C, or once the event
    `stop` is set, the folder is left as it was, and a minimizing rule's result has the best witness so far.
    With `bound`, the time limit is 60 s unless given, and if it ends the search, the certificate has that
    witness and proves the result's `lower_bound`. `stats["claim"]` is what was written, if anything was.
    """
    began = time.monotonic()
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
    if proof not in PROOFS:
        raise InputError(f"the proof must be one of {listing(PROOFS)}, not {brief(proof)}")
    kind = "vipr" if proof == "auto" else proof
    chosen = find_solver(solver)
    chosen.check(instance, {})
    models_for(instance.problem)
    ordered = canonical(instance)
    run = new_run(ordered, BOUND_SECONDS if bound and time_limit is None else time_limit, seed, 1, stop=stop)
    run.deadline -= time.monotonic() - began
    if start is not None:
        run.offer(
            [ordered.graph.index[str(instance.graph.names[v])] for v in start_vertices(instance, start)]
        )
    stepwise = bound and instance.minimizes
    options = {"proof": kind, "stepwise": stepwise, "portable": portable}
    with draft_folder(folder) as draft:
        questions = Questions(ordered, run, draft)
        stopped = until_stopped(lambda: _SideBySide(ordered, run, chosen, options).settle(questions))
        has_bound = stepwise and run.witness is not None and run.lower_bound > 0
        complete = None
        if stopped != "interrupt" and (is_final(ordered, run) or has_bound):
            complete = questions.gather()
            stopped = until_stopped(lambda: assemble(ordered, run, kind, complete)) or stopped
        if "claim" not in run.stats:
            # A final result would say that there is a certificate.
            run.lower_bound = 0
            run.witness = run.witness if instance.minimizes and run.value else None
        run.stats.pop("version", None)
        if stopped in (None, "time limit"):
            stopped = run.stop_reason or "time limit"
        result = conclude(ordered, run, solver, began, stopped)
        if complete is not None and "claim" in run.stats:
            publish(complete, folder)
    return _in_own_names(result, instance)


def _in_own_names(result: Result[str], instance: Instance[Name]) -> Result[Name]:
    """The result for the canonical instance, with the caller's vertices in the caller's order."""
    names = instance.graph.names
    texts = names_as_text(names)

    def own(vertices: Iterable[str]) -> tuple[Name, ...]:
        taken = set(vertices)
        return tuple(name for name, text in zip(names, texts, strict=True) if text in taken)

    renamed: Result[Any] = result
    solution = None if result.solution is None else own(result.solution)
    sides = None if result.sides is None else (own(result.sides[0]), own(result.sides[1]))
    return replace(renamed, solution=solution, sides=sides)


class _SideBySide:
    """The solver and the prover side by side. `run` gets the witnesses of both, and the prover's bounds."""

    def __init__(self, instance: Instance, run: Run, solver: Solver, options: dict[str, Any]) -> None:
        self._instance = instance
        self._run = run
        self._solver_name = solver.name
        self._options = options
        self._background = BackgroundSolver(instance, solver, run)
        self._spare_seconds = _CHECKING_SHARE * run.seconds_left if options["stepwise"] else 0
        self._heard: object = None

    def settle(self, questions: Questions) -> None:
        try:
            with self._background:
                self._background.wait(_HEAD_START_SECONDS)
                if not self._is_enough():
                    questions.settle(self._ask)
        finally:
            self._run.stats["solving_seconds"] = round(self._background.seconds, 3)
            self._is_enough()

    def _ask(self, question: Question) -> None:
        posted: object = None

        def is_over() -> bool:
            nonlocal posted
            # The win is read first, so that the value that goes with it is the solver's last.
            win = self._background.win
            is_enough = self._is_enough()
            if posted != (news := (question.value, win)):
                post_news(*news, question.folder)
                posted = news
            return is_enough or question.is_outdated

        if is_over():
            return
        self._run.check()
        stepwise = self._options["stepwise"] and not question.is_about_share
        options = self._options | {"folder": question.folder, "stepwise": stepwise}
        try:
            run_in_child(prove, question.instance, question.run, options, is_over)
        except Stopped:
            if not question.is_outdated:
                raise

    def _is_enough(self) -> bool:
        """Take the solver's news, and say whether the search should end."""
        run = self._run
        self._background.wait(0)
        # The bound is read first, so that it is about this witness's least share and not a later one's.
        solver_bound = self._background.run.lower_bound
        witness = self._background.run.witness
        if witness is not None and witness is not self._heard:
            run.offer(witness)
            self._heard = witness
        if solver_bound > run.value:
            value = self._instance.objective(int(run.value))
            raise SolverError(f"{self._solver_name} ruled out a solution that exists, of {value}")
        return is_final(self._instance, run) or (
            run.lower_bound > 0 and run.seconds_left < self._spare_seconds
        )


def assemble(instance: Instance, run: Run, proof: str, folder: Path) -> None:
    """Put the claim beside the proof of the run's bound, if it has one, and check the whole."""
    conclude(instance, run, "the solver", 0, "")  # a wrong witness is the solver's fault, not the proof's
    kind = proof if run.lower_bound else None
    claim = write_claim(instance, run, kind, folder)
    began = time.thread_time()
    if not (conclusion := check_folder(instance, folder, Watching(run.check, megabytes=None))):
        raise SolverError(f"the certificate failed its own check, and was withheld; {conclusion}")
    run.stats.setdefault("proving_cpu_seconds", 0.0)
    run.stats.update(
        proof=kind,
        bytes=sum(file.stat().st_size for file in folder.iterdir()),
        checking_cpu_seconds=round(time.thread_time() - began, 3),
        claim=claim,
    )
