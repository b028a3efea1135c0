"""The check of a `search` row for dominating and hitting sets: try every way to pick a few vertices."""

from collections.abc import Iterable, Sequence

from fairsuite.checking.caps import Caps
from fairsuite.checking.covers import most_vertices
from fairsuite.checking.problems import checks_for
from fairsuite.checking.witness import verify_vertices
from fairsuite.model.instance import Instance

# A demand's bit mask, or a branch that waits with two of them.
_ENTRY_BYTES = 500


def fair_picks(instance: Instance, cutoff: int, order: Sequence[int], caps: Caps) -> set[int] | None:
    """A fair solution within the cutoff that has all the vertices outside `order`, or else None.

    Sets of vertices are bit masks of their places in `order`. Each branch picks a vertex, and does without
    those of the branches before it.
    """
    graph = instance.graph
    weights = instance.weights or (1,) * graph.n
    bit_of = {v: 1 << place for place, v in enumerate(order)}
    taken = {*range(graph.n)} - {*order}
    most = most_vertices(instance, cutoff) - len(taken)
    everything = []
    for members in checks_for(instance.problem).clauses(graph):
        caps.work(1 + len(members))
        if taken.isdisjoint(members):
            everything.append(sum(map(bit_of.__getitem__, members)))
            caps.require_room(_ENTRY_BYTES * len(everything))
    stack = [(0, (1 << len(order)) - 1, everything)]
    while stack:
        picked, candidates, demands = stack.pop()
        caps.work(1 + len(demands) // 8)
        if all(map(picked.__and__, demands)):
            caps.require_room(0)
            chosen = taken | {v for v in order if picked & bit_of[v]}
            if sum(weights[v] for v in chosen) <= cutoff and verify_vertices(instance, chosen):
                return chosen
        if picked.bit_count() + 1 == most:
            branches = _in_all_unmet(candidates, demands, picked)
        elif picked.bit_count() < most:
            demands = [members for members in demands if not members & picked]
            branches = min(map(candidates.__and__, demands), key=int.bit_count, default=candidates)
            waiting = _ENTRY_BYTES * (len(everything) + len(stack) + len(order))
            caps.require_room(waiting + 8 * len(everything) * (1 + picked.bit_count()))
        else:
            continue
        while branches:
            bit = branches & -branches
            branches ^= bit
            candidates ^= bit
            stack.append((picked | bit, candidates, demands))
    return None


def _in_all_unmet(candidates: int, demands: Iterable[int], picked: int) -> int:
    for members in demands:
        if not members & picked and not (candidates := candidates & members):
            break
    return candidates
