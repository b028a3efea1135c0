"""Exhaustive search: every subset, smallest first, held against the definitions."""

from collections.abc import Iterable, Iterator
from itertools import combinations, islice, repeat

from fairsuite.model.errors import TooLargeError
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed
from fairsuite.model.run import Run
from fairsuite.oracles.brute import problems

PROBLEMS = Problem.present_in(problems.__name__)
TAKES_COSTS = TAKES_PINS = True
MAX_VERTICES = 24

_SUBSETS_BETWEEN_CHECKS = 256


def solve(instance: Instance, run: Run) -> None:
    graph = instance.graph
    if graph.n > MAX_VERTICES:
        raise TooLargeError(
            f"brute takes at most {MAX_VERTICES} vertices, and this graph has {graph.n}; use the solver auto"
        )
    forced = {*instance.required, *(graph.loops if instance.problem.loop_forces else ())}
    if not forced.isdisjoint(instance.forbidden):
        run.prove_infeasible()
        return
    free = [v for v in range(graph.n) if v not in forced and v not in instance.forbidden]
    cheapest_first = sorted(free, key=lambda v: run.value_of([v]))
    for more in range(len(free) + 1):
        # No set of this size or a larger one can do better.
        least = run.value_of([*forced, *cheapest_first[:more]])
        if run.value <= least:
            break
        run.check()
        run.prove(least)
        for solution in _solutions(instance, run, forced, free, more):
            run.offer(solution)
            if run.value == least:
                break
    run.prove(run.value)


def _solutions(
    instance: Instance, run: Run, forced: set[int], free: list[int], more: int
) -> Iterator[list[int]]:
    """The fair solutions that consist of `forced` and `more` of the free vertices."""
    graph, size = instance.graph, len(forced) + more
    fair_counts = _fair_counts(instance, size)
    if not (_is_small_enough(instance, size) and all(fair_counts)):
        return
    problem: problems.Predicate = instance.problem.module_in(problems.__name__)
    near = [_bits(others) for others in graph.neighbors]
    groups = [
        (_bits(v for v in range(graph.n) if c in graph.vertex_colors[v]), fair)
        for c, fair in enumerate(fair_counts)
    ]
    everyone, fixed = _bits(range(graph.n)), _bits(forced)
    subsets = map(sum, combinations([1 << v for v in free], more), repeat(fixed))
    while batch := list(islice(subsets, _SUBSETS_BETWEEN_CHECKS)):
        run.check()
        for chosen in batch:
            is_fair = all((chosen & group).bit_count() in fair for group, fair in groups)
            if is_fair and problem.is_solved(near, everyone ^ chosen):
                yield [v for v in range(graph.n) if chosen >> v & 1]


def _bits(vertices: Iterable[int]) -> int:
    return sum(1 << v for v in vertices)


def _is_small_enough(instance: Instance, size: int) -> bool:
    rule = instance.rule
    if isinstance(rule, Relaxed):
        return size <= sum(rule.budget.values())
    return not isinstance(rule, Bounds) or rule.max_size is None or size <= rule.max_size


def _fair_counts(instance: Instance, size: int) -> list[set[int]]:
    graph, rule = instance.graph, instance.rule

    def is_fair(color: str, members: int, count: int) -> bool:
        if isinstance(rule, Exact):
            return count == rule.budget[color]
        if isinstance(rule, Bounds):
            return rule.at_least.get(color, 0) <= count <= rule.at_most.get(color, count)
        if isinstance(rule, Proportional) and color in rule.exempt:
            return True
        has, due = (
            (count, rule.budget[color]) if isinstance(rule, Relaxed) else (count * graph.n, members * size)
        )
        alpha, beta = rule.alpha, rule.beta
        return alpha.numerator * due <= has * alpha.denominator and (
            beta is None or has * beta.denominator <= beta.numerator * due
        )

    return [
        {count for count in range(min(size, members) + 1) if is_fair(color, members, count)}
        for color, members in zip(graph.colors, graph.population, strict=True)
    ]
