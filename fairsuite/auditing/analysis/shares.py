"""Each group's count over all smallest solutions, and whether its bias is forced."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction

from fairsuite.auditing.analysis.findings import Bias, Cause, Group, Span
from fairsuite.model.graph import Graph
from fairsuite.optima.optimal_set import OptimalSet
from fairsuite.optima.solution import Solution

# In a large solution nearly every count is off by a vertex or more, which is no bias worth telling.
_MARGIN = Fraction(5, 100)
# With costs, a size that is not ruled out takes a step for each group, even with no time left to solve.
_MOST_STEPS_OVER_TIME = 5_000

# By size, since the cheapest solutions can have several: the least of a count, or of its negative.
Least = Mapping[int, Span]


def bias_of(count: int, due: Fraction) -> Bias:
    """The bias of a count whose proportional part is `due`."""
    return "over" if count > _most_even(due) else "under" if -count > _most_even(-due) else "even"


def _most_even(due: Fraction) -> int:
    return max(math.ceil(due), math.floor(due + _MARGIN * abs(due)))


class Shares:
    """`optima` is None until the plain optimum is proved."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self.optima: OptimalSet | None = None
        self._least: dict[tuple[int, int, int], Span] = {}
        # Of the last search that went through all sizes.
        self._sizes: list[int] = []

    def groups(self, audited: Solution, largest: int) -> Iterator[Group]:
        """No smallest solution has more than `largest` vertices."""
        graph = self._graph
        sizes = self._search()
        for c, (name, members) in enumerate(zip(graph.colors, graph.population, strict=True)):
            count = audited.counts[c]
            share = Fraction(members, graph.n)
            least = {sign: {size: self._least[size, c, sign] for size in sizes} for sign in (1, -1)}
            fewest = Span(0, min(members, largest))
            most = fewest
            if sizes:
                fewest = _overall(least[1])
                negated = _overall(least[-1])
                most = Span(-negated.high, -negated.low)
            bias = bias_of(count, share * audited.size)
            cause = None
            if bias != "even":
                sign = 1 if bias == "over" else -1
                cause = _cause(Fraction(sign * count, audited.size), sign * share, least[sign])
            yield Group(name, members, count, fewest, most, bias, cause)

    def _search(self) -> list[int]:
        """Returns the sizes that a smallest solution may have."""
        if self.optima is None:
            return []
        graph = self._graph
        sizes = []
        possible = self.optima.sizes()
        many = len(possible) * len(graph.colors) > _MOST_STEPS_OVER_TIME
        # Large groups first: they matter most if time runs out.
        order = sorted(range(len(graph.colors)), key=lambda c: -graph.population[c])
        for size in possible:
            if many and not self.optima.subsolver.has_time():
                return self._sizes
            if all(self._minimize(self.optima, size, c, sign, order) for c in order for sign in (1, -1)):
                sizes.append(size)
        self._sizes = sizes
        return sizes

    def _minimize(self, optima: OptimalSet, size: int, c: int, sign: int, order: list[int]) -> bool:
        """Returns False if no smallest solution has this size."""
        graph = self._graph
        known = self._least.get((size, c, sign))
        floor: float = 0 if sign > 0 else -min(graph.population[c], size)
        if c == order[-1] and sum(graph.population) == graph.n:
            # The last group has what the others leave.
            floor = max(floor, sign * size + sum(int(self._least[size, d, -sign].low) for d in order[:-1]))
        if known is None or not known.exact:
            floor = floor if known is None else max(floor, float(known.low))
            bound = floor
            best = min((sign * s.counts[c] for s in optima.known if s.size == size), default=None)
            if optima.subsolver.has_time():
                scores = [sign * (c in colors) for colors in graph.vertex_colors]
                bound, found = optima.minimize_at(size, scores, floor)
                best = None if found is None else found.score(scores)
            low = max(bound, floor)
            known = Span(low if low == math.inf else int(low), math.inf if best is None else best)
            self._least[size, c, sign] = known
        return known.low < math.inf


def _overall(least: Least) -> Span:
    return Span(min(span.low for span in least.values()), min(span.high for span in least.values()))


def _cause(audited: Fraction, share: Fraction, least: Least) -> Cause:
    """The cause of too great a share in the audited solution. For too small a one, turn all signs."""
    if any(span.high <= _most_even(share * size) for size, span in least.items()):
        return "choice"
    if not least or any(span.low <= _most_even(share * size) for size, span in least.items()):
        return "unproved"
    if all(span.low >= audited * size for size, span in least.items()):
        return "graph"
    return "both" if any(span.high < audited * size for size, span in least.items()) else "unproved"
