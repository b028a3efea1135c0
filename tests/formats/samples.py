"""One small graph in every format, and a short way to read a text as a file."""

import json

import networkx as nx

import fairsuite as fs

NUMBERED = [(1, 2), (2, 3), (3, 4), (1, 4), (4, 5), (5, 6), (3, 6)]
NAMES = dict(enumerate(["José", "Ann Lee", "bo", "cy", "Zoë", "di"], 1))
TEAMS = dict(zip(NAMES.values(), ["nurse", "doctor", "nurse", "café", "doctor", "café"], strict=True))
NAMED = [(NAMES[u], NAMES[v]) for u, v in NUMBERED]


def _lines(pattern, edges):
    return "".join(pattern.format(*edge) + "\n" for edge in edges)


def _samples():
    graph = nx.Graph(NAMED)
    nx.set_node_attributes(graph, TEAMS, "team")
    instance = {
        "format": "fairsuite-instance/1",
        "problem": "vc",
        "vertices": {name: [team] for name, team in TEAMS.items()},
        "edges": NAMED,
        "fairness": {"kind": "proportional", "alpha": "1/2", "beta": 1.5},
    }
    matrix = [[u, *(int(graph.has_edge(u, v)) for v in graph)] for u in graph]
    named = {
        "g.json": json.dumps(instance, ensure_ascii=False, indent=1),
        "g.csv": "source,target,weight\n" + _lines("{},{},1.5", NAMED),
        "matrix.csv": "".join(",".join(map(str, row)) + "\n" for row in [["", *graph], *matrix]),
        "g.gml": "\n".join(nx.generate_gml(graph)),
        "g.graphml": "\n".join(nx.generate_graphml(graph)),
        "g.gexf": "\n".join(nx.generate_gexf(graph)),
        "g.net": "\n".join(nx.generate_pajek(graph)),
        "links.json": json.dumps(nx.node_link_data(graph, edges="links"), ensure_ascii=False, indent=1),
        "g.cyjs": json.dumps(nx.cytoscape_data(graph), ensure_ascii=False, indent=1),
        "g.dot": "graph {\n"
        + _lines('"{}" [team="{}"];', TEAMS.items())
        + _lines('"{}" -- "{}"', NAMED)
        + "}\n",
        "g.vna": "*node data\nID team\n"
        + _lines('"{}" {}', TEAMS.items())
        + "*tie data\nfrom to\n"
        + _lines('"{}" "{}"', NAMED),
        "g.dl": "dl n=6\nformat = edgelist1\nlabels embedded\ndata:\n" + _lines('"{}" "{}" 1', NAMED),
        "g.sif": _lines("{}\tknows\t{}", NAMED),
        "friends.csv": "name,friend1,friend2,friend3\n"
        + "".join(",".join([u, *graph[u], ""][:4]) + "\n" for u in graph),
    }
    numbered = {
        "g.adjlist": "1 2 4\n2 3\n3 4 6\n4 5\n5 6\n6\n",
        "g.lgl": "# 1\n2\n4\n# 2\n3\n# 3\n4\n6\n# 5\n4\n6\n",
        "matrix.dl": "DL\nN=6 FORMAT = UPPERHALF DIAGONAL ABSENT\nDATA:\n1 0 1 0 0\n1 0 0 0\n1 0 1\n1 0\n1\n",
        "g.txt": _lines("{} {}", NUMBERED),
        "g.gr": "c a comment\np tw 6 7\n" + _lines("{} {}", NUMBERED),
        "g.col": "c a comment\np edge 6 7\n" + _lines("e {} {}", NUMBERED),
        "g.mtx": "%%MatrixMarket matrix coordinate real general\n6 6 7\n" + _lines("{} {} 0.5", NUMBERED),
        "g.graph": "% a comment\n6 7\n2 4\n1 3\n2 4 6\n1 3 5\n4 6\n3 5\n",
    }
    return named, numbered


WITH_NAMES, WITH_NUMBERS = _samples()
SAMPLES = WITH_NAMES | WITH_NUMBERS
TABLE = "name,team,age\n" + "".join(f"{name},{team},30\n" for name, team in TEAMS.items())


class Read:
    """What reading `content` from a file called `name` gave. `table` is the content of a color table."""

    def __init__(self, folder, content, name="g.txt", table=None, **options):
        if table is not None:
            options["colors"] = save(folder / "table.csv", table)
        self.notes = []
        self.instance = fs.read_instance(save(folder / name, content), on_note=self.notes.append, **options)
        self.graph = graph = self.instance.graph
        ends = [*graph.edges(), *((v, v) for v in graph.loops)]
        self.edges = pairs((graph.names[u], graph.names[v]) for u, v in ends)
        self.colors = {name: "+".join(graph.color_names(v)) for v, name in enumerate(graph.names)}
        self.warnings = " ".join(note for note in self.notes if note.startswith("warning: "))


def save(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def pairs(edges):
    """Edges in a form to compare, from pairs or from text such as "a-b b-c"."""
    if isinstance(edges, str):
        edges = [edge.split("-") for edge in edges.split()]
    return {frozenset(map(str, edge)) for edge in edges}
