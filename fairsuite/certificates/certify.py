"""`certify`: solve, prove, check, and only then publish."""

import math
import time
from dataclasses import replace
from pathlib import Path

from fairsuite.certificates.attempt import post_news
from fairsuite.certificates.background import BackgroundSolver
from fairsuite.certificates.folder import draft_folder, publish, write_claim
from fairsuite.certificates.problems import models_for
from fairsuite.certificates.proving import proof_folder, prove
from fairsuite.checking.canonical import canonical
from fairsuite.checking.certificate import verify_certificate
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.errors import InputError, SolverError, brief, listing, suggests_keywords
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result
from fairsuite.model.run import Run, Stopped
from fairsuite.running.child import run_in_child
from fairsuite.running.registry import Solver, find_solver
from fairsuite.running.solve import conclude, is_final, new_run, until_stopped

PROOFS = ("auto", "vipr", "drat")
BOUND_SECONDS = 60

# Most instances are solved by then, and for a "yes" no prover need start.
_HEAD_START_SECONDS = 0.1
# This much of the time is kept for checking a bound, even if the prover is still writing a better one.
_CHECKING_SHARE = 0.05


@suggests_keywords
def certify(
    instance: Instance,
    folder: PathLike,
    proof: str = "auto",
    *,
    time_limit: float | None = None,
    solver: str = "auto",
    seed: int = 0,
    bound: bool = False,
) -> Result:
    """Solve an instance, and write a certificate that has passed `verify_certificate`.

    `proof` is "vipr", "drat" or "auto", and `solver` finds the witness. The folder is written if the result
    is `final`. At `time_limit` seconds, or on Ctrl-C, it is left as it was, and a minimizing rule's result
    has the best witness so far. With `bound`, the time limit is 60 s unless given, and if it ends the search,
    the certificate has that witness and proves the result's `lower_bound`. `stats["claim"]` is what was
    written, if anything was.
    """
    start = time.monotonic()
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
    if proof not in PROOFS:
        raise InputError(f"the proof must be one of {listing(PROOFS)}, not {brief(proof)}")
    chosen, kind = find_solver(solver), "vipr" if proof == "auto" else proof
    chosen.check(instance, {})
    models_for(instance.problem)
    run = new_run(instance, BOUND_SECONDS if bound and time_limit is None else time_limit, seed, threads=1)
    ordered, stepwise = canonical(instance), bound and instance.minimizes
    run.weights = ordered.weights
    with draft_folder(folder) as draft:
        stopped = until_stopped(lambda: _search(ordered, run, chosen, kind, draft, stepwise))
        has_bound = stepwise and run.witness is not None and run.lower_bound > 0
        complete = proof_folder(draft, run.lower_bound)
        if stopped != "interrupt" and (is_final(ordered, run) or has_bound):
            stopped = until_stopped(lambda: assemble(ordered, run, kind, complete)) or stopped
        if "claim" not in run.stats:
            # A final result would say that there is a certificate.
            run.lower_bound, run.witness = 0, run.witness if instance.minimizes and run.value else None
        run.stats.pop("version", None)
        result = conclude(ordered, run, solver, start, stopped or "")
        if "claim" in run.stats:
            publish(complete, folder)
    if result.solution is None:
        return result
    names, taken = instance.graph.names, {*result.solution}
    return replace(
        result,
        solution=tuple(v for v, text in zip(names, names_as_text(names), strict=True) if text in taken),
    )


def _search(instance: Instance, run: Run, solver: Solver, proof: str, draft: Path, stepwise: bool) -> None:
    """`run` gets the witnesses of the solver and the prover, and the prover's bounds alone."""
    background = BackgroundSolver(instance, solver, run)
    spare = _CHECKING_SHARE * run.seconds_left if stepwise else 0
    posted: object = None

    def is_enough() -> bool:
        nonlocal posted
        background.wait(0)
        if background.run.value < run.value and background.run.witness is not None:
            run.offer(background.run.witness)
        if posted != (news := (run.value, background.win)):
            post_news(*news, draft)
            posted = news
        if background.run.lower_bound > run.value:
            raise SolverError(
                f"{solver.name} ruled out a solution that exists, of {instance.objective(int(run.value))}"
            )
        return is_final(instance, run) or (run.lower_bound > 0 and run.seconds_left < spare)

    try:
        with background:
            background.wait(_HEAD_START_SECONDS)
            if not is_enough():
                run.check()
                run_in_child(
                    prove, instance, run, {"proof": proof, "folder": draft, "stepwise": stepwise}, is_enough
                )
    finally:
        run.stats["solving_seconds"] = round(background.seconds, 3)
        is_enough()


def assemble(instance: Instance, run: Run, proof: str, folder: Path) -> None:
    """Put the claim beside the proof of the run's bound, if it has one, and check the whole."""
    conclude(instance, run, "the solver", 0, "")  # a wrong witness is the solver's fault, not the proof's
    folder.mkdir(exist_ok=True)
    kind = proof if run.lower_bound else None
    claim = write_claim(instance, run, kind, folder)
    began, limit = time.thread_time(), None if run.deadline == math.inf else run.seconds_left
    if not (finding := verify_certificate(instance, folder, time_limit=limit, memory_limit=None)):
        if not run.seconds_left:
            raise Stopped
        raise SolverError(f"the certificate failed its own check, and was withheld; {finding}")
    run.stats.setdefault("proving_cpu_seconds", 0.0)
    run.stats.update(
        proof=kind,
        bytes=sum(file.stat().st_size for file in folder.iterdir()),
        checking_cpu_seconds=round(time.thread_time() - began, 3),
        claim=claim,
    )
