"""Is this set a fair solution? Decided from the definitions, with no help from any solver's model."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import ceil, floor

from fairsuite.checking.problems import checks_for
from fairsuite.checking.violation import Violation
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Exact, Relaxed
from fairsuite.model.selection import selected


@dataclass(frozen=True)
class Verdict:
    """True if nothing is violated. Its `str` says what is."""

    violations: tuple[Violation, ...] = ()

    def __bool__(self) -> bool:
        return not self.violations

    def __str__(self) -> str:
        return "; ".join(violation.message for violation in self.violations) or "valid"


def verify(instance: Instance, solution: Iterable[Hashable] | None) -> Verdict:
    """Check a solution: the instance's vertices, or a mapping of them to 0 and 1. It need not be the best.

    The verdict names one thing that remains, such as an edge, the broken pins, and every
    violated color.

    >>> print(verify(Instance.from_edges([("a", "b"), ("b", "c")], "vc"), ["a"]))
    the edge 'b' - 'c' is not covered
    """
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
    remaining = checks_for(instance.problem).violations(instance.graph, chosen)
    return Verdict((*islice(remaining, 1), *_broken_pins(instance, chosen), *_unfairness(instance, chosen)))


def allowed_range(instance: Instance, color: int, size: int) -> tuple[int, int | None]:
    """The least and the greatest count that the rule allows a color in a solution of this size."""
    graph, rule = instance.graph, instance.rule
    name = graph.colors[color]
    if isinstance(rule, Exact):
        return rule.budget[name], rule.budget[name]
    if isinstance(rule, Bounds):
        return rule.at_least.get(name, 0), rule.at_most.get(name)
    if not isinstance(rule, Relaxed) and name in rule.exempt:
        return 0, None
    due = (
        rule.budget[name] if isinstance(rule, Relaxed) else Fraction(graph.population[color] * size, graph.n)
    )
    return ceil(rule.alpha * due), None if rule.beta is None else floor(rule.beta * due)


def allowed_size(instance: Instance) -> int | None:
    """The greatest size that the rule allows, where it states one."""
    rule = instance.rule
    if isinstance(rule, Relaxed):
        return sum(rule.budget.values())
    return rule.max_size if isinstance(rule, Bounds) else None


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
    graph, size = instance.graph, len(chosen)
    for color, (name, count) in enumerate(zip(graph.colors, graph.counts(chosen), strict=True)):
        least, most = allowed_range(instance, color, size)
        if count < least or (most is not None and count > most):
            limit = f"needs at least {least}" if count < least else f"allows at most {most}"
            yield Violation("color", (name,), f"color {brief(name)} has {count}, but the rule {limit}")
    most = allowed_size(instance)
    if most is not None and size > most:
        yield Violation("size", (), f"the solution has {size} vertices, but the rule allows at most {most}")
