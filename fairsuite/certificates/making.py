"""From a solver's answer to a checked certificate. `certify` runs this in a child process."""

import sys
import time
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from fairsuite.certificates.folder import write_claim
from fairsuite.certificates.outcomes import InexactError, SolutionExistsError
from fairsuite.checking.canonical import canonical
from fairsuite.checking.certificate import verify_certificate
from fairsuite.model.errors import InputError, SolverError
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run

_PROVERS = {"vipr": "fairsuite.certificates.vipr.search", "drat": "fairsuite.certificates.drat"}


def make_certificate(
    instance: Instance,
    run: Run,
    *,
    names: Sequence[str],
    witness: Sequence[int] | None,
    proof: str,
    folder: Path,
) -> None:
    """Fill `folder`, starting from the best known `witness`. Any better one is offered to `run`."""
    start = time.process_time()
    named = Instance(replace(instance.graph, names=names), instance.problem, instance.rule)
    ordered, position = canonical(named), named.graph.index
    witness = None if witness is None else [ordered.graph.index[names[v]] for v in witness]
    kind = None
    try:
        while kind is None and (witness is None or (instance.minimizes and witness)):
            try:
                kind = _prove(
                    ordered, len(names) if witness is None else len(witness) - 1, proof, folder, run
                )
            except SolutionExistsError as found:
                witness = found.vertices
                run.offer([position[ordered.graph.names[v]] for v in witness])
        write_claim(ordered, witness, kind, folder)
    except OSError as error:
        raise InputError(f"cannot write the certificate: {error.strerror}") from None
    made = time.process_time()
    if not (finding := verify_certificate(named, folder)):
        raise SolverError(f"the certificate failed its own check, and was withheld; {finding}")
    run.stats.update(
        proof=kind,
        bytes=sum(file.stat().st_size for file in folder.iterdir()),
        proving_cpu_seconds=round(made - start, 3),
        checking_cpu_seconds=round(time.process_time() - made, 3),
    )


def _prove(instance: Instance, max_size: int, proof: str, folder: Path, run: Run) -> str:
    """The kind of proof that was written. VIPR is far stronger, but DRAT needs no floating point."""
    kind = "vipr" if proof == "auto" else proof
    # The search goes a few calls deeper with each branch.
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + 10 * instance.graph.n))
    try:
        import_module(_PROVERS[kind]).write_proof(instance, max_size, folder, run)
    except InexactError:
        if proof == "auto":
            return _prove(instance, max_size, "drat", folder, run)
        raise SolverError("the LP solver's numbers could not be made exact; use the proof drat") from None
    return kind
