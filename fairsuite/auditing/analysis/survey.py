"""The audit's questions, put to a ledger in the order of their worth."""

import math
from fractions import Fraction

from fairsuite.auditing.analysis.explanation import explain
from fairsuite.auditing.analysis.findings import Audit, Point, Span
from fairsuite.auditing.analysis.ledger import Ledger, Witness
from fairsuite.auditing.analysis.limits import NO_LIMITS, Limits, ShareLimits, limits_of
from fairsuite.auditing.analysis.shares import audit_groups
from fairsuite.checking.witness import allowed_size
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result, Status
from fairsuite.model.rules import Proportional

_TOLERANCES = tuple(Fraction(percent, 100) for percent in (50, 30, 20, 10, 5, 2, 0))


def survey(
    ledger: Ledger, instance: Instance, solver: str, given: Witness | None = None, share_time: bool = False
) -> Audit:
    """With `share_time`, each stage leaves time for the later ones; without, the first open one gets all."""

    def stage(part: float, solves: int) -> None:
        ledger.allot(*((part, solves) if share_time else (1, 1)))

    graph, limits, most = ledger.graph, limits_of(instance), allowed_size(instance)
    cap = graph.n if most is None else min(most, graph.n)
    stage(0.4, 1)
    plain_bound, plain = ledger.smallest(NO_LIMITS, graph.n)
    assert plain is not None
    optimum = Span(int(plain_bound), plain.size)
    stage(0.35, 1)
    fair_bound, fair = ledger.smallest(limits, cap)
    stage(0.35, 4)
    curve = [
        Point(tolerance, _size(ledger, ShareLimits.of(graph, Proportional(1 - tolerance, 1 + tolerance))))
        for tolerance in _TOLERANCES
    ]
    stage(0.4, 3)
    explanation = None
    if fair_bound > optimum.high:
        explanation = explain(ledger, instance, limits, cap, optimum, fair_bound)
    stage(0.8, 4)
    audited = given or plain
    return Audit(
        instance=instance,
        solution=tuple(graph.names[v] for v in audited.vertices),
        given=given is not None,
        plain=_result(graph, plain_bound, plain, solver),
        fair=_result(graph, fair_bound, fair, solver),
        groups=tuple(audit_groups(ledger, audited, optimum)),
        curve=(Point(None, optimum), *curve),
        explanation=explanation,
    )


def _size(ledger: Ledger, limits: Limits) -> Span:
    low, best = ledger.smallest(limits, ledger.graph.n)
    assert best is not None  # the set of all vertices is in proportion
    return Span(int(low), best.size)


def _result(graph: Graph, bound: float, witness: Witness | None, solver: str) -> Result:
    if bound == math.inf:
        return Result(status=Status.INFEASIBLE, solver=solver)
    if witness is None:
        return Result(status=Status.UNKNOWN, lower_bound=int(bound), solver=solver)
    return Result(
        status=Status.OPTIMAL if bound == witness.size else Status.FEASIBLE,
        solution=tuple(graph.names[v] for v in witness.vertices),
        counts=dict(zip(graph.colors, witness.counts, strict=True)),
        lower_bound=int(bound),
        solver=solver,
    )
