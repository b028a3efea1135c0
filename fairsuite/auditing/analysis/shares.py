"""Each group's count over all smallest solutions, and whether its bias is forced."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Literal

from fairsuite.auditing.analysis.counting import is_partition
from fairsuite.auditing.analysis.findings import Group, Span
from fairsuite.auditing.analysis.ledger import Ledger, Witness
from fairsuite.auditing.analysis.limits import CountLimits

# In a large solution nearly every count is off by a vertex or more, which is no bias worth telling.
_MARGIN = Fraction(5, 100)


def audit_groups(ledger: Ledger, audited: Witness, optimum: Span) -> Iterator[Group]:
    graph = ledger.graph
    for c, (fewest, most) in enumerate(_ranges(ledger, optimum)):
        members, count = graph.population[c], audited.counts[c]
        share = Fraction(members, graph.n)
        bias: Literal["over", "under", "even"] = "even"
        cause = None
        if count > _most_even(share * audited.size):
            bias, cause = "over", _cause(count, audited.size, fewest, share, optimum)
        elif -count > _most_even(-share * audited.size):
            bias, cause = "under", _cause(-count, audited.size, Span(-most.high, -most.low), -share, optimum)
        yield Group(graph.colors[c], members, count, fewest, most, bias, cause)


def _most_even(due: Fraction) -> int:
    """The greatest count that is still even with a proportional part of `due`."""
    return max(math.ceil(due), math.floor(due + _MARGIN * abs(due)))


def _cause(
    count: int, size: int, fewest: Span, share: Fraction, optimum: Span
) -> Literal["graph", "both", "choice", "unproved"]:
    """Of too great a count. Too small a one comes here with all signs turned."""
    if not optimum.exact:
        return "unproved"
    due, scaled = _most_even(share * optimum.low), Fraction(count * optimum.low, size)
    if fewest.high <= due:
        return "choice"
    if fewest.low > due and fewest.low >= scaled:
        return "graph"
    return "both" if fewest.low > due and fewest.high < scaled else "unproved"


def _ranges(ledger: Ledger, optimum: Span) -> list[tuple[Span, Span]]:
    graph, size = ledger.graph, optimum.high
    if not optimum.exact:
        # No witness is known to be smallest, so none says anything of those that are.
        return [(Span(0, min(members, size)),) * 2 for members in graph.population]
    # Large groups first: they matter most if time runs out.
    order = sorted(range(len(graph.colors)), key=lambda c: -graph.population[c])
    ranges: dict[int, tuple[Span, Span]] = {}
    for c in order:
        floor, ceiling = 0, min(graph.population[c], size)
        if is_partition(graph) and len(ranges) == len(order) - 1:
            # The last group has what the others leave.
            floor = max(floor, size - sum(most.high for _, most in ranges.values()))
            ceiling = min(ceiling, size - sum(fewest.low for fewest, _ in ranges.values()))
        ranges[c] = _fewest(ledger, c, size, floor), _most(ledger, c, size, ceiling)
    return [ranges[c] for c in range(len(order))]


def _fewest(ledger: Ledger, c: int, size: int, floor: int) -> Span:
    low, best = ledger.least(
        lambda count: (CountLimits({c: (0, count)}), size),
        lambda witness: witness.counts[c] if witness.size == size else math.inf,
        floor,
    )
    return Span(low, best.counts[c])


def _most(ledger: Ledger, c: int, size: int, ceiling: int) -> Span:
    members = ledger.graph.population[c]
    spared, best = ledger.least(
        lambda spared: (CountLimits({c: (members - spared, members)}), size),
        lambda witness: members - witness.counts[c] if witness.size == size else math.inf,
        members - ceiling,
    )
    return Span(best.counts[c], members - spared)
