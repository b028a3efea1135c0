"""Optimal solutions that are one swap away from another, which take no solver to find."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from fairsuite.checking.witness import verify_vertices
from fairsuite.model.errors import SolverError
from fairsuite.optima.optimal_set import OptimalSet
from fairsuite.optima.problems import needs_of
from fairsuite.optima.problems.choice import ChoiceNeeds
from fairsuite.optima.solution import Solution

Swaps = Iterator[tuple[Sequence[int], Sequence[int]]]


class _Kind(NamedTuple):
    """All that matters of a vertex in a swap: its weight, and its colors that are at a limit."""

    weight: int
    at_lowest: frozenset[int]
    at_highest: frozenset[int]

    def can_leave_for(self, joining: "_Kind") -> bool:
        """A color at its lowest count must come back, and one at its highest must have made room."""
        return (
            self.weight == joining.weight
            and self.at_lowest <= joining.at_lowest
            and joining.at_highest <= self.at_highest
        )


def swaps(optima: OptimalSet, solution: Solution) -> Swaps:
    """Pairs of lists: any one of the first can leave `solution` for any one of the second.

    The result is a solution by the problem's `substitutes`, as good since the two weigh the same, and fair
    since the size stays and no count leaves its range. Some swaps may be missed, and all once time is up.
    """
    instance = optima.instance
    graph = instance.graph
    needs = needs_of(instance, solution)
    pinned = {*instance.required, *instance.forbidden}
    low, high = optima.quota.box(solution.size)
    kinds: dict[tuple[int, tuple[int, ...]], _Kind] = {}

    def kind(v: int) -> _Kind:
        weight = instance.weights[v] if instance.weights else 1
        colors = graph.vertex_colors[v]
        key = weight, colors
        if key not in kinds:
            at_lowest = frozenset(c for c in colors if solution.counts[c] <= low[c])
            at_highest = frozenset(c for c in colors if solution.counts[c] >= high[c])
            kinds[key] = _Kind(weight, at_lowest, at_highest)
        return kinds[key]

    def by_kind(vertices: Iterable[int]) -> dict[_Kind, list[int]]:
        sorted_out: dict[_Kind, list[int]] = {}
        for v in vertices:
            sorted_out.setdefault(kind(v), []).append(v)
        return sorted_out

    padding = []
    for u in solution:
        if u in pinned:
            continue
        if not optima.subsolver.has_time():
            return
        if not needs.is_needed(u):
            padding.append(u)
        elif others := [
            v for v in needs.substitutes(u) if v not in pinned and kind(u).can_leave_for(kind(v))
        ]:
            yield [u], others
    if padding:
        if isinstance(needs, ChoiceNeeds):
            pinned.update(needs.gains)  # with one of these the solution would be better, and not as good
        outsiders = by_kind(v for v in range(graph.n) if not solution.flags[v] and v not in pinned)
        yield from _padding_swaps(optima, by_kind(padding), outsiders)


def _padding_swaps(
    optima: OptimalSet, padding: dict[_Kind, list[int]], outsiders: dict[_Kind, list[int]]
) -> Swaps:
    """With thousands of colors, each kind is compared only with the few that an index gives."""
    having_lowest: dict[tuple[int, int], list[_Kind]] = {}
    by_first_highest: dict[tuple[int, int | None], list[_Kind]] = {}
    for kind in outsiders:
        for c in kind.at_lowest:
            having_lowest.setdefault((kind.weight, c), []).append(kind)
        by_first_highest.setdefault((kind.weight, min(kind.at_highest, default=None)), []).append(kind)
    for leaving, members in padding.items():
        # Each of these holds every kind that fits, in one list or several.
        indexes = [[having_lowest.get((leaving.weight, c), [])] for c in leaving.at_lowest]
        indexes.append([by_first_highest.get((leaving.weight, c), []) for c in (None, *leaving.at_highest)])
        for joining in chain(*min(indexes, key=lambda lists: sum(map(len, lists)))):
            if not optima.subsolver.has_time():
                return
            if leaving.can_leave_for(joining):
                yield members, outsiders[joining]


def swapped(optima: OptimalSet, solution: Solution, leaving: int, joining: int) -> Solution:
    flags = bytearray(solution.flags)
    counts = list(solution.counts)
    for v, step in ((leaving, -1), (joining, 1)):
        flags[v] += step
        for c in optima.instance.graph.vertex_colors[v]:
            counts[c] += step
    return Solution(bytes(flags), solution.size, tuple(counts), solution.value)


def checked(optima: OptimalSet, solution: Solution) -> Solution:
    """A solution that came from swaps has not been through `solve`, which checks all others."""
    if not (verdict := verify_vertices(optima.instance, set(solution))):
        raise SolverError(f"a swap gave a wrong solution: {verdict}")
    return solution
