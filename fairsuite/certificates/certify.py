"""`certify`: solve, prove, check, and only then publish."""

import math
import time
from typing import Any

from fairsuite.certificates.folder import draft_folder, publish
from fairsuite.certificates.making import make_certificate
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.errors import InputError, SolverError, brief, listing, suggests_keywords
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result, Status
from fairsuite.model.run import Run
from fairsuite.running.child import run_in_child
from fairsuite.running.solve import conclude, new_run, solve, until_stopped

PROOFS = ("auto", "vipr", "drat")

# The solver is needed for its witness alone, which it tends to find long before it has its own proof.
_SOLVING_SHARE = 0.4


@suggests_keywords
def certify(
    instance: Instance,
    folder: PathLike,
    proof: str = "auto",
    *,
    time_limit: float | None = None,
    solver: str = "auto",
    seed: int = 0,
) -> Result:
    """Solve an instance, and write a certificate that has passed `verify_certificate`.

    `proof` is "vipr", "drat" or "auto", and `solver` finds the witness. The folder is written exactly if the
    result is `final`. At `time_limit` seconds, or on Ctrl-C, it is left as it was, and a minimizing rule's
    result has the best witness so far.
    """
    start = time.monotonic()
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
    if proof not in PROOFS:
        raise InputError(f"the proof must be one of {listing(PROOFS)}, not {brief(proof)}")
    run = new_run(instance, time_limit, seed, threads=1)
    names = names_as_text(instance.graph.names)
    with draft_folder(folder) as draft:
        answer = solve(instance, solver, time_limit=run.seconds_left * _SOLVING_SHARE, seed=seed)
        run.stats["solving_seconds"] = round(answer.seconds, 3)
        if answer.solution is not None:
            run.offer([instance.graph.index[name] for name in answer.solution])
        options = {"names": names, "witness": run.witness, "proof": proof, "folder": draft}
        stopped = "interrupt" if answer.interrupted else _make(instance, run, options)
        _check_agreement(answer, run)
        if stopped is None:
            run.prove(math.inf if run.witness is None else len(run.witness) * instance.minimizes)
        elif not (instance.minimizes and run.witness):
            run.witness = None  # it would make the result final, though there is no certificate
        result = conclude(instance, run, solver, start, stopped or "")
        if stopped is None:
            publish(draft, folder)
    return result


def _make(instance: Instance, run: Run, options: dict[str, Any]) -> str | None:
    """Why there is no certificate, or None if there is one."""

    def make() -> None:
        run.check()
        run_in_child(make_certificate, instance, run, options)

    return until_stopped(make)


def _check_agreement(answer: Result, run: Run) -> None:
    if run.witness is not None and (
        answer.status == Status.INFEASIBLE or len(run.witness) < (answer.lower_bound or 0)
    ):
        raise SolverError(
            f"{answer.solver} answered {brief(answer.summary())}, but a solution of {len(run.witness)} exists"
        )
