"""Optimal solutions that are one swap away from another, which take no solver to find."""

from collections.abc import Iterator, Sequence

from fairsuite.optima.optimal_set import OptimalSet
from fairsuite.optima.problems import needs_of
from fairsuite.optima.solution import Solution

# Vertices with the same colors and weight, which the rule and the objective cannot tell apart.
Kind = tuple[tuple[int, ...], int]


def swaps(optima: OptimalSet, solution: Solution) -> Iterator[tuple[Sequence[int], Sequence[int]]]:
    """Pairs of lists: any one of the first can leave `solution` for any one of the second.

    The result is a solution by the problem's `substitutes`, as good since the two weigh the same, and fair
    since the size stays and no count leaves its range. Some swaps may be missed.
    """
    instance, graph = optima.instance, optima.instance.graph
    needs, pinned = needs_of(instance, solution), {*instance.required, *instance.forbidden}
    low, high = optima.quota.box(solution.size)

    def kind(v: int) -> Kind:
        return graph.vertex_colors[v], instance.weights[v] if instance.weights else 1

    def fits(leaving: Kind, joining: Kind) -> bool:
        return (
            leaving[1] == joining[1]
            and all(solution.counts[c] > low[c] for c in leaving[0] if c not in joining[0])
            and all(solution.counts[c] < high[c] for c in joining[0] if c not in leaving[0])
        )

    padding: dict[Kind, list[int]] = {}
    for u in solution:
        if u in pinned:
            continue
        if not needs.is_needed(u):
            padding.setdefault(kind(u), []).append(u)
        elif others := [v for v in needs.substitutes(u) if v not in pinned and fits(kind(u), kind(v))]:
            yield [u], others
    outsiders: dict[int, dict[Kind, list[int]]] = {}
    for v in range(graph.n) if padding else ():
        if not solution.flags[v] and v not in pinned:
            outsiders.setdefault(kind(v)[1], {}).setdefault(kind(v), []).append(v)
    for leaving, members in padding.items():
        for joining, others in outsiders.get(leaving[1], {}).items():
            if fits(leaving, joining):
                yield members, others


def swapped(optima: OptimalSet, solution: Solution, leaving: int, joining: int) -> Solution:
    flags, counts = bytearray(solution.flags), list(solution.counts)
    for v, step in ((leaving, -1), (joining, 1)):
        flags[v] += step
        for c in optima.instance.graph.vertex_colors[v]:
            counts[c] += step
    return Solution(bytes(flags), solution.size, tuple(counts), solution.value)
