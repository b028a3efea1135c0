# cython: infer_types=True
"""Which pairs of candidates cannot both join a kept forest, or a kept bipartite graph.

Two candidates are in conflict if they would close a cycle together, or an odd one: they are adjacent and
touch one component, or they both touch two. In a dense graph nearly every edge is a conflict after a few
vertices have been kept. What is left to choose is an independent set of the conflicts, so the bound for
independent sets applies.
"""

import cython

from fairsuite.model.arrays import ints, words

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import bit, bit_count, lowest_bit
else:
    from fairsuite.engine.primitives import bit, bit_count, lowest_bit
    from fairsuite.model.arrays import Bool, Void, Words, i32, i64


class Components:
    """The components of the kept graph at each depth of the search, and the conflicts that they cause.

    Sets of vertices are `width` words. `near` starts with the graph's adjacency matrix, and has each depth's
    matrix of conflicts at `matrix(depth)`. A depth has `count[depth]` components, and `touching` has for each
    the candidates next to its side 0 and those next to its side 1. A tree has only side 0. The side opposite
    to s is s ^ `flip`, so that one rule serves both cases.
    """

    def __init__(self, n: int, near: Words, has_sides: bool) -> None:
        self.n = n
        self.width = n // 64 + 1
        self.near = near
        self.flip = has_sides
        self.touching = words(2 * (n + 1) * n * self.width)
        self.merged = words(2 * self.width)  # the sides of the newest component
        self.count = ints(n + 1)
        self.work = 0

    def matrix(self, depth: i32) -> i64:
        return (depth + 1) * self.n * self.width

    def keep(self, depth: i32, v: i32, candidates: Words, at: i64) -> Void:
        """Set up the next depth, at which v is kept too. Its candidates are the set at `candidates[at]`."""
        width = self.width
        self._merge(depth, v, candidates, at)
        for word in range(width):
            bits = candidates[at + word]
            while bits:
                u = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                old_row = self.matrix(depth) + u * width
                row = self.matrix(depth + 1) + u * width
                for other in range(width):
                    self.near[row + other] = self.near[old_row + other]
                for side in range(2):
                    if self.merged[side * width + word] & bit(u):
                        self._add_conflicts(depth + 1, u, side)
                self.work += 4 + width
        newest = self._side(depth + 1, self.count[depth + 1], 0)
        for word in range(2 * width):
            self.touching[newest + word] = self.merged[word]
        self.count[depth + 1] += 1

    def _side(self, depth: i32, component: i32, side: i32) -> i64:
        """Where `touching` has the candidates next to this side."""
        return (2 * (depth * self.n + component) + side) * self.width

    def _merge(self, depth: i32, v: i32, candidates: Words, at: i64) -> Void:
        """Put v on side 0 of `merged`, with the components that it touches. Pass on the other components.

        A component with fewer than two candidates next to it can cause no conflict, and is forgotten.
        """
        width = self.width
        passed: i32 = 0
        for word in range(width):
            self.merged[word] = self.near[v * width + word] & candidates[at + word]
            self.merged[width + word] = 0
        for component in range(self.count[depth]):
            old = self._side(depth, component, 0)
            new = self._side(depth + 1, passed, 0)
            is_at_side_0: Bool = self.touching[old + (v >> 6)] & bit(v) != 0
            is_at_side_1: Bool = self.touching[old + width + (v >> 6)] & bit(v) != 0
            assert not (is_at_side_0 and is_at_side_1), "a candidate touches one side of a component"
            neighbors = 0
            for side in range(2):
                for word in range(width):
                    bits = self.touching[old + side * width + word] & candidates[at + word]
                    if is_at_side_0 or is_at_side_1:
                        self.merged[(side ^ (self.flip if is_at_side_0 else 0)) * width + word] |= bits
                    else:
                        self.touching[new + side * width + word] = bits
                        neighbors += bit_count(bits)
            passed += neighbors > 1
        self.count[depth + 1] = passed
        self.work += 10 * width * (self.count[depth] + 1)

    def _add_conflicts(self, depth: i32, u: i32, side: i32) -> Void:
        """Add those of u that pass through the newest component, which u touches on this side."""
        width = self.width
        row = self.matrix(depth) + u * width
        same = side * width
        opposite = (side ^ self.flip) * width
        for word in range(width):
            self.near[row + word] |= self.near[u * width + word] & self.merged[same + word]
        for component in range(self.count[depth]):
            for there in range(1 + self.flip):
                same_there = self._side(depth, component, there)
                if self.touching[same_there + (u >> 6)] & bit(u):
                    opposite_there = self._side(depth, component, there ^ self.flip)
                    for word in range(width):
                        self.near[row + word] |= (
                            self.merged[same + word] & self.touching[opposite_there + word]
                        )
                        self.near[row + word] |= (
                            self.merged[opposite + word] & self.touching[same_there + word]
                        )
        self.near[row + (u >> 6)] &= ~bit(u)
        self.work += (3 + width) * (self.count[depth] + 1)
