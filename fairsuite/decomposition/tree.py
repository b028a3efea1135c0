"""A tree decomposition, and its tree hung from a root."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

# Called often during long work; it raises to stop the work.
Check = Callable[[], None]


def never_stop() -> None:
    """The `Check` of work that has no time limit."""


@dataclass(frozen=True, repr=False)
class TreeDecomposition:
    """Bags of vertex numbers, and the tree's edges as pairs of positions in `bags`. Bag 0 is the root."""

    bags: Sequence[Collection[int]]
    edges: Sequence[tuple[int, int]]

    @property
    def width(self) -> int:
        """One less than the size of the largest bag."""
        return max(map(len, self.bags), default=0) - 1

    def rooted(self) -> tuple[list[int], dict[int, int]]:
        """The bags that the root reaches, parents first, and the parent of each; the root's is -1."""
        near: list[list[int]] = [[] for _ in self.bags]
        for x, y in self.edges:
            near[x].append(y)
            near[y].append(x)
        order = [0] if self.bags else []
        parent = dict.fromkeys(order, -1)
        for x in order:
            for y in near[x]:
                if y not in parent:
                    parent[y] = x
                    order.append(y)
        return order, parent

    def __repr__(self) -> str:
        return f"<TreeDecomposition of {len(self.bags)} bags and width {self.width}>"
