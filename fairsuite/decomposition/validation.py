"""Is this a tree decomposition of that graph? Decided in linear time."""

from collections.abc import Collection, Sequence

from fairsuite.decomposition.tree import TreeDecomposition
from fairsuite.model.errors import InputError, brief
from fairsuite.model.graph import Graph


class DecompositionError(InputError):
    """`condition` is the one violated: "form", "tree", "vertex", "connectivity" or "edge"."""

    def __init__(self, condition: str, detail: str) -> None:
        super().__init__(condition, detail)
        self.condition = condition
        self.detail = detail

    def __str__(self) -> str:
        return f"the tree decomposition violates the {self.condition} condition: {self.detail}"


def validate(graph: Graph, decomposition: TreeDecomposition) -> None:
    """Raise a `DecompositionError` unless every condition holds. Messages count bags from 1, as .td files do.

    >>> from fairsuite import Instance
    >>> validate(Instance.from_edges(["ab"], "vc").graph, TreeDecomposition([[0], [1]], [(0, 1)]))
    Traceback (most recent call last):
    fairsuite.decomposition.validation.DecompositionError: the tree decomposition violates the edge \
condition: no bag holds both 'a' and 'b'
    """
    _check_form(graph, decomposition)
    bags = [frozenset(bag) for bag in decomposition.bags]
    top = _top_bags(graph, bags, _check_tree(decomposition))
    for v, name in enumerate(graph.names):
        if v not in top:
            raise DecompositionError("vertex", f"no bag holds {brief(name)}")
    for u, v in graph.edges():
        # Two subtrees meet exactly if one holds the top of the other.
        if u not in bags[top[v]] and v not in bags[top[u]]:
            raise DecompositionError(
                "edge", f"no bag holds both {brief(graph.names[u])} and {brief(graph.names[v])}"
            )


def _check_form(graph: Graph, decomposition: TreeDecomposition) -> None:
    if not isinstance(decomposition, TreeDecomposition):
        raise DecompositionError("form", f"expected a TreeDecomposition, not {brief(decomposition)}")
    if not (isinstance(decomposition.bags, Sequence) and isinstance(decomposition.edges, Sequence)):
        raise DecompositionError("form", "the bags and the edges must be sequences, such as lists")
    for x, bag in enumerate(decomposition.bags, 1):
        if not _are_positions(bag, graph.n):
            raise DecompositionError(
                "form", f"bag {x} is {brief(bag)}, but must hold vertex numbers from 0 to {graph.n - 1}"
            )
        if len(set(bag)) < len(bag):
            raise DecompositionError("form", f"bag {x} holds a vertex twice")
    for edge in decomposition.edges:
        if not _are_positions(edge, len(decomposition.bags)) or len(edge) != 2:
            raise DecompositionError("form", f"the tree edge {brief(edge)} is not a pair of bag positions")


def _are_positions(items: object, length: int) -> bool:
    return isinstance(items, Collection) and all(isinstance(i, int) and 0 <= i < length for i in items)


def _check_tree(decomposition: TreeDecomposition) -> dict[int, int]:
    _, parent = decomposition.rooted()
    for x in range(len(decomposition.bags)):
        if x not in parent:
            raise DecompositionError("tree", f"no path leads from bag 1 to bag {x + 1}")
    used: set[int] = set()
    for x, y in decomposition.edges:
        child = x if parent[x] == y else y if parent[y] == x else None
        if child is None or child in used:
            raise DecompositionError("tree", f"the edge between bags {x + 1} and {y + 1} closes a cycle")
        used.add(child)
    return parent


def _top_bags(graph: Graph, bags: list[frozenset[int]], parent: dict[int, int]) -> dict[int, int]:
    """Each vertex's highest bag. Its bags are connected exactly if there is only one such."""
    top: dict[int, int] = {}
    for x, above in parent.items():
        for v in bags[x] - bags[above] if above >= 0 else bags[x]:
            if top.setdefault(v, x) != x:
                raise DecompositionError(
                    "connectivity",
                    f"bags {top[v] + 1} and {x + 1} hold {brief(graph.names[v])}, but a bag between them "
                    "does not",
                )
    return top
