"""The graph with the columns as attributes, for Gephi and its like, by way of networkx."""

import io
from typing import Any

from fairsuite.auditing.render.columns import Columns
from fairsuite.auditing.render.phrases import printable
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.graph import Graph


def as_gexf(graph: Graph, columns: Columns) -> bytes:
    import networkx as nx

    nx.write_gexf(_network(graph, columns), data := io.BytesIO())
    return data.getvalue()


def as_graphml(graph: Graph, columns: Columns) -> bytes:
    import networkx as nx

    nx.write_graphml_xml(_network(graph, columns), data := io.BytesIO(), named_key_ids=True)
    return data.getvalue()


def _network(graph: Graph, columns: Columns) -> Any:
    import networkx as nx

    network, names = nx.Graph(), names_as_text(map(printable, graph.names))
    for v, name in enumerate(names):
        cells = {
            title: printable(c) if isinstance(c := column[v], str) else c for title, column in columns.items()
        }
        network.add_node(name, label=name, **cells)
    network.add_edges_from((names[u], names[v]) for u, v in (*graph.edges(), *((v, v) for v in graph.loops)))
    return network
