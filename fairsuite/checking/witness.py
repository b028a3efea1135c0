"""Is this set a fair solution? Decided from the definitions, with no help from any solver's model."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import ceil, floor

from fairsuite.model.errors import InputError, brief
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Bounds, Exact, Relaxed


@dataclass(frozen=True)
class Violation:
    """`kind` is "vertex", "edge", "cycle", "color" or "size"; `subject` has the vertices or the color."""

    kind: str
    subject: tuple[Hashable, ...]
    message: str


@dataclass(frozen=True)
class Verdict:
    """True if nothing is violated. Its `str` says what is."""

    violations: tuple[Violation, ...] = ()

    def __bool__(self) -> bool:
        return not self.violations

    def __str__(self) -> str:
        return "; ".join(violation.message for violation in self.violations) or "valid"


def verify(instance: Instance, solution: Iterable[Hashable] | None) -> Verdict:
    """Check a solution, given in the instance's vertex names. It need not be smallest.

    The verdict names an uncovered edge or a remaining cycle, and every violated color.

    >>> print(verify(Instance.from_edges(["ab", "bc"], "vc"), ["a"]))
    the edge 'b' - 'c' is not covered
    """
    if solution is None or isinstance(solution, str) or not isinstance(solution, Iterable):
        raise InputError(f"the solution must be a collection of vertices, not {brief(solution)}")
    index = instance.graph.index
    chosen: set[int] = set()
    for name in solution:
        vertex = index.get(name) if isinstance(name, Hashable) else None
        if vertex is None or vertex in chosen:
            fault = "is not a vertex of the graph" if vertex is None else "is listed twice"
            return Verdict((Violation("vertex", (name,), f"{brief(name)} {fault}"),))
        chosen.add(vertex)
    return verify_vertices(instance, chosen)


def verify_vertices(instance: Instance, chosen: set[int]) -> Verdict:
    """As `verify`, for vertex numbers."""
    remaining = _WHAT_REMAINS[instance.problem](instance.graph, chosen)
    return Verdict((*islice(remaining, 1), *_unfairness(instance, chosen)))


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


def _uncovered_edges(graph: Graph, chosen: set[int]) -> Iterator[Violation]:
    for edges in (((v, v) for v in graph.loops), graph.edges()):
        for u, v in edges:
            if u not in chosen and v not in chosen:
                ends = graph.names[u], graph.names[v]
                yield Violation("edge", ends, f"the edge {brief(ends[0])} - {brief(ends[1])} is not covered")


def _remaining_cycles(graph: Graph, chosen: set[int]) -> Iterator[Violation]:
    for v in graph.loops:
        if v not in chosen:
            yield _cycle(graph, [v])
    leader = list(range(graph.n))
    forest = [(u, v) for u, v in graph.edges() if u not in chosen and v not in chosen]
    for position, (u, v) in enumerate(forest):
        a, b = u, v
        while leader[a] != a:
            leader[a] = a = leader[leader[a]]
        while leader[b] != b:
            leader[b] = b = leader[leader[b]]
        if a == b:
            yield _cycle(graph, _path(forest[:position], u, v))
            return
        leader[b] = a


def _path(forest: list[tuple[int, int]], start: int, goal: int) -> list[int]:
    near: dict[int, list[int]] = {}
    for u, v in forest:
        near.setdefault(u, []).append(v)
        near.setdefault(v, []).append(u)
    toward_goal, reached = {goal: goal}, [goal]
    for u in reached:
        for v in near[u]:
            if v not in toward_goal:
                toward_goal[v] = u
                reached.append(v)
    path = [start]
    while path[-1] != goal:
        path.append(toward_goal[path[-1]])
    return path


def _cycle(graph: Graph, vertices: Sequence[int]) -> Violation:
    names = tuple(graph.names[v] for v in vertices)
    shown = [*map(brief, names[:20]), *([f"({len(names) - 20} more)"] if len(names) > 20 else [])]
    return Violation("cycle", names, f"the cycle {' - '.join([*shown, shown[0]])} remains")


_WHAT_REMAINS: dict[Problem, Callable[[Graph, set[int]], Iterator[Violation]]] = {
    Problem.VC: _uncovered_edges,
    Problem.FVS: _remaining_cycles,
}
