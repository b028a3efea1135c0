"""Exhaustive search on all subsets at once, which makes it a quick reference up to about 18 vertices.

A property of subsets is a truth table: an integer whose bit s says whether the subset with the bits s has
it. A number that depends on the subset is a list of such tables, one for each binary digit. This is the bit
slicing of Knuth's The Art of Computer Programming, section 7.1.3. Rules are read through the checker.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, reduce
from itertools import pairwise
from operator import or_

from fairsuite.checking.witness import allowed_range, allowed_size
from fairsuite.differential import problems
from fairsuite.model.choice import Choice
from fairsuite.model.errors import TooLargeError
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.problem import Problem
from fairsuite.model.run import Run

PROBLEMS = Problem.present_in(problems.__name__)
TAKES_COSTS = True
TAKES_PINS = True
TAKES_CHOICE = True
MOST_VERTICES = 22

Digits = list[int]


def solve(instance: Instance, run: Run) -> None:
    graph = instance.graph
    if graph.n > MOST_VERTICES:
        raise TooLargeError(
            f"truth_table takes at most {MOST_VERTICES} vertices, and this graph has {graph.n}"
        )
    everything, chosen, left_out = _tables(graph.n)
    allowed = _fair(instance, chosen, everything)
    allowed = problems.all_of(
        left_out, instance.forbidden, problems.all_of(chosen, instance.required, allowed)
    )
    unmet = [*problems.fuzzed(instance.problem).unmet(graph, left_out, everything)] if allowed else []
    if instance.choice is None:
        allowed &= ~reduce(or_, unmet, 0)
        value = _sum(chosen, instance.weights)
    else:
        allowed = allowed and _with_reach(graph, instance.choice, unmet, allowed)
        value = _sum(unmet)
    for digit in reversed(value):
        allowed = allowed & ~digit or allowed
    if allowed:
        subset = allowed.bit_length() - 1
        run.offer([v for v in range(graph.n) if subset >> v & 1])
    run.prove(run.value)


@cache
def _tables(n: int) -> tuple[int, tuple[int, ...], tuple[int, ...]]:
    """The table of all subsets, and for each vertex that of the subsets with it and that of those without."""
    if n == 0:
        return 1, (), ()
    half, earlier, _ = _tables(n - 1)
    shift = 1 << n - 1
    everything = half | half << shift
    chosen = (*(table | table << shift for table in earlier), half << shift)
    return everything, chosen, tuple(everything ^ table for table in chosen)


def _fair(instance: Instance, chosen: Sequence[int], everything: int) -> int:
    graph = instance.graph
    sizes = _at_least(chosen, everything)
    counts = [_at_least(tables, everything) for tables in _by_color(graph, chosen)]
    most_size = allowed_size(instance)
    fair = 0
    for size in range(graph.n + 1) if instance.choice is None else [instance.choice.size]:
        table = sizes[size] ^ sizes[size + 1] if most_size is None or size <= most_size else 0
        for c, at_least in enumerate(counts):
            if table:
                least, most = allowed_range(instance, c, size)
                table &= _between(at_least, least, most)
        fair |= table
    return fair


def _with_reach(graph: Graph, choice: Choice, unmet: Sequence[int], allowed: int) -> int:
    """Those of the allowed subsets that have the reach. With a reach, demand v is to reach person v."""
    if choice.reach is None:
        return allowed
    missed = [_at_least(tables, allowed) for tables in _by_color(graph, unmet)]
    if isinstance(choice.reach, Percent):
        shares = {choice.reach.share}
    else:
        shares = {Fraction(0), *(Fraction(k + 1, whole) for whole in graph.population for k in range(whole))}
    for share in sorted(shares, reverse=True):
        table = allowed
        for at_least, members in zip(missed, graph.population, strict=True):
            table &= _between(at_least, 0, members - math.ceil(share * members))
        if table:
            return table
    return 0


def _by_color(graph: Graph, tables: Sequence[int]) -> list[list[int]]:
    return [
        [table for table, colors in zip(tables, graph.vertex_colors, strict=True) if c in colors]
        for c in range(len(graph.colors))
    ]


def _at_least(tables: Iterable[int], among: int) -> list[int]:
    """For k from 0 to one past their number, the subsets for which at least k of the tables are true."""
    at_least = [among, 0]
    for table in tables:
        at_least = [among, *(has | fewer & table for fewer, has in pairwise(at_least)), 0]
    return at_least


def _between(at_least: Sequence[int], least: int, most: int | None) -> int:
    last = len(at_least) - 1
    beyond = last if most is None else min(max(most + 1, 0), last)
    return at_least[min(least, last)] & ~at_least[beyond]


def _sum(tables: Sequence[int], weights: Sequence[int] | None = None) -> Digits:
    """For each subset, the total weight of the tables that are true for it."""
    weights = weights or [1] * len(tables)
    digits = [0] * sum(weights).bit_length()
    for table, weight in zip(tables, weights, strict=True):
        carry = 0
        for place, digit in enumerate(digits):
            if weight >> place & 1:
                digits[place] = digit ^ table ^ carry
                carry = digit & table | carry & (digit | table)
            elif carry:
                digits[place] = digit ^ carry
                carry &= digit
    return digits
