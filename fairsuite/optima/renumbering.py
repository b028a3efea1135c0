"""An instance on some of its vertices, in another order."""

from collections.abc import Sequence
from dataclasses import replace

from fairsuite.model.costs import Costs
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.origin import Origin
from fairsuite.model.sets import Sets


def by_name(graph: Graph) -> list[int]:
    """The vertices in an order that does not depend on the order in which they were listed."""
    keys = [(str(name), type(name).__name__) for name in graph.names]
    return sorted(range(graph.n), key=keys.__getitem__)


def renumbered(instance: Instance, kept: Sequence[int]) -> Instance:
    """Vertex `kept[i]` becomes vertex i, and is named i. Only vertices in no edge or set may be left out.

    The weights stay as they are, so that values compare. The rule must name only colors that are left.
    """
    graph = instance.graph
    position = [-1] * graph.n
    for i, v in enumerate(kept):
        position[v] = i
    tails = [position[v] for v in (*graph.tails, *graph.loops)]
    heads = [position[v] for v in (*graph.heads, *graph.loops)]
    sets = None
    if graph.reached_by is not None:
        sets = Sets.build(range(len(kept)), ([position[u] for u in graph.reached_by[v]] for v in kept))
    elif graph.sets is not None:
        in_order = sorted(sorted(map(position.__getitem__, members)) for members in graph.sets)
        sets = Sets.build(range(len(in_order)), in_order)
    weights = instance.weights
    return replace(
        instance,
        graph=Graph.build(range(len(kept)), tails, heads, map(graph.color_names, kept), sets),
        costs=None if weights is None else Costs(tuple(weights[v] for v in kept)),
        required=tuple(position[v] for v in instance.required if position[v] >= 0),
        forbidden=tuple(position[v] for v in instance.forbidden if position[v] >= 0),
        origin=Origin(),
    )
