"""The suite `wide`: costs, pinned vertices, odd cycle transversal and dominating set."""

import random

import networkx as nx
from definitions import make_instance

from suites.data import pairs, social, table
from suites.generators import skewed_colors, within

SOCIAL = {
    "vc": ("football", "polblogs", "caltech", "cora", "twitter", "lastfm"),
    "fvs": ("polbooks", "football", "circles", "hospital"),
    "oct": ("polbooks", "football", "cora"),
    "ds": ("football", "polblogs", "caltech", "cora", "twitter", "lastfm"),
}
FILES = {
    "vc": ("pace-td/ex109.gr", "pace-vc/vc-exact_005.gr"),
    "fvs": ("pace-td/ex005.gr", "pace-td/ex109.gr", "pace-fvs/005.graph", "pace-fvs/049.graph"),
    "oct": ("oct/aa24.graph", "oct/aa32.graph", "oct/aa41.graph", "oct/aa42.graph", "pace-td/ex109.gr"),
    "ds": ("pace-ds/bremen_subgraph_300.gr", "pace-ds/exact_017.gr", "pace-td/ex109.gr"),
}


def instances(seed):
    return posed(social(), SOCIAL, FILES, random.Random(seed))


def posed(real, names, files, rng):
    """Each problem on its networks and files. VC and FVS have costs, and every third instance has pins."""
    for problem in names:
        sources = [(name, *real[name]) for name in names[problem]]
        for path in files.get(problem, ()):
            edges = table(path) if path.endswith(".graph") else pairs(path)
            edges = [edge for edge in edges if not edge[0].startswith("#")]
            sources.append((path.split("/")[-1].split(".")[0], edges, skewed_colors(nx.Graph(edges), 3, rng)))
        for position, (name, edges, colors) in enumerate(sources):
            graph = nx.Graph()
            graph.add_nodes_from(rng.sample(list(colors), len(colors)))
            graph.add_edges_from((u, v) for u, v in edges if u != v)
            rule = within(rng.choice([5, 10, 20]))
            extras = {}
            if problem in ("vc", "fvs"):
                extras["costs"] = {v: rng.randint(10, 60) + graph.degree(v) * (position % 2) for v in graph}
            if position % 3 == 2:
                pinned = rng.sample(list(graph), len(graph) // 25)
                apart = set(pinned[::2])
                extras["forbidden"] = [
                    v for v in pinned[::2] if graph.degree(v) > 1 and apart.isdisjoint(graph[v])
                ]
                extras["required"] = pinned[1::2]
            family = "costs" if "costs" in extras else problem
            instance = make_instance(problem, {v: colors[v] for v in graph}, graph.edges, rule, **extras)
            yield f"{family}-{name}-{problem}", instance
