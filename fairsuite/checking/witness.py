"""Is this set a fair solution? Decided from the definitions, with no help from any solver's model."""

from bisect import bisect_left
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import ceil, floor
from typing import assert_never

from fairsuite.checking.problems import checks_for
from fairsuite.checking.reach import choice_violations
from fairsuite.checking.violation import Violation
from fairsuite.model.errors import InputError, brief
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.result import Result, solution_in
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, SingleRule, parts_of
from fairsuite.model.selection import selected


@dataclass(frozen=True)
class Verdict:
    """What `verify` says of a solution. It is true if nothing is violated, and its `str` says what is."""

    violations: tuple[Violation, ...] = ()

    def __bool__(self) -> bool:
        return not self.violations

    def __str__(self) -> str:
        return "; ".join(violation.message for violation in self.violations) or "valid"


def verify(instance: Instance, solution: Iterable[Hashable] | Result | None) -> Verdict:
    """Check a solution: the instance's vertices, a mapping of them to 0 and 1, or a `Result`.

    It need not be the best. The verdict names one thing that remains (such as an edge), the broken pins, and
    every violated color.

    >>> print(verify(Instance.from_edges([("a", "b"), ("b", "c")], "vc"), ["a"]))
    the edge 'b' - 'c' is not covered
    """
    solution = solution_in(solution)
    if solution is None or isinstance(solution, str) or not isinstance(solution, Iterable):
        raise InputError(f"the solution must be a collection of vertices, not {brief(solution)}")
    index = instance.graph.index
    chosen: set[int] = set()
    for name in selected(solution, index):
        vertex = index.get(name) if isinstance(name, Hashable) else None
        if vertex is None or vertex in chosen:
            fault = "is not a vertex of the graph" if vertex is None else "is listed twice"
            return Verdict((Violation("vertex", (name,), f"{brief(name)} {fault}"),))
        chosen.add(vertex)
    return verify_vertices(instance, chosen)


def verify_vertices(instance: Instance, chosen: set[int]) -> Verdict:
    """As `verify`, for vertex numbers."""
    remaining: Iterable[Violation]
    if instance.choice is None:
        remaining = islice(checks_for(instance.problem).violations(instance.graph, chosen), 1)
    else:
        remaining = choice_violations(instance, chosen)
    return Verdict((*remaining, *_broken_pins(instance, chosen), *_unfairness(instance, chosen)))


def allowed_range(instance: Instance, color: int, size: int) -> tuple[int, int | None]:
    """The least and the greatest count that the rule allows a color in a solution of this size."""
    ranges = [span for rule in parts_of(instance.rule) for span in _ranges(rule, instance.graph, color, size)]
    least = max([0, *(least for least, _ in ranges if least is not None)])
    return least, min((most for _, most in ranges if most is not None), default=None)


def _ranges(rule: SingleRule, graph: Graph, color: int, size: int) -> Iterator[tuple[int | None, int | None]]:
    name = graph.colors[color]
    match rule:
        case Exact():
            yield rule.budget[name], rule.budget[name]
        case Relaxed():
            budget = rule.budget[name]
            yield ceil(rule.alpha * budget), None if rule.beta is None else floor(rule.beta * budget)
        case Bounds():
            least = rule.at_least.get(name)
            most = rule.at_most.get(name)
            yield (
                ceil(least.share * size) if isinstance(least, Percent) else least,
                floor(most.share * size) if isinstance(most, Percent) else most,
            )
        case Proportional():
            members = graph.population[color]
            if _is_among(name, rule.exempt):
                return
            if rule.of in ("chosen", "both"):
                yield _proportional_range(rule, members * size, graph.n)
            if rule.of in ("rest", "both"):
                fewest_left, most_left = _proportional_range(rule, members * (graph.n - size), graph.n)
                yield None if most_left is None else members - most_left, members - fewest_left
        case _:
            assert_never(rule)


def _is_among(name: str, ordered: Sequence[str]) -> bool:
    place = bisect_left(ordered, name)
    return name in ordered[place : place + 1]


def _proportional_range(rule: Proportional, numerator: int, denominator: int) -> tuple[int, int | None]:
    """The counts that the rule allows a color whose due is this fraction."""

    def times_due(tolerance: Fraction, upward: bool) -> int:
        whole, part = divmod(tolerance.numerator * numerator, tolerance.denominator * denominator)
        return whole + (upward and part > 0)

    most = None if rule.beta is None else times_due(rule.beta, upward=rule.rounded)
    return times_due(rule.alpha, upward=not rule.rounded), most


def allowed_size(instance: Instance) -> int | None:
    """The greatest size that the rule allows, where it states one."""
    return min((most for most in map(_most_size, parts_of(instance.rule)) if most is not None), default=None)


def _most_size(rule: SingleRule) -> int | None:
    match rule:
        case Relaxed():
            return sum(rule.budget.values())
        case Bounds():
            return rule.max_size
        case Exact() | Proportional():
            return None
        case _:
            assert_never(rule)


def _broken_pins(instance: Instance, chosen: set[int]) -> Iterator[Violation]:
    for kind, fault, broken in (
        ("required", "is missing", [v for v in instance.required if v not in chosen]),
        ("forbidden", "is in the solution", [v for v in instance.forbidden if v in chosen]),
    ):
        if broken:
            names = tuple(instance.graph.names[v] for v in broken)
            others = f", like {len(names) - 1:,} more" if len(names) > 1 else ""
            yield Violation(kind, names, f"the {kind} vertex {brief(names[0])} {fault}{others}")


def _unfairness(instance: Instance, chosen: set[int]) -> Iterator[Violation]:
    graph = instance.graph
    size = len(chosen)
    for color, (name, count) in enumerate(zip(graph.colors, graph.counts(chosen), strict=True)):
        least, most = allowed_range(instance, color, size)
        if count < least or (most is not None and count > most):
            limit = f"needs at least {least}" if count < least else f"allows at most {most}"
            if most is not None and most < 0:
                limit = f"allows no solution of {size} vertices"
            yield Violation("color", (name,), f"color {brief(name)} has {count}, but the rule {limit}")
    most = allowed_size(instance)
    if most is not None and size > most:
        yield Violation("size", (), f"the solution has {size} vertices, but the rule allows at most {most}")
