"""The clauses of `fairsuite-certificate/1`. Stored proofs refer to them, so this output must never change.

Variable v + 1 says that vertex v is in the solution, and variable n + 1 is true. Every other variable says
"at least k of these vertices are in the solution", so each solution extends to a model of the clauses.
"""

from collections.abc import Iterable, Sequence
from itertools import chain

from fairsuite.checking.problems import checks_for
from fairsuite.checking.witness import allowed_range, allowed_size
from fairsuite.formats.models.cnf import Cnf
from fairsuite.model.instance import Instance

# A number in unary: literal k - 1 is true exactly if the number is at least k.
Unary = list[int]

_LARGEST_TABLE = 256


def encode(instance: Instance, max_size: int, cycles: Iterable[Sequence[int]] = ()) -> Cnf:
    """Satisfied by every fair solution of at most `max_size` vertices. The caller vouches for the cycles."""
    graph = instance.graph
    cnf = Cnf(graph.n + 1)
    cnf.add(graph.n + 1)
    _add_fairness(cnf, instance, min(max_size, largest_size(instance)))
    for hit in chain(checks_for(instance.problem).clauses(graph), cycles):
        cnf.add(*(v + 1 for v in hit))
    return cnf


def largest_size(instance: Instance) -> int:
    """No fair set is larger. Every vertex has a color, so the colors' limits bound the size too."""
    graph = instance.graph
    limits = [allowed_range(instance, c, graph.n)[1] for c in range(len(graph.colors))]
    by_colors = sum(graph.n if most is None else most for most in limits)
    return min(limit for limit in (graph.n, allowed_size(instance), by_colors) if limit is not None)


def _add_fairness(cnf: Cnf, instance: Instance, max_size: int) -> None:
    graph, true, cap = instance.graph, instance.graph.n + 1, max_size + 1

    def at_least(number: Unary, k: int) -> int:
        """Past its end a number has run out of vertices, or is over `max_size`."""
        return true if k <= 0 else number[k - 1] if k <= len(number) else -true

    def implies(premise: int, conclusion: int) -> None:
        if premise != -true and conclusion != true:
            cnf.add(*dict.fromkeys((-premise, conclusion)))

    alike: dict[tuple[int, ...], list[Unary]] = {}
    for v, colors in enumerate(graph.vertex_colors):
        alike.setdefault(colors, []).append([v + 1])
    subtotals = {colors: add_up(cnf, members, cap) for colors, members in alike.items()}
    size = add_up(cnf, [*subtotals.values()], cap)
    implies(true, -at_least(size, max_size + 1))
    for c in range(len(graph.colors)):
        count = add_up(cnf, [subtotal for colors, subtotal in subtotals.items() if c in colors], cap)
        # Under every rule, neither end of a color's range falls as the size grows.
        ranges = [allowed_range(instance, c, s) for s in range(max_size + 1)]
        for s, (least, most) in enumerate(ranges):
            if s == 0 or least != ranges[s - 1][0]:
                implies(at_least(size, s), at_least(count, least))
            if most is not None and (s == max_size or most != ranges[s + 1][1]):
                implies(-at_least(size, s + 1), -at_least(count, most + 1))


def add_up(cnf: Cnf, numbers: Sequence[Unary], cap: int) -> Unary:
    """The sum of `numbers`, or `cap` if that is less."""
    if len(numbers) <= 1:
        return numbers[0][:cap] if numbers else []
    half = len(numbers) // 2
    return _add(cnf, add_up(cnf, numbers[:half], cap), add_up(cnf, numbers[half:], cap), cap)


def _add(cnf: Cnf, a: Unary, b: Unary, cap: int) -> Unary:
    """Short numbers are added by a table (a totalizer), and long ones by Batcher's odd-even merge."""
    a, b = a[:cap], b[:cap]
    if not a or not b:
        return a or b
    if len(a) * len(b) <= _LARGEST_TABLE:
        return _add_by_table(cnf, a, b, cap)
    odd, even = _add(cnf, a[::2], b[::2], cap // 2 + 1), _add(cnf, a[1::2], b[1::2], cap // 2)
    total = odd[:1]
    for i in range(max(len(odd) - 1, len(even))):
        total += _add(cnf, odd[i + 1 : i + 2], even[i : i + 1], 2)
    return total[:cap]


def _add_by_table(cnf: Cnf, a: Unary, b: Unary, cap: int) -> Unary:
    total = cnf.new_variables(min(len(a) + len(b), cap))
    for i in range(len(a) + 1):
        for j in range(len(b) + 1):
            if 0 < i + j <= len(total):  # a ≥ i and b ≥ j give total ≥ i + j
                cnf.add(*([-a[i - 1]] if i else []), *([-b[j - 1]] if j else []), total[i + j - 1])
            if i + j < len(total):  # a ≤ i and b ≤ j give total ≤ i + j
                cnf.add(*a[i : i + 1], *b[j : j + 1], -total[i + j])
    return total
