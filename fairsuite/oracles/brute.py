"""Exhaustive search: every subset, smallest first, held against the definitions."""

from collections.abc import Callable, Sequence
from itertools import combinations

from fairsuite.model.errors import TooLargeError
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Bounds, Exact, Relaxed
from fairsuite.model.run import Run

MAX_VERTICES = 24


def solve(instance: Instance, run: Run) -> None:
    graph = instance.graph
    if graph.n > MAX_VERTICES:
        raise TooLargeError(
            f"brute takes at most {MAX_VERTICES} vertices, and this graph has {graph.n}; use the solver auto"
        )
    bits = [1 << v for v in range(graph.n)]
    near = [sum(bits[u] for u in others) for others in graph.neighbors]
    loops = sum(bits[v] for v in graph.loops)
    groups = [
        sum(bits[v] for v in range(graph.n) if c in graph.vertex_colors[v]) for c in range(len(graph.colors))
    ]
    is_solved, everyone = _IS_SOLVED[instance.problem], sum(bits)
    for size in range(graph.n + 1):
        fair_groups = list(zip(groups, _fair_counts(instance, size), strict=True))
        if _is_small_enough(instance, size) and all(fair for _, fair in fair_groups):
            for chosen in map(sum, combinations(bits, size)):
                run.check()
                if (
                    chosen & loops == loops
                    and all((chosen & group).bit_count() in fair for group, fair in fair_groups)
                    and is_solved(near, everyone ^ chosen)
                ):
                    run.offer([v for v in range(graph.n) if chosen & bits[v]])
                    return
        run.prove(size + 1)
    run.prove_infeasible()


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


def _has_no_edge(near: Sequence[int], kept: int) -> bool:
    return not any(kept >> v & 1 and others & kept for v, others in enumerate(near))


def _has_no_cycle(near: Sequence[int], kept: int) -> bool:
    """A graph is a forest exactly if plucking leaves takes all of it away."""
    while leaves := sum(
        1 << v for v, others in enumerate(near) if kept >> v & 1 and (others & kept).bit_count() < 2
    ):
        kept ^= leaves
    return not kept


_IS_SOLVED: dict[Problem, Callable[[Sequence[int], int], bool]] = {
    Problem.VC: _has_no_edge,
    Problem.FVS: _has_no_cycle,
}
