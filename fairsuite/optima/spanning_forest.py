"""Breadth-first trees of what a solution leaves of the graph."""

from fairsuite.model.graph import Graph


class SpanningForest:
    def __init__(self, graph: Graph, flags: bytes) -> None:
        self._neighbors = graph.neighbors
        self._flags = flags
        self._root = [-1] * graph.n
        self._parent = [-1] * graph.n
        self.depth = [0] * graph.n
        for root in range(graph.n):
            if flags[root] or self._root[root] >= 0:
                continue
            self._root[root] = root
            reached = [root]
            for u in reached:
                for v in self._neighbors[u]:
                    if not flags[v] and self._root[v] < 0:
                        self._root[v] = root
                        self._parent[v] = u
                        self.depth[v] = self.depth[u] + 1
                        reached.append(v)

    def contacts(self, member: int) -> list[list[int]]:
        """A member's neighbors in each tree that has two or more of them."""
        trees: dict[int, list[int]] = {}
        for v in self._neighbors[member]:
            if not self._flags[v]:
                trees.setdefault(self._root[v], []).append(v)
        return [neighbors for neighbors in trees.values() if len(neighbors) > 1]

    def path(self, start: int, goal: int) -> list[int]:
        up = [start]
        down = [goal]
        while up[-1] != down[-1]:
            deeper = up if self.depth[up[-1]] >= self.depth[down[-1]] else down
            deeper.append(self._parent[deeper[-1]])
        return up + down[-2::-1]
