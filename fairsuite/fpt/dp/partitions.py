"""The operations on partitions of Bodlaender, Cygan, Kratsch and Nederlof, as the paper states them.

An element is a single bit, a block is the OR of its elements, and a partition is its sorted blocks. Each
operation here takes one partition; the table applies it to a whole family.
"""

from functools import lru_cache

Partition = tuple[int, ...]

# The elements are slots of a bag, so the same few partitions come up at every node.
_remembered = lru_cache(maxsize=1 << 15)


def universe(partition: Partition) -> int:
    return sum(partition)


@_remembered
def insert(partition: Partition, element: int) -> Partition:
    """Add a new element as a block of its own."""
    return tuple(sorted((*partition, element)))


@_remembered
def project(partition: Partition, element: int) -> Partition | None:
    """Remove an element; None if it was a block of its own, which could never be connected again."""
    if element in partition:
        return None
    return tuple(sorted(block & ~element for block in partition))


@_remembered
def glue(partition: Partition, pair: int) -> Partition:
    """Merge the blocks of two elements, adding those that are new."""
    return tuple(sorted(_merge(partition, pair)))


@_remembered
def join(first: Partition, second: Partition) -> Partition:
    """The finest partition that both refine.

    >>> join((0b0011, 0b0100, 0b1000), (0b0001, 0b0110, 0b1000)) == (0b0111, 0b1000)
    True
    """
    blocks = list(first)
    for block in second:
        if block & (block - 1):
            blocks = _merge(blocks, block)
    return tuple(sorted(blocks))


def _merge(blocks: Partition | list[int], elements: int) -> list[int]:
    apart = []
    merged = elements
    for block in blocks:
        if block & elements:
            merged |= block
        else:
            apart.append(block)
    apart.append(merged)
    return apart
