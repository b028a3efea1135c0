"""The clauses of a certificate. Stored proofs refer to them, so this output must never change.

Variable v + 1 says that vertex v is in the solution, and variable n + 1 is true. Every other variable says
"at least k of these vertices are in the solution", or is a bit of a sum of weights. So each solution extends
to a model of the clauses.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from itertools import chain, combinations, product

from fairsuite.checking.problems import checks_for
from fairsuite.checking.witness import allowed_range, allowed_size
from fairsuite.formats.models.cnf import Cnf
from fairsuite.model.instance import Instance

# A number in unary: literal k - 1 is true exactly if the number is at least k.
Unary = list[int]

_LARGEST_TABLE = 256


def encode(
    instance: Instance,
    max_size: int,
    cycles: Iterable[Sequence[int]] = (),
    max_weight: int | None = None,
    empty: Cnf | None = None,
) -> Cnf:
    """A formula that every fair solution within the limits satisfies. The caller vouches for the cycles.

    It is built in `empty`, if that is given.
    """
    assert instance.choice is None, "formulas are about the translation"
    graph = instance.graph
    cnf = empty or Cnf(0)
    cnf.new_variables(graph.n + 1)
    cnf.add(graph.n + 1)
    _add_fairness(cnf, instance, min(max_size, largest_size(instance)))
    for literal in (*(v + 1 for v in instance.required), *(-v - 1 for v in instance.forbidden)):
        cnf.add(literal)
    if instance.weights is not None and max_weight is not None and max_weight < sum(instance.weights):
        _limit_weight(cnf, instance.weights, max_weight)
    for hit in chain(checks_for(instance.problem).clauses(graph), cycles):
        cnf.add(*(v + 1 for v in hit))
    return cnf


def encode_cutoff(
    instance: Instance, cutoff: int, cycles: Iterable[Sequence[int]] = (), empty: Cnf | None = None
) -> Cnf:
    """`cutoff` limits the weight, or without costs the size."""
    return encode(instance, cutoff if instance.costs is None else instance.graph.n, cycles, cutoff, empty)


def largest_size(instance: Instance) -> int:
    """No fair set is larger. Every vertex has a color, so the colors' limits bound the size too."""
    graph = instance.graph
    limits = [allowed_range(instance, c, graph.n)[1] for c in range(len(graph.colors))]
    by_colors = sum(graph.n if most is None else most for most in limits)
    return min(limit for limit in (graph.n, allowed_size(instance), by_colors) if limit is not None)


def _add_fairness(cnf: Cnf, instance: Instance, max_size: int) -> None:
    graph = instance.graph
    true = graph.n + 1
    cap = max_size + 1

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
    parts: list[list[Unary]] = [[] for _ in graph.colors]
    for colors, subtotal in subtotals.items():
        for c in colors:
            parts[c].append(subtotal)
    for c, summands in enumerate(parts):
        cnf.pause(cap)
        count = add_up(cnf, summands, cap)
        # Under every rule, neither end of a color's range falls as the size grows.
        ranges = [allowed_range(instance, c, s) for s in range(max_size + 1)]
        for s, (least, most) in enumerate(ranges):
            if s == 0 or least != ranges[s - 1][0]:
                implies(at_least(size, s), at_least(count, least))
            if most is not None and (s == max_size or most != ranges[s + 1][1]):
                implies(-at_least(size, s + 1), -at_least(count, most + 1))


def _limit_weight(cnf: Cnf, weights: Sequence[int], most: int) -> None:
    """Add the weights in binary, place by place (Warners, 1998), and compare the sum's bits with `most`."""
    false = -len(weights) - 1
    bits = []
    carries = deque[int]()
    for place in range(sum(weights).bit_length()):
        column = carries
        carries = deque()
        column.extend(v + 1 for v, weight in enumerate(weights) if weight >> place & 1)
        while len(column) > 1:
            inputs = [column.popleft() for _ in range(min(len(column), 3))]
            total, carry = cnf.new_variables(2)
            for signs in product((1, -1), repeat=len(inputs)):
                cnf.add(
                    *(-sign * x for sign, x in zip(signs, inputs, strict=True)),
                    total if signs.count(1) % 2 else -total,
                )
            for pair in combinations(inputs, 2):
                cnf.add(-pair[0], -pair[1], carry)
            for few in combinations(inputs, len(inputs) - 1):
                cnf.add(*few, -carry)
            column.append(total)
            carries.append(carry)
        bits.append(column[0] if column else false)
    for place, bit in enumerate(bits):
        if not most >> place & 1:
            cnf.add(-bit, *(-bits[i] for i in range(place + 1, len(bits)) if most >> i & 1))


def add_up(cnf: Cnf, numbers: Sequence[Unary], cap: int) -> Unary:
    """The sum of `numbers`, or `cap` if that is less."""
    if len(numbers) <= 1:
        return numbers[0][:cap] if numbers else []
    half = len(numbers) // 2
    return _add(cnf, add_up(cnf, numbers[:half], cap), add_up(cnf, numbers[half:], cap), cap)


def _add(cnf: Cnf, a: Unary, b: Unary, cap: int) -> Unary:
    """Short numbers are added by a table (a totalizer), and long ones by Batcher's odd-even merge."""
    a = a[:cap]
    b = b[:cap]
    if not a or not b:
        return a or b
    if len(a) * len(b) <= _LARGEST_TABLE:
        return _add_by_table(cnf, a, b, cap)
    odd = _add(cnf, a[::2], b[::2], cap // 2 + 1)
    even = _add(cnf, a[1::2], b[1::2], cap // 2)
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
