"""Nice tree decompositions with introduce-edge nodes, as in the paper's preliminaries.

To keep tables small, a vertex is introduced as late as it can be and an edge as early. So each bag is a
subset of one of the given bags, and may be a proper one.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import count
from typing import NamedTuple

from fairsuite.decomposition.tree import Check, TreeDecomposition, never_stop
from fairsuite.model.graph import Graph


class Kind(StrEnum):
    LEAF = "leaf"
    INTRODUCE = "introduce"
    EDGE = "edge"
    FORGET = "forget"
    JOIN = "join"


class Node(NamedTuple):
    """`vertices` has the vertex that comes or goes, the edge's two ends, or the bag of a join."""

    kind: Kind
    vertices: tuple[int, ...] = ()


@dataclass(frozen=True, repr=False)
class NiceDecomposition:
    """The nodes in postorder, a program for a stack: a leaf pushes, a join pops two, the rest change the top.

    The leaves' and the root's bags are empty, and each edge is introduced exactly once. Vertices that share
    a bag have different `slots`, from 0 to the width, so a subset of a bag fits into a few bits.
    """

    nodes: Sequence[Node]
    slots: Mapping[int, int]

    @property
    def width(self) -> int:
        """One less than the size of the largest bag."""
        return max(self.slots.values(), default=-1)

    def __repr__(self) -> str:
        return f"<NiceDecomposition of {len(self.nodes)} nodes and width {self.width}>"


def make_nice(graph: Graph, decomposition: TreeDecomposition, check: Check = never_stop) -> NiceDecomposition:
    """A nice decomposition of at most the same width, from one that has passed `validate`.

    >>> from fairsuite import Instance
    >>> nice = make_nice(Instance.from_edges([(0, 1)], "vc").graph, TreeDecomposition([[0, 1]], []))
    >>> [str(node.kind) for node in nice.nodes]
    ['leaf', 'introduce', 'introduce', 'edge', 'forget', 'forget']
    """
    if graph.n == 0:
        return NiceDecomposition([Node(Kind.LEAF)], {})
    writer = _Writer(graph, decomposition, check)
    walks = [writer.walk(0)]
    while walks:
        check()
        child = next(walks[-1], None)
        if child is None:
            walks.pop()
        else:
            walks.append(writer.walk(child))
    return NiceDecomposition(writer.nodes, _slots(writer.nodes, check))


class _Writer:
    def __init__(self, graph: Graph, decomposition: TreeDecomposition, check: Check) -> None:
        self.nodes: list[Node] = []
        self._check = check
        self._pending: dict[int, set[int]] = {}  # each vertex's edges that are not yet introduced
        self._introductions: dict[int, Node] = {}  # shared, since a vertex is introduced in many branches
        self._forgotten: dict[int, list[int]] = {}
        self._separator: dict[int, set[int]] = {}  # what a bag's subtree hands up to the parent
        self._children: dict[int, list[int]] = {}
        self._survey(graph, decomposition)

    def _survey(self, graph: Graph, decomposition: TreeDecomposition) -> None:
        order, parent = decomposition.rooted()
        weight: dict[int, int] = {}
        new: dict[int, list[int]] = {}
        for x in order:
            self._check()
            new[x] = sorted(v for v in decomposition.bags[x] if v not in self._pending)
            for v in new[x]:
                self._pending[v] = set(graph.neighbors[v])
                self._introductions[v] = Node(Kind.INTRODUCE, (v,))
        for x in reversed(order):
            self._check()
            children = self._children.setdefault(x, [])
            bag = set(decomposition.bags[x])
            # The heaviest subtree goes first, so that only O(log n) tables wait on the stack.
            children.sort(key=weight.__getitem__, reverse=True)
            needed = [*(self._separator[y] for y in children), *(self._pending[v] & bag for v in new[x])]
            self._separator[x] = set().union(*needed).difference(new[x])
            weight[x] = len(new[x]) + sum(weight[y] for y in children)
            if weight[x]:
                self._children.setdefault(parent[x], []).append(x)
        self._forgotten = new

    def walk(self, x: int) -> Iterator[int]:
        """Write the nodes of x's subtree, pausing to yield each child whose subtree is to be written."""
        children = self._children[x]
        if children:
            yield children[0]
            bag = self._separator[children[0]]
        else:
            self.nodes.append(Node(Kind.LEAF))
            bag = set()
        for y in children[1:]:
            self._introduce(self._separator[y], bag)
            yield y
            self._introduce(bag, self._separator[y])
            self.nodes.append(Node(Kind.JOIN, tuple(sorted(bag))))
        for v in self._forgotten[x]:
            self._check()
            self._introduce((v, *self._pending[v]), bag)
            self.nodes.append(Node(Kind.FORGET, (v,)))
            bag.remove(v)

    def _introduce(self, vertices: Iterable[int], bag: set[int]) -> None:
        for v in sorted(set(vertices) - bag):
            self.nodes.append(self._introductions[v])
            for u in sorted(self._pending[v] & bag):
                self.nodes.append(Node(Kind.EDGE, (u, v)))
                self._pending[u].remove(v)
                self._pending[v].remove(u)
            bag.add(v)


def _slots(nodes: Sequence[Node], check: Check) -> dict[int, int]:
    """From the root down, each vertex takes the first slot that is free in its highest bag."""
    slots: dict[int, int] = {}
    taken: list[set[int]] = [set()]
    for kind, vertices in reversed(nodes):
        if kind is Kind.FORGET:
            check()
            slot = next(s for s in count() if s not in taken[-1])
            slots[vertices[0]] = slot
            taken[-1].add(slot)
        elif kind is Kind.INTRODUCE:
            taken[-1].remove(slots[vertices[0]])
        elif kind is Kind.JOIN:
            taken.append(set(taken[-1]))
        elif kind is Kind.LEAF:
            taken.pop()
    return slots
