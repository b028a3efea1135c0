"""Gathering an audit's facts, in one child process for all of its solves where the solver needs one.

The child appends each fact to a journal file, so that killing it loses nothing.
"""

import pickle
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from fairsuite.auditing.analysis.inquiry import Inquiry
from fairsuite.auditing.analysis.ledger import Fact, Ledger
from fairsuite.auditing.analysis.survey import survey
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Proportional
from fairsuite.model.run import Run, Stopped
from fairsuite.running.registry import find_solver

_MOMENT_SECONDS = 0.2
# For each vertex and edge; one padding cannot be cut short.
_PADDING_SECONDS = 1e-6


def gather(ledger: Ledger, instance: Instance, run: Run, solver: str) -> None:
    """Add to the ledger until all is settled or the run is stopped."""
    known, rules = ledger.facts(), (Bounds(), Proportional(), instance.rule)
    if not any(find_solver(solver).needs_child(instance.with_rule(rule), {}) for rule in rules):
        _inquire(instance, run, solver, known, ledger.record)
        return
    from fairsuite.running.child import run_in_child

    with tempfile.TemporaryDirectory(prefix="fairsuite-") as folder:
        journal = Path(folder, "journal")
        journal.touch()
        try:
            run_in_child(_write_journal, instance, run, {"solver": solver, "known": known, "path": journal})
        finally:
            # The last entry may be cut short.
            with journal.open("rb") as file, suppress(EOFError, pickle.UnpicklingError):
                while True:
                    ledger.record(pickle.load(file))


def count_out(ledger: Ledger, instance: Instance, solver: str) -> None:
    """After a stop, add what counting settles in a moment: the later questions may not have had a turn."""
    graph = instance.graph
    moment = Run(_MOMENT_SECONDS - _PADDING_SECONDS * (graph.n + graph.m))
    inquiry = Inquiry(instance, moment, solver, ledger.record, may_solve=False)
    for fact in ledger.facts():
        inquiry.record(fact)
    with suppress(Stopped):
        survey(inquiry, instance, solver)


def _write_journal(instance: Instance, run: Run, solver: str, known: Sequence[Fact], path: Path) -> None:
    with path.open("ab") as file:

        def keep(fact: Fact) -> None:
            file.write(pickle.dumps(fact))
            file.flush()

        _inquire(instance, run, solver, known, keep)


def _inquire(
    instance: Instance, run: Run, solver: str, known: Sequence[Fact], keep: Callable[[Fact], None]
) -> None:
    inquiry = Inquiry(instance, run, solver, keep)
    for fact in known:
        inquiry.record(fact)
    if not survey(inquiry, instance, solver, share_time=True).final:
        survey(inquiry, instance, solver)
