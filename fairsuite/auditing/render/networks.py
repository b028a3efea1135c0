"""The graph with the input's attributes and positions and with new columns, for Gephi and its like."""

import io
import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from fairsuite.auditing.render.columns import Columns
from fairsuite.auditing.render.spreadsheets import as_numbers
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.wording import printable

# networkx takes attributes of these names for parts of GEXF itself.
_RESERVED = ("id", "pid", "start", "end", "viz", "parents", "spells", "slices")
_RESERVED_FOR_EDGES = ("id", "key", "type", "start", "end", "viz", "spells", "slices")

_READERS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("int", "integer", "long", "short", "byte"), int),
    **dict.fromkeys(("float", "double"), float),
    "boolean": lambda text: {"true": True, "1": True, "false": False, "0": False}[text.lower()],
}

# A value for some of the vertices or edges, by number.
Attribute = Mapping[int, Any]


def as_gexf(instance: Instance, columns: Columns) -> bytes:
    import networkx as nx

    network, names = _network(instance, columns)
    for v, (x, y) in _positions(instance).items():
        network.nodes[names[v]]["viz"] = {"position": {"x": x, "y": y, "z": 0.0}}
    nx.write_gexf(network, data := io.BytesIO())
    return data.getvalue()


def as_graphml(instance: Instance, columns: Columns) -> bytes:
    import networkx as nx

    network, names = _network(instance, columns)
    for v, (x, y) in _positions(instance).items():
        network.nodes[names[v]].update({"x": x, "y": y} | network.nodes[names[v]])
    # A key's id must be unique, so the titles can serve as ids only if nodes and edges share none.
    of_nodes = set().union(*network.nodes.values())
    are_apart = all(map(of_nodes.isdisjoint, network.edges.values()))
    nx.write_graphml_xml(network, data := io.BytesIO(), named_key_ids=are_apart)
    return data.getvalue()


def _network(instance: Instance, columns: Columns) -> tuple[Any, list[str]]:
    """The networkx graph and its nodes. Sets are no nodes: each person has theirs as an attribute."""
    import networkx as nx

    graph = instance.graph
    network = nx.Graph() if graph.reached_by is None else nx.DiGraph()
    names = names_as_text(map(printable, graph.names))
    network.add_nodes_from((name, {"label": name}) for name in names)
    attributes = _from_table(instance) | _from_graph(instance)
    attributes = {f"input_{key}" if key in _RESERVED else key: own for key, own in attributes.items()}
    new = {title: dict(enumerate(cells)) for title, cells in columns.items()}
    if graph.sets is not None and graph.reached_by is None:
        new["sets"] = _memberships(graph)
    for title, cells in new.items():
        while title in attributes:
            title = f"fairsuite_{title}"
        attributes[title] = cells
    for title, own in attributes.items():
        for v, value in _of_one_type(own).items():
            network.nodes[names[v]][printable(title)] = value
    arcs = ((u, v) for v, members in enumerate(graph.reached_by or ()) for u in members if u != v)
    loops = ((v, v) for v in graph.loops)
    network.add_edges_from((names[u], names[v]) for u, v in (*graph.edges(), *loops, *arcs))
    _add_edge_attributes(network, names, instance)
    return network, names


def _add_edge_attributes(network: Any, names: list[str], instance: Instance) -> None:
    """An edge that the input lists several times gets the greatest weight, and a list of its other values."""
    attributes = instance.origin.attributes
    if attributes is None:
        return
    nodes = [None if v is None else names[v] for v in _vertices(instance)]
    ends = zip(*(map(nodes.__getitem__, side) for side in (attributes.tails, attributes.heads)), strict=True)
    # networkx has one record for an edge, however often and in whichever direction the input lists it.
    records = [network.get_edge_data(u, v) for u, v in ends]
    record_of = {id(record): record for record in records if record is not None}
    for title, attribute in attributes.of_edges.items():
        given = dict.fromkeys(range(len(records)), attribute.default) if attribute.default else {}
        given.update(zip(attribute.edges, attribute.values, strict=False))
        values = _as_weights(given) if title == "weight" else _typed(given, attribute.type)
        merged = _merged((id(records[e]), value) for e, value in values.items() if records[e] is not None)
        if title == "weight":
            merged = {edge: max(own) if isinstance(own, list) else own for edge, own in merged.items()}
        for edge, value in _of_one_type(merged).items():
            record_of[edge][f"input_{title}" if title in _RESERVED_FOR_EDGES else printable(title)] = value


def _as_weights(attribute: Attribute) -> Attribute:
    """The values that are finite numbers."""
    weights = {}
    for edge, value in attribute.items():
        with suppress(TypeError, ValueError, OverflowError):
            if math.isfinite(weight := float(value)):
                weights[edge] = weight
    return weights


def _merged(values: Iterable[tuple[int, Any]]) -> Attribute:
    """The one value of each vertex or edge, or a list of its different ones. Blanks are no values."""
    distinct: dict[int, dict[object, None]] = {}
    for owner, value in values:
        for item in value if isinstance(value, list) else [value]:
            if item not in ("", None):
                distinct.setdefault(owner, {})[item] = None
    return {owner: [*own] if len(own) > 1 else next(iter(own)) for owner, own in distinct.items()}


def _vertices(instance: Instance) -> list[int | None]:
    """The vertex of each node of the input, if it has not been dropped."""
    attributes = instance.origin.attributes
    return [] if attributes is None else [*map(instance.graph.index.get, attributes.names)]


def _positions(instance: Instance) -> dict[int, tuple[float, float]]:
    attributes = instance.origin.attributes
    vertices = _vertices(instance)
    places = () if attributes is None else attributes.positions.items()
    return {v: place for node, place in places if (v := vertices[node]) is not None}


def _from_graph(instance: Instance) -> dict[str, Attribute]:
    """The attributes of the input's nodes, but for an id that only repeats the name."""
    attributes = instance.origin.attributes
    if attributes is None:
        return {}
    vertices = _vertices(instance)
    return {
        key: _typed(
            {v: value for node, value in own.items() if (v := vertices[node]) is not None},
            "string" if key == "label" else attributes.types.get(key),
        )
        for key, own in attributes.values.items()
        if key != "id" or any(str(value) != str(attributes.names[node]) for node, value in own.items())
    }


def _typed(attribute: Attribute, declared: str | None) -> Attribute:
    """Text as the type that its file declares, if all of it fits. Undeclared text may be numbers."""
    if set(map(type, attribute.values())) != {str}:
        return attribute
    if declared is None:
        return dict(zip(attribute, as_numbers([*attribute.values()]), strict=True))
    try:
        return {v: _READERS[declared](text) for v, text in attribute.items() if text}
    except (KeyError, ValueError):
        return attribute


def _from_table(instance: Instance) -> dict[str, Attribute]:
    """The named columns of the user's table. A person with several rows has a list of the values."""
    origin = instance.origin
    if origin.table is None or origin.table.header is None:
        return {}
    vertices = [*map(instance.graph.index.get, origin.table.names)]
    attributes: dict[str, Attribute] = {}
    for title, column in zip(origin.table.header, origin.table.columns, strict=True):
        if title and title != origin.id_column:
            cells = zip(vertices, as_numbers(column), strict=True)
            attributes[title] = _merged((v, cell) for v, cell in cells if v is not None)
    return attributes


def _memberships(graph: Graph) -> dict[int, Any]:
    assert graph.sets is not None
    sets_of: dict[int, list[object]] = {}
    for name, members in zip(graph.sets.names, graph.sets, strict=True):
        for v in members:
            sets_of.setdefault(v, []).append(name)
    return sets_of


def _of_one_type(attribute: Attribute) -> Attribute:
    """Both formats declare one type for an attribute, and have no lists and no empty values."""
    values = {v: value for v, value in attribute.items() if value is not None}
    types = set(map(type, values.values()))
    if types == {bool} or (types == {int} and all(abs(value) < 2**63 for value in values.values())):
        return values
    if (
        float in types
        and types <= {int, float}
        and all(type(k) is float or abs(k) < 2**53 for k in values.values())
    ):
        return {v: float(value) for v, value in values.items()}
    return {
        v: printable(";".join(map(str, value)) if isinstance(value, list | tuple | set) else value)
        for v, value in values.items()
    }
