"""Tree decompositions that the solver `treewidth` gets in place of its own."""

from random import Random

from fairsuite.decomposition import TreeDecomposition
from fairsuite.model.graph import Graph


def path_decomposition(graph: Graph) -> TreeDecomposition:
    """A path decomposition that forgets the vertices in their order."""
    bags: list[set[int]] = [set()]
    for v, others in enumerate(graph.neighbors):
        bags.append({v, *(u for u in (*bags[-1], *others) if u > v)})
    return TreeDecomposition([*map(sorted, reversed(bags))], [(x, x + 1) for x in range(graph.n)])


def random_decomposition(graph: Graph, rng: Random) -> TreeDecomposition:
    """A decomposition from a careless elimination order, with needless bags and any bag as the root."""
    near = {v: set(others) for v, others in enumerate(graph.neighbors)}
    order: list[int] = []
    bags: list[list[int]] = []
    while near:
        v = min(near, key=lambda v: len(near[v]) + 3 * rng.random())
        clique = near.pop(v)
        for u in clique:
            near[u] = (near[u] | clique) - {u, v}
        order.append(v)
        bags.append([v, *sorted(clique)])
    edges = [(x, min(map(order.index, bag[1:]), default=len(bags))) for x, bag in enumerate(bags)]
    bags.append([])
    for _ in range(rng.randint(0, 3)):
        host = rng.randrange(len(bags))
        edges.append((host, len(bags)))
        bags.append([v for v in bags[host] if rng.random() < 0.7])
    shuffled = rng.sample(range(len(bags)), len(bags))
    return TreeDecomposition(
        [bags[x] for x in shuffled], [(shuffled.index(x), shuffled.index(y)) for x, y in edges]
    )
