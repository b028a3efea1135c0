"""`audit`: whom does the smallest solution fall on, and what would fairness cost?"""

import time
from collections.abc import Hashable, Iterable
from dataclasses import replace

from fairsuite.auditing.analysis.findings import Audit
from fairsuite.auditing.analysis.gathering import count_out, gather
from fairsuite.auditing.analysis.ledger import Ledger, Witness
from fairsuite.auditing.analysis.survey import survey
from fairsuite.checking.witness import verify
from fairsuite.model.errors import InputError, TooLargeError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Proportional
from fairsuite.running.registry import find_solver
from fairsuite.running.solve import new_run, until_stopped

DEFAULT_RULE = Proportional("0.8", "1.2")
MAX_GROUPS = 500


def audit(
    instance: Instance,
    solution: Iterable[Hashable] | None = None,
    *,
    solver: str = "auto",
    time_limit: float | None = 60,
    seed: int = 0,
    threads: int | None = None,
) -> Audit:
    """Audit `solution`, or else a smallest plain one, and set the instance's rule against it.

    Without a rule, the fair side keeps each group's share within 20% of its share of the population.
    `time_limit` is for the whole audit. What is not proved by then, or at Ctrl-C, is given as a range.

    >>> import networkx as nx
    >>> report = audit(Instance.from_networkx(nx.karate_club_graph(), "vc", color_by="club"))
    >>> report.plain.size, report.final
    (14, True)
    """
    start = time.monotonic()
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
    if (groups := len(instance.graph.colors)) > MAX_GROUPS:
        raise TooLargeError(f"an audit takes at most {MAX_GROUPS} groups, and this graph has {groups}")
    find_solver(solver).check(instance, {})
    run = new_run(instance, time_limit, seed, threads)
    if instance.rule == Bounds():
        instance = instance.with_rule(DEFAULT_RULE)
    ledger = Ledger(instance.graph)
    given = None if solution is None else _witness(instance, solution)
    if given is not None:
        ledger.record(given)
    stopped = until_stopped(lambda: gather(ledger, instance, run, solver)) or "time limit"
    count_out(ledger, instance, solver)
    report = survey(ledger, instance, solver, given)
    why = {} if report.final and stopped != "interrupt" else {"stopped": stopped}
    return replace(report, seconds=time.monotonic() - start, stats=run.stats | why)


def _witness(instance: Instance, solution: Iterable[Hashable]) -> Witness:
    """The caller's solution may be unfair, but it must solve the problem."""
    if isinstance(solution, Iterable) and not isinstance(solution, str):
        solution = list(solution)
    if not (verdict := verify(instance.with_rule(Bounds()), solution)):
        raise InputError(f"the solution to audit does not solve the problem: {verdict}")
    return Witness.of(instance.graph, [instance.graph.index[name] for name in solution])
