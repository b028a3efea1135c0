"""Why a rule has no solution, or only larger ones than the plain problem."""

import math

from fairsuite.auditing.analysis.findings import Explanation, Span
from fairsuite.auditing.analysis.ledger import Ledger
from fairsuite.auditing.analysis.limits import Limits, ShareLimits
from fairsuite.auditing.analysis.nearest import nearest_at_no_cost, nearest_that_works
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance

# Each step only raises a bound that already holds, so stopping early is safe.
_ROUNDING_STEPS = 50


def explain(
    ledger: Ledger, instance: Instance, limits: Limits, cap: int, plain: Span, fair_bound: float
) -> Explanation:
    graph, infeasible = ledger.graph, fair_bound == math.inf
    rounding = _rounding(graph, limits, plain)
    # Groups are dropped in this order, so the likely causes come last and stay.
    suspects = sorted(limits.groups, key=lambda c: (rounding.get(c, 0), -graph.population[c]))
    groups, minimal = _conflict(ledger, limits, suspects, int(min(cap, fair_bound - 1)))
    size_without = nearest = None
    if infeasible:
        nearest = nearest_that_works(ledger, instance, limits)
    else:
        low, best = ledger.smallest(limits.only(set(suspects) - set(groups)), cap)
        size_without = None if best is None else Span(int(low), best.size)
        nearest = nearest_at_no_cost(ledger, instance, limits, plain.low) if plain.exact else None
    return Explanation(
        groups=tuple(graph.colors[c] for c in sorted(groups)),
        minimal=minimal,
        size_without=size_without,
        rounding={graph.colors[c]: rounding[c] for c in reversed(suspects) if c in rounding},
        nearest=nearest,
    )


def _conflict(ledger: Ledger, limits: Limits, suspects: list[int], cap: int) -> tuple[list[int], bool]:
    """Groups whose limits leave no solution within `cap`, as those of all `suspects` do.

    Groups are dropped in blocks, and a block that cannot go is halved. A group that is needed once is
    needed to the end, since fewer limits allow more.
    """
    kept, minimal, blocks = suspects, True, [suspects] if suspects else []
    while blocks:
        block = blocks.pop()
        rest = sorted(set(kept) - set(block))
        answer = ledger.find(limits.only(rest), cap)
        if answer == "none":
            kept = rest
        elif len(block) > 1:
            blocks += [block[len(block) // 2 :], block[: len(block) // 2]]
        elif answer == "unknown":
            minimal = False
    return kept, minimal


def _rounding(graph: Graph, limits: Limits, plain: Span) -> dict[int, int]:
    """For a small group, there may be no whole number within its limits until the solution is large."""
    forced = {}
    for c in limits.groups if isinstance(limits, ShareLimits) else ():
        alone, size = limits.only([c]), plain.low
        for _ in range(_ROUNDING_STEPS):
            least, most = alone.box(size)[c]
            size = size if least <= most else int(alone.size_for(c, least))
        if size > plain.high:
            forced[c] = size
    return forced
