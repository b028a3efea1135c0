"""The cost as a binary number, by the adder network of Eén and Sörensson (JSAT, 2006).

It takes one adder for each 1 among the weights' bits, so it is small and exact for weights of any size.
"""

from collections import deque
from collections.abc import Sequence
from itertools import combinations, product

from fairsuite.oracles.sat.clauses import Formula


def add_up(formula: Formula, weights: Sequence[int]) -> list[int]:
    """The bits of the chosen vertices' total weight, lowest first."""
    zero = formula.fresh()
    formula.clauses.append([-zero])
    bits: list[int] = []
    carries: list[int] = []
    while carries or len(bits) < max(weights, default=0).bit_length():
        column = deque([*(v + 1 for v, weight in enumerate(weights) if weight >> len(bits) & 1), *carries])
        carries = []
        while len(column) > 1:
            total, carry = _adder(formula, [column.popleft() for _ in range(min(3, len(column)))])
            column.append(total)
            carries.append(carry)
        bits.append(column[0] if column else zero)
    return bits


def limit_sum(formula: Formula, bits: Sequence[int], most: int) -> None:
    """The number is at most `most`: wherever it has a 1 for a 0 of `most`, it lacks one of the higher 1s."""
    if most >> len(bits):
        return
    higher_ones: list[int] = []
    for place in reversed(range(len(bits))):
        if most >> place & 1:
            higher_ones.append(-bits[place])
        else:
            formula.clauses.append([-bits[place], *higher_ones])


def _adder(formula: Formula, inputs: list[int]) -> tuple[int, int]:
    """The low and the high bit of the sum of two or three bits."""
    total = formula.fresh()
    carry = formula.fresh()
    for values in product((True, False), repeat=len(inputs)):
        otherwise = [-bit if value else bit for bit, value in zip(inputs, values, strict=True)]
        formula.clauses.append([*otherwise, total if sum(values) % 2 else -total])
    formula.clauses += [[-a, -b, carry] for a, b in combinations(inputs, 2)]
    formula.clauses += [[*some, -carry] for some in combinations(inputs, len(inputs) - 1)]
    # These follow from the others, but let an upper limit reach the inputs by propagation.
    formula.clauses += [[-bit, total, carry] for bit in inputs]
    return total, carry
