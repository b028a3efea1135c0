# cython: boundscheck=True
"""A circuit of minima and sums, such as the tables of a dynamic program unroll to."""

from collections.abc import Sequence

import cython

from fairsuite.model.arrays import Array, ints, longs

if cython.compiled:
    from cython.cimports.fairsuite.model.arrays import Ints, Longs, i64
else:
    from fairsuite.model.arrays import Ints, Longs, i64

# The inputs sum to less than this, so nothing overflows.
UNREACHED = 2**61


class Circuit:
    """Node 0 is 0, and the next nodes are the inputs. `arcs` has triples (node, a, b), in the order of their
    use, and any other node is the least a + b among its arcs. No input may reach a node twice in one sum.
    """

    def __init__(self, inputs: int) -> None:
        self.nodes = 1 + inputs
        self.arcs = ints(0)
        self.output = 0

    def values(self, inputs: Sequence[int]) -> Array:
        result = longs(self.nodes, UNREACHED)
        value: Longs = result
        arcs: Ints = self.arcs
        i: i64
        for i, number in enumerate((0, *inputs)):
            value[i] = number
        for i in range(0, len(arcs), 3):
            value[arcs[i]] = min(value[arcs[i]], value[arcs[i + 1]] + value[arcs[i + 2]])
        return result

    def summands(self, values: Array) -> bytearray:
        """Marks the nodes of one sum that gives the output its value. Only a prover needs this."""
        value: Longs = values
        arcs: Ints = self.arcs
        marks: bytearray = bytearray(self.nodes)
        marks[self.output] = 1
        i: i64
        for i in range(len(arcs) - 3, -1, -3):
            if marks[arcs[i]] and value[arcs[i]] == value[arcs[i + 1]] + value[arcs[i + 2]]:
                marks[arcs[i]] = 0
                marks[arcs[i + 1]] = 1
                marks[arcs[i + 2]] = 1
        return marks
