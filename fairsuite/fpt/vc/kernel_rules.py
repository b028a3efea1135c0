"""Theorem 2: the rules of the Vertex Cover kernel, corrected.

The paper fixes its reserve I* of isolated vertices at the start. So it deletes vertices that become isolated
later though the budget needs them as padding, and its size test holds a reserve made for the first budget
against the last. Here the reserve is chosen at the end, from the graph and the budget as they are then.

No rule but the supply check needs the budget to be spent in full, so they serve upper limits too.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from fairsuite.fpt.budgets.enumeration import Budget
from fairsuite.fpt.effort import Effort
from fairsuite.fpt.vc.residual import ColoredGraph, Residual, blocked_edge, overspent_color


class Firing(NamedTuple):
    rule: str
    vertices: Sequence[int] = ()
    color: int | None = None


@dataclass(frozen=True)
class Reduced:
    """The kernel is the graph on `kept` with `budget`, or a no if `kept` is None."""

    kept: list[int] | None
    budget: Budget
    taken: list[int]
    firings: list[Firing]


def apply_rules(graph: ColoredGraph, needed: Budget, budget: Budget, effort: Effort) -> Reduced:
    """Reduce the search for a cover with `needed[c]` to `budget[c]` vertices of each color c."""
    residual = Residual(graph, budget)
    firings: list[Firing] = []
    refusal = check_supply(residual.supply, needed) if effort.switches.supply_check else None
    refusal = refusal or _take_forced(residual, firings, effort)
    effort.check()
    kept = None
    if refusal is None:
        surplus = surplus_isolated(residual) if effort.switches.isolated_vertex_rule else []
        firings += [Firing("isolated vertex", vertices) for vertices in surplus]
        dropped = set(chain.from_iterable(surplus))
        kept = [v for v in residual.present(range(len(residual.degree))) if v not in dropped]
        switches = effort.switches
        # The size test rests on both other rules.
        if switches.size_test and switches.isolated_vertex_rule and switches.large_neighborhood_rule:
            refusal = size_test(residual, kept)
    if refusal is not None:
        return Reduced(None, budget, residual.taken, [*firings, refusal])
    return Reduced(kept, tuple(residual.budget), residual.taken, firings)


def check_supply(supply: Sequence[int], needed: Sequence[int]) -> Firing | None:
    """Check 0: a color has fewer vertices than the cover needs."""
    return next((Firing("supply", (), c) for c, k in enumerate(needed) if supply[c] < k), None)


def _take_forced(residual: Residual, firings: list[Firing], effort: Effort) -> Firing | None:
    """Take loops and large neighborhoods. Returns the check that says no, if one does."""
    if loops := residual.graph.loops:
        residual.take(loops)
        firings.append(Firing("loop", loops))
    if refusal := _check_budget(residual, range(len(residual.budget)), effort):
        return refusal
    if effort.switches.large_neighborhood_rule:
        for v, color in large_neighborhoods(residual, effort):
            residual.take([v])
            firings.append(Firing("large neighborhood", (v,), color))
            if refusal := _check_budget(residual, residual.graph.coloring[v], effort):
                return refusal
    return None


def _check_budget(residual: Residual, changed: Sequence[int], effort: Effort) -> Firing | None:
    if any(residual.budget[c] < 0 for c in changed):
        return Firing("negative budget", (), overspent_color(residual))
    edge = blocked_edge(residual, changed) if effort.switches.blocked_edge_check else None
    return None if edge is None else Firing("blocked edge", edge)


def large_neighborhoods(residual: Residual, effort: Effort) -> Iterator[tuple[int, int]]:
    """Vertices v with |N_i(v)| > k_i, each with its i. A cover without v would overspend, so take each.

    Each color has the vertices in buckets by |N_i(v)|. That only falls, so a vertex moves when it comes up.
    """
    graph = residual.graph
    sizes = []
    buckets = []
    for members in graph.members:
        effort.check()
        sizes.append(
            Counter(chain.from_iterable(map(graph.neighbors.__getitem__, residual.present(members))))
        )
        buckets.append(_by_size(sizes[-1]))
    lowered = dict.fromkeys(range(len(buckets)))
    while lowered:
        color, _ = lowered.popitem()
        size_of = sizes[color]
        by_size = buckets[color]
        while by_size and is_large(len(by_size) - 1, residual.budget[color]):
            for v in by_size.pop():
                if residual.degree[v] <= 0:
                    continue
                effort.check()
                if size_of[v] < len(by_size):
                    by_size[size_of[v]].append(v)
                    continue
                yield v, color
                for c in graph.coloring[v]:
                    sizes[c].subtract(graph.neighbors[v])
                    lowered[c] = None


def _by_size(sizes: Counter[int]) -> list[list[int]]:
    buckets: list[list[int]] = [[] for _ in range(max(sizes.values(), default=0) + 1)]
    for v, size in sizes.items():
        buckets[size].append(v)
    return buckets


def is_large(neighbors: int, budget: int) -> bool:
    return neighbors > budget


def surplus_isolated(residual: Residual) -> list[list[int]]:
    """For each set of colors, the isolated vertices beyond the reserve, which can stand in for them."""
    alike: dict[tuple[int, ...], list[int]] = {}
    for v, degree in enumerate(residual.degree):
        if degree == 0:
            alike.setdefault(residual.graph.coloring[v], []).append(v)
    reserve = reserve_size(residual)
    return [vertices[reserve:] for vertices in alike.values() if len(vertices) > reserve]


def reserve_size(residual: Residual) -> int:
    """The paper's k_max: no cover has more vertices of one set of colors."""
    return min(max(residual.budget, default=0), total_budget(residual))


def total_budget(residual: Residual) -> int:
    """The paper's k = Σk_i, or the budget of a color that every vertex has, such as the size."""
    everyone = len(residual.degree)
    universal = (
        k
        for k, members in zip(residual.budget, residual.graph.members, strict=True)
        if len(members) == everyone
    )
    return min([sum(residual.budget), *universal])


def size_test(residual: Residual, kept: list[int]) -> Firing | None:
    """No degree is above k now, so a cover of k vertices reaches at most k² edges and k² other vertices."""
    k = total_budget(residual)
    degree = residual.degree
    isolated = sum(degree[v] == 0 for v in kept)
    if sum(degree[v] for v in kept) > 2 * k * k or len(kept) - isolated > k * k + k:
        return Firing("size test")
    return None
