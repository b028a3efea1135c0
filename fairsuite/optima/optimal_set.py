"""The set of all optimal solutions, searched by giving `solve` a second objective."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import zip_longest
from typing import Literal

from fairsuite.checking.reach import least_share
from fairsuite.model.choice import FAIREST
from fairsuite.model.costs import MAX_TOTAL_WEIGHT, Costs
from fairsuite.model.errors import SolverError
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.quota import Quota
from fairsuite.model.rules import Bounds
from fairsuite.model.sets import Sets
from fairsuite.model.translation import completed, people_in, translate
from fairsuite.optima.solution import Solution
from fairsuite.optima.subsolver import Subsolver

# The costs' lead over the second objective starts small, since solvers do better with small numbers.
_LEAD_GROWTH = 32

Pins = tuple[tuple[int, ...], tuple[int, ...]]


class OptimalSet:
    """The solutions of `instance` that are as good as `first`, which must be optimal.

    Under a rule that only decides, that is all of them. For the fairest reach, it is those that reach as much
    of every color as `first` does of its least. `known` has the members found so far.
    """

    def __init__(self, instance: Instance, first: Solution, subsolver: Subsolver) -> None:
        if instance.choice is not None and instance.choice.reach == FAIREST:
            instance = instance.choosing(first.size, Percent(least_share(instance.graph, set(first))))
        self.instance = instance
        self.subsolver = subsolver
        self.quota = Quota.of(instance)
        self.known = {first: None}
        self._value = first.value if instance.minimizes else None
        self._one_size = first.size if instance.minimizes and instance.costs is None else None
        self._lead = 1
        self._graph_with_size: Graph | None = None
        self._translated_sets: Sets | None = None
        self._all_known = False
        self._bounds: dict[tuple[int, ...], float] = {}

    def __contains__(self, solution: Solution) -> bool:
        """Whether a solution of the plain problem, which keeps the pins and any reach, is a member."""
        return self._value in (None, solution.value) and self.quota.allows(solution.size, solution.counts)

    def add(self, solution: Solution) -> None:
        self.known[solution] = None

    def pin(self, pins: Pins, members: Iterable[Solution]) -> None:
        """From now on, stand for the optima that have the first of `pins` and none of the second."""
        self.instance = replace(self.instance, required=pins[0], forbidden=pins[1])
        self.known = dict.fromkeys(members)
        self._all_known = False
        self._bounds = {}

    def find(self, pins: Pins) -> Solution | Literal["none", "unknown"]:
        """Any member within the pins, which take the place of the instance's."""
        value = math.inf if self._value is None else self._value
        question = replace(self._at_size(self._one_size), required=pins[0], forbidden=pins[1])
        bound, vertices = self.subsolver.minimize(question, enough=value, cutoff=value)
        found = None if vertices is None else Solution.of(self.instance, vertices)
        if found is not None and found in self:
            self.add(found)
            return found
        if found is not None and self._is_too_small(found, self._one_size):
            return self.find(pins)
        return "none" if bound == math.inf or bound > value else "unknown"

    def sizes(self) -> range:
        """No member has a size outside this range."""
        instance = self.instance
        n = self.instance.graph.n
        if self._one_size is not None:
            return range(self._one_size, self._one_size + 1)
        least = max(len(instance.required), *self.quota.low, 0)
        most = n - len(instance.forbidden)
        if sum(instance.graph.population) == n:
            least = max(least, sum(self.quota.low))
        if instance.weights is not None:
            least = int(max(least, self._bound((1,) * n)))
            paid = tuple(-(weight > 0) for weight in instance.weights)
            most = int(min(most, paid.count(0) - self._bound(paid)))
        return range(least, min(most, self.quota.max_size) + 1)

    def _bound(self, scores: tuple[int, ...]) -> float:
        bound = self._bounds.get(scores, -math.inf)
        if bound < min(solution.score(scores) for solution in self.known):
            bound = max(bound, self.minimize(scores)[0])
            self._bounds[scores] = bound
        return bound

    def minimize(self, scores: Sequence[int], enough: float = -math.inf) -> tuple[float, Solution]:
        """A lower bound on the members' sum of scores, and the best member found.

        The two meet unless time runs out or the sum is at most `enough`.
        """
        weights = self.instance.weights or (0,) * len(scores)
        if self._one_size is None and all(s >= 0 or w > 0 for s, w in zip(scores, weights, strict=True)):
            bound = self._search(scores, None, enough, self._best(scores))
        else:
            # A vertex cannot cost less than nothing. Among sets of one size, all scores can be raised alike.
            bound = math.inf
            floor = sum(score for score in scores if score < 0)
            for size in self.sizes():
                bound = min(bound, self._search(scores, size, enough, self._best(scores)))
                if bound <= floor and not self.subsolver.has_time():
                    break
        best = self._best(scores)
        return min(bound, best.score(scores)), best

    def minimize_at(self, size: int, scores: Sequence[int], enough: float) -> tuple[float, Solution | None]:
        """As `minimize`, among the members of one size. The bound is infinite if there is none."""
        if self.sizes() == range(size, size + 1):
            return self.minimize(scores, enough)
        bound = self._search(scores, size, enough, self._best_at(size, scores))
        if best := self._best_at(size, scores):
            bound = min(bound, best.score(scores))
        return bound, best

    def _best_at(self, size: int, scores: Sequence[int]) -> Solution | None:
        return min((s for s in self.known if s.size == size), key=lambda s: s.score(scores), default=None)

    def _best(self, scores: Sequence[int]) -> Solution:
        return min(self.known, key=lambda solution: solution.score(scores))

    def _search(
        self, scores: Sequence[int], size: int | None, enough: float, rival: Solution | None
    ) -> float:
        """Look for a member that scores less than `rival`. Returns a bound on the scores of all such."""
        floor = sum(score for score in scores if score < 0)
        target = sum(score for score in scores if score > 0) if rival is None else rival.score(scores) - 1
        if target < floor or target < enough:
            return floor
        shift = 0 if size is None else -min([0, *scores])
        start = rival if rival is not None and size in (None, rival.size) else None
        while not self._all_known:
            if not self.subsolver.has_time():
                return floor
            shifted = [score + shift for score in scores]
            factor = self._factor(shifted)
            if (question := self._with_scores(size, shifted, factor)) is None:
                self._list_all()
                continue
            # What a member weighs in the question beyond its score.
            offset = factor * (self._value or 0) + shift * (size or 0)
            bound, found = self._ask(question, start, enough + offset, target + offset)
            if found is None or factor * found.value + found.score(shifted) > target + offset:
                return math.inf if bound > target + offset else max(floor, bound - offset)
            if self._is_too_small(found, size):
                continue
            if found in self:
                self.add(found)
                return max(floor, bound - offset)
            if self._value is not None and found.value < self._value:
                raise SolverError(f"{self.subsolver.name} found a solution better than its own optimum")
            self._lead *= _LEAD_GROWTH
        return math.inf

    def _factor(self, scores: Sequence[int]) -> int:
        """The multiple of a solution's value that is added to its score; 0 if the value is the size.

        Whatever the lead, the sum orders the members by score. If it is too small, a worse solution wins,
        which shows.
        """
        if self.instance.weights is None and self.instance.choice is None:
            return 0
        return self._lead * (1 + 2 * max(map(abs, scores)))

    def _with_scores(self, size: int | None, scores: Sequence[int], factor: int) -> Instance | None:
        """The instance in which a solution costs its score plus `factor` times its value, if that fits."""
        question = self._at_size(size)
        if question.choice is not None:
            question = translate(question, self._translated_sets)
            self._translated_sets = question.graph.sets
        weights = [factor * w + s for w, s in zip_longest(question.weights or (), scores, fillvalue=0)]
        return question.replace(costs=as_costs(weights)) if sum(weights) <= MAX_TOTAL_WEIGHT else None

    def _ask(
        self, question: Instance, start: Solution | None, enough: float, cutoff: float
    ) -> tuple[float, Solution | None]:
        """As `Subsolver.minimize`, for a question that may be a translation with further vertices."""
        instance = self.instance
        first: Iterable[int] | None = start
        if start is not None and instance.choice is not None:
            first = completed(question, [*start])
        bound, vertices = self.subsolver.minimize(question, first, enough, cutoff)
        return bound, None if vertices is None else Solution.of(instance, people_in(instance, vertices))

    def _is_too_small(self, found: Solution, size: int | None) -> bool:
        """Smaller sets are shut out only once one has got in the way, as that takes overlapping colors."""
        if size in (None, found.size):
            return False
        self._graph_with_size = with_color_of_all(self.instance.graph)
        return True

    def _at_size(self, size: int | None) -> Instance:
        if size is None or self.instance.choice is not None:
            return self.instance
        graph = self._graph_with_size or self.instance.graph
        low, high = self.quota.box(size)
        at_least = dict(zip(graph.colors, [*low, size], strict=False))
        rule = Bounds(at_least, dict(zip(graph.colors, high, strict=False)), size)
        return self.instance.replace(graph=graph, rule=rule)

    def _list_all(self) -> None:
        """List the members by pins alone (Lawler, 1972), for costs too large for a second objective."""
        parts: list[Pins] = [(self.instance.required, self.instance.forbidden)]
        while parts:
            answer = self.find(pins := parts.pop())
            if isinstance(answer, Solution):
                parts += _others(answer, *pins)
            elif answer == "unknown":
                return
        self._all_known = True


def _others(solution: Solution, required: Collection[int], forbidden: Collection[int]) -> list[Pins]:
    """All other sets within the pins, split by the first vertex on which they differ from `solution`."""
    parts = []
    inside = tuple(required)
    outside = tuple(forbidden)
    for v in sorted(set(range(len(solution.flags))).difference(required, forbidden)):
        taken = ((*inside, v), outside)
        left = (inside, (*outside, v))
        parts.append(left if solution.flags[v] else taken)
        inside, outside = taken if solution.flags[v] else left
    return parts


def as_costs(weights: Sequence[int]) -> Costs:
    unit = math.gcd(*weights) or 1
    return Costs(tuple(weight // unit for weight in weights), Fraction(unit))


def with_color_of_all(graph: Graph) -> Graph:
    """The graph with a last color that every vertex has, so that `Bounds` can ask for a least size."""
    last = len(graph.colors)
    recolored = {colors: (*colors, last) for colors in set(graph.vertex_colors)}
    vertex_colors = tuple(map(recolored.__getitem__, graph.vertex_colors))
    return replace(graph, colors=(*graph.colors, f"{max(graph.colors)}+"), vertex_colors=vertex_colors)
