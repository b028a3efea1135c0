"""The rank-based reduction of Bodlaender, Cygan, Kratsch and Nederlof (the paper's second proposition).

Write a partition of U as a row over GF(2), with a column for each of the 2^(|U|−1) cuts of U and a 1 where
no block crosses the cut. The product of the rows of p and q is the parity of the cuts that both respect,
which is odd exactly if p ⊔ q = {U}. So if a row is a sum of others, each q that completes it completes one
of those, and a basis of the rows represents the family.
"""

from collections.abc import Mapping
from functools import lru_cache

from fairsuite.decomposition.tree import Check, never_stop
from fairsuite.fpt.dp.partitions import Partition, universe


def cut_row(partition: Partition) -> int:
    """Bit c is set if the cut c splits no block. A cut is named by its side without the first element."""
    everything = universe(partition)
    row = 1
    for block in partition:
        if not block & everything & -everything:
            row |= row << (_ranks(block, everything) >> 1)
    return row


@lru_cache(maxsize=1 << 14)
def _ranks(block: int, everything: int) -> int:
    """The block, with the elements renumbered 0, 1, 2, ... by their rank in the universe."""
    return sum(
        1 << (everything & (1 << i) - 1).bit_count() for i in range(block.bit_length()) if block >> i & 1
    )


def reduce(families: Mapping[Partition, int], check: Check = never_stop) -> dict[Partition, int]:
    """Cut each of many families of partitions of one set U down to a basis, by Gaussian elimination.

    Each partition maps to the families that it is in, as bits; the table has a family for each count vector.
    All are eliminated at once: families share each step for as long as they agree on the row and the pivot.

    >>> len(reduce(dict.fromkeys([(7,), (1, 6), (2, 5), (3, 4), (1, 2, 4)], 1)))
    4
    """
    pivots: dict[int, dict[int, int]] = {}  # leading column -> row -> the families that have this pivot
    basis = {}
    # The most widespread first, since then the families part ways least.
    for partition in sorted(families, key=lambda p: -families[p].bit_count()):
        if independent := _eliminate(cut_row(partition), families[partition], pivots, check):
            basis[partition] = independent
    return basis


def _eliminate(row: int, members: int, pivots: dict[int, dict[int, int]], check: Check) -> int:
    """The families among `members` in which the row is independent. It becomes a pivot in those."""
    independent = 0
    waiting = {row: members}
    while waiting:
        check()
        row = max(waiting)
        members = waiting.pop(row)
        column = pivots.setdefault(row.bit_length(), {})
        for pivot, owners in column.items():
            if shared := members & owners:
                if rest := row ^ pivot:
                    waiting[rest] = waiting.get(rest, 0) | shared
                members ^= shared
                if not members:
                    break
        else:
            column[row] = column.get(row, 0) | members
            independent |= members
    return independent
