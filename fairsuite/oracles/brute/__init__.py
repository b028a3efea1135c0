"""Exhaustive search: every subset, smallest first, held against the definitions."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations, islice, repeat

from fairsuite.model.choice import FAIREST, Choice
from fairsuite.model.errors import TooLargeError
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.problem import Problem
from fairsuite.model.run import Run
from fairsuite.oracles.brute import problems
from fairsuite.oracles.brute.rules import fair_counts

PROBLEMS = Problem.present_in(problems.__name__)
TAKES_COSTS = True
TAKES_PINS = True
TAKES_CHOICE = True
MAX_VERTICES = 24

_SUBSETS_BETWEEN_CHECKS = 256


def solve(instance: Instance, run: Run) -> None:
    graph = instance.graph
    if graph.n > MAX_VERTICES:
        raise TooLargeError(
            f"brute takes at most {MAX_VERTICES} vertices, and this graph has {graph.n}; use the solver auto"
        )
    # With a fixed number, a loop is one more demand, which may be missed.
    loops_force = instance.problem.loop_forces and instance.choice is None
    forced = {*instance.required, *(graph.loops if loops_force else ())}
    if not forced.isdisjoint(instance.forbidden):
        run.prove_infeasible()
        return
    free = [v for v in range(graph.n) if v not in forced and v not in instance.forbidden]
    if instance.choice is None:
        _minimize(instance, run, forced, free)
    else:
        _choose(instance, instance.choice, run, forced, free)
    run.prove(run.value)


def _minimize(instance: Instance, run: Run, forced: set[int], free: list[int]) -> None:
    graph = instance.graph
    problem: problems.Predicate = instance.problem.module_in(problems.__name__)
    links = [_bits(vertices) for vertices in (graph.neighbors if graph.sets is None else graph.sets)]
    everyone = _bits(range(graph.n))
    cheapest_first = sorted(free, key=lambda v: run.value_of([v]))
    for more in range(len(free) + 1):
        # No set of this size or a larger one can do better.
        least = run.value_of([*forced, *cheapest_first[:more]])
        if run.value <= least:
            break
        run.check()
        run.prove(least)
        for chosen in _fair_sets(instance, run, forced, free, more):
            if problem.is_solved(links, everyone ^ chosen):
                run.offer(_vertices(chosen))
                if run.value == least:
                    break


def _choose(instance: Instance, choice: Choice, run: Run, forced: set[int], free: list[int]) -> None:
    graph = instance.graph
    demands = _demands(instance)
    groups = _groups(graph)
    best = None
    for chosen in _fair_sets(instance, run, forced, free, choice.size - len(forced)):
        met = _bits(j for j, demand in enumerate(demands) if demand & chosen)
        share = Fraction(1)
        if choice.reach is not None:  # the demands are the people
            share = min([share, *(Fraction((met & g).bit_count(), g.bit_count()) for g in groups)])
        if isinstance(choice.reach, Percent) and share < choice.reach.share:
            continue
        merit = share if choice.reach == FAIREST else 0, met.bit_count()
        if best is None or merit > best:
            best = merit
            run.offer(_vertices(chosen))


def _demands(instance: Instance) -> list[int]:
    graph = instance.graph
    if instance.problem == Problem.VC:
        return [*map(_bits, graph.edges()), *(1 << v for v in graph.loops)]
    if instance.problem == Problem.DS:
        return [_bits([v, *near]) for v, near in enumerate(graph.neighbors)]
    return list(map(_bits, graph.reached_by or graph.sets or ()))


def _fair_sets(instance: Instance, run: Run, forced: set[int], free: list[int], more: int) -> Iterator[int]:
    """The sets that meet the rule, and consist of `forced` and `more` of the free vertices."""
    counts = fair_counts(instance, len(forced) + more) if more >= 0 else None
    if counts is None:
        return
    groups = list(zip(_groups(instance.graph), counts, strict=True))
    subsets = map(sum, combinations([1 << v for v in free], more), repeat(_bits(forced)))
    while batch := list(islice(subsets, _SUBSETS_BETWEEN_CHECKS)):
        run.check()
        for chosen in batch:
            if all((chosen & group).bit_count() in fair for group, fair in groups):
                yield chosen


def _groups(graph: Graph) -> list[int]:
    groups = [0] * len(graph.colors)
    for v, colors in enumerate(graph.vertex_colors):
        for c in colors:
            groups[c] |= 1 << v
    return groups


def _bits(vertices: Iterable[int]) -> int:
    return sum(1 << v for v in vertices)


def _vertices(bits: int) -> list[int]:
    return [v for v in range(bits.bit_length()) if bits >> v & 1]
