"""An instance on some of its vertices, in another order."""

from collections.abc import Sequence

from fairsuite.model.costs import Costs
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance


def by_name(graph: Graph) -> list[int]:
    """The vertices in an order that does not depend on the order in which they were listed."""
    keys = [(str(name), type(name).__name__) for name in graph.names]
    return sorted(range(graph.n), key=keys.__getitem__)


def renumbered(instance: Instance, kept: Sequence[int]) -> Instance:
    """Vertex `kept[i]` becomes vertex i, and is named i. Only vertices with no edge may be left out.

    The weights stay as they are, so that values compare. The rule must name only colors that are left.
    """
    graph = instance.graph
    position = [-1] * graph.n
    for i, v in enumerate(kept):
        position[v] = i
    tails = [position[v] for v in (*graph.tails, *graph.loops)]
    heads = [position[v] for v in (*graph.heads, *graph.loops)]
    weights = instance.weights
    return instance.replace(
        graph=Graph.build(range(len(kept)), tails, heads, map(graph.color_names, kept)),
        costs=None if weights is None else Costs(tuple(weights[v] for v in kept)),
        required=[position[v] for v in instance.required if position[v] >= 0],
        forbidden=[position[v] for v in instance.forbidden if position[v] >= 0],
    )
