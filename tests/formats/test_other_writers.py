"""What networkx, igraph, pandas, polars, NumPy and SciPy write gives the graph that was written."""

import json

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.io

from tests.formats.samples import Read, pairs

SIZES = [4, 7, 12, 40]


def sample(n):
    graph = nx.gnp_random_graph(n, 0.4, seed=n)
    nx.add_path(graph, range(n))
    nx.set_edge_attributes(graph, 1.5, "weight")
    nx.set_node_attributes(graph, {v: "xy"[v % 2] for v in graph}, "team")
    return graph


def as_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


def edges(graph):
    return nx.to_pandas_edgelist(graph)


def matrix(graph):
    return nx.to_pandas_adjacency(graph)


def read(path, **options):
    return Read(path.parent, path.read_bytes(), path.name, **options)


WITH_NAMES = {
    "nx.gml": nx.write_gml,
    "nx.graphml": nx.write_graphml,
    "nx.gexf": nx.write_gexf,
    "nx.net": nx.write_pajek,
    "nx.edgelist": nx.write_edgelist,
    "nx.txt": nx.write_weighted_edgelist,
    "nx.adjlist": nx.write_adjlist,
    "adjlist.txt.gz": nx.write_adjlist,
    "nx.cyjs": as_json(nx.cytoscape_data),
    "links.json": as_json(lambda graph: nx.node_link_data(graph, edges="edges")),
    "adjacency.json": as_json(nx.adjacency_data),
    "lists.json": as_json(nx.to_dict_of_lists),
    "dicts.json": as_json(nx.to_dict_of_dicts),
    "index.csv": lambda graph, path: edges(graph).to_csv(path),
    "pandas.csv.zip": lambda graph, path: edges(graph).to_csv(path, index=False),
    "pandas.tsv": lambda graph, path: edges(graph)[::-1].to_csv(path, sep="\t"),
    "pandas.xlsx": lambda graph, path: edges(graph).to_excel(path),
    "pandas.parquet": lambda graph, path: edges(graph)[::-1].to_parquet(path),
    "pandas.json": lambda graph, path: edges(graph).to_json(path, orient="records"),
    "unnamed.csv": lambda graph, path: pd.DataFrame(graph.edges).to_csv(path),
    "matrix.csv": lambda graph, path: matrix(graph).to_csv(path),
    "matrix.xlsx": lambda graph, path: matrix(graph).to_excel(path),
    "matrix.parquet": lambda graph, path: matrix(graph).rename(columns=str, index=str).to_parquet(path),
    "polars.parquet": lambda graph, path: pl.DataFrame(edges(graph).to_dict("list")).write_parquet(path),
}


@pytest.mark.parametrize("name", WITH_NAMES)
def test_networkx_and_frames(name, tmp_path):
    for n in SIZES:
        graph = sample(n) if n % 2 else nx.relabel_nodes(sample(n), "v&{}<".format)
        WITH_NAMES[name](graph, tmp_path / name)
        assert read(tmp_path / name).edges == pairs(graph.edges)


@pytest.mark.parametrize(
    ("name", "write", "first"),
    [
        ("g.g6", nx.write_graph6, 0),
        ("g.s6", nx.write_sparse6, 0),
        ("g.mtx", lambda graph, path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(graph)), 1),
        ("g.txt", lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)), 1),
    ],
)
def test_formats_without_names(name, write, first, tmp_path):
    for graph in map(sample, SIZES):
        write(graph, tmp_path / name)
        assert read(tmp_path / name).edges == pairs((u + first, v + first) for u, v in graph.edges)


@pytest.mark.parametrize(
    "format", ["gml", "graphml", "graphmlz", "dot", "pajek", "ncol", "lgl", "edgelist", "adjacency", "dimacs"]
)
def test_igraph(format, tmp_path):
    for n in SIZES:
        graph = igraph.Graph.from_networkx(sample(n))
        graph.vs["name"] = list(map(str, range(n)))
        keywords = {"source": 0, "target": 1, "capacity": "weight"} if format == "dimacs" else {}
        graph.write(str(path := tmp_path / f"g.{format}"), format, **keywords)
        has_attributes = format in ("gml", "graphml", "graphmlz", "dot")
        found = read(path, **({"name_by": "name", "color_by": "team"} if has_attributes else {}))
        shift = format in ("adjacency", "dimacs") or (format == "pajek" and "0" not in found.graph.names)
        assert found.edges == pairs((u + shift, v + shift) for u, v in graph.get_edgelist())
        assert found.graph.population == (((n + 1) // 2, n // 2) if has_attributes else (n,))
