# cython: infer_types=True
"""A binary heap of the items 0..n-1, whose keys can change. The least is `items[0]`, with `keys[0]`."""

import cython

from fairsuite.model.arrays import ints, reals

if not cython.compiled:
    from fairsuite.model.arrays import Void, f64, i32


class Heap:
    def __init__(self, n: int) -> None:
        self.keys = reals(n)
        self.items = ints(n)
        self.place = ints(n, -1)
        self.size = 0

    def put(self, item: i32, key: f64) -> Void:
        """Add an item, or change its key."""
        if self.place[item] < 0:
            self.place[item] = self.size
            self.size += 1
        self._settle(self.place[item], item, key)

    def remove(self, item: i32) -> Void:
        at = self.place[item]
        if at >= 0:
            self.place[item] = -1
            self.size -= 1
            if at < self.size:
                self._settle(at, self.items[self.size], self.keys[self.size])

    def pop(self) -> i32:
        assert self.size > 0, "only a heap with items has a least one"
        item = self.items[0]
        self.remove(item)
        return item

    def clear(self) -> Void:
        for at in range(self.size):
            self.place[self.items[at]] = -1
        self.size = 0

    def _settle(self, at: i32, item: i32, key: f64) -> Void:
        """Fill the hole at this place with an item, which moves up or down until the order holds."""
        while True:
            other = (at - 1) >> 1
            if at == 0 or self.keys[other] <= key:
                other = 2 * at + 1
                if other + 1 < self.size and self.keys[other + 1] < self.keys[other]:
                    other += 1
                if other >= self.size or self.keys[other] >= key:
                    break
            self.keys[at] = self.keys[other]
            self.items[at] = self.items[other]
            self.place[self.items[at]] = at
            at = other
        self.keys[at] = key
        self.items[at] = item
        self.place[item] = at
