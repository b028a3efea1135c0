"""Time and memory of reading each format, at one size and at ten times that size.

    python benchmarks/reading.py [--edges 100000] [--only REGEX] [--once]

Each file is a random graph with a vertex for every three edges, and is read in a fresh process. The time is
the least CPU time of `read_instance` in three runs, and the memory is the peak of the whole process.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

RUNS = 3
MEASURE = """
import json, sys, time
from fairsuite import read_instance
start = time.process_time()
graph = read_instance(sys.argv[1], on_note=lambda note: None, **json.loads(sys.argv[2])).graph
seconds = time.process_time() - start
peak = next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(json.dumps([seconds, peak / 1024, graph.m]))
"""


def instance(n, edges):
    yield '{"format": "fairsuite-instance/1", "problem": "vc", "vertices": {'
    yield ", ".join(f'"{v}": ["g{v % 3}"]' for v in range(1, n + 1))
    yield '}, "edges": [' + ", ".join(f'["{u}", "{v}"]' for u, v in edges) + "]}"


def node_link(n, edges):
    yield '{"nodes": [' + ", ".join(f'{{"id": {v}}}' for v in range(1, n + 1))
    yield '], "links": [' + ", ".join(f'{{"source": {u}, "target": {v}}}' for u, v in edges) + "]}"


def metis(n, edges):
    near = [[] for _ in range(n + 1)]
    for u, v in edges:
        near[u].append(v)
        near[v].append(u)
    yield f"{n} {len(edges)}\n"
    yield from (" ".join(map(str, row)) + "\n" for row in near[1:])


def adjacency(n, edges):
    near = [[v] for v in range(n + 1)]
    for u, v in edges:
        near[u].append(v)
    yield from (" ".join(map(str, row)) + "\n" for row in near[1:])


def lgl(n, edges):
    yield from ("# " + line.replace(" ", "\n") for line in adjacency(n, edges))


def sparse6(n, edges):
    import networkx as nx

    yield nx.to_sparse6_bytes(nx.Graph(edges)).decode()


def parquet(n, edges):
    import pandas as pd

    yield pd.DataFrame(edges, columns=["from", "to"]).to_parquet().decode("latin-1")


def lines(edge, start="", node="", middle="", end=""):
    def write(n, edges):
        yield start.format(n=n, m=len(edges))
        yield from map(node.format, range(1, n + 1))
        yield middle
        yield from (edge.format(u, v) for u, v in edges)
        yield end

    return write


XML_NODE = '<node id="{}"/>\n'
XML_EDGE = '<edge source="{}" target="{}"/>\n'
FILES = {
    "instance.json": instance,
    "pairs.txt": lines("{} {}\n"),
    "with-table.csv": lines("{},{}\n", "from,to\n"),
    "quoted.csv": lines('"p {}","p {}",1.5\r\n', '"source","target","weight"\r\n'),
    "pace.gr": lines("{} {}\n", "p tw {n} {m}\n"),
    "dimacs.col": lines("e {} {}\n", "p edge {n} {m}\n"),
    "metis.graph": metis,
    "market.mtx": lines("{} {} 1.5\n", "%%MatrixMarket matrix coordinate real general\n{n} {n} {m}\n"),
    "pajek.net": lines("{} {} 1\n", "*Vertices {n}\n", '{0} "v{0}"\n', "*Edges\n"),
    "node-link.json": node_link,
    "graph.cyjs": lines(
        ',{{"data": {{"source": "{}", "target": "{}"}}}}',
        '{{"elements": [{{"data": {{"id": "0"}}}}',
        ',{{"data": {{"id": "{}"}}}}',
        end="]}",
    ),
    "lists.adjlist": adjacency,
    "graph.lgl": lgl,
    "graph.dot": lines("{} -- {};\n", "graph {{\n", end="}"),
    "graph.dl": lines("{} {} 1\n", "dl n={n} format=edgelist1\ndata:\n"),
    "graph.vna": lines("{} {}\n", "*node data\nID\n", "{}\n", "*tie data\nfrom to\n"),
    "graph.sif": lines("{} pp {}\n"),
    "graph.s6": sparse6,
    "two-mode.txt": lines("{} {}\n", "% bip unweighted\n"),
    "edges.parquet": parquet,
    "graph.gml": lines("edge [ source {} target {} ]\n", "graph [\n", "node [ id {} ]\n", end="]"),
    "graph.graphml": lines(XML_EDGE, "<graphml><graph>", XML_NODE, end="</graph></graphml>"),
    "graph.gexf": lines(
        XML_EDGE, "<gexf><graph><nodes>", XML_NODE, "</nodes><edges>", "</edges></graph></gexf>"
    ),
}


def random_edges(n, m):
    rng = random.Random(0)
    edges = {}
    while len(edges) < m:
        u = rng.randint(1, n)
        v = rng.randint(1, n)
        if u < v:
            edges[u, v] = None
    return list(edges)


def measure(folder, name, n, edges):
    with (folder / name).open("w", newline="", encoding="latin-1") as file:
        file.writelines(FILES[name](n, edges))
    options = {}
    if name == "with-table.csv":
        options["colors"] = str(folder / "table.csv")
        Path(options["colors"]).write_text("".join(lines("", "id,group\n", "{},g\n")(n, [])))
    command = [sys.executable, "-c", MEASURE, folder / name, json.dumps(options)]
    seconds, megabytes, m = min(json.loads(subprocess.check_output(command)) for _ in range(RUNS))
    (folder / name).unlink()
    if m != len(edges):
        raise SystemExit(f"{name}: read {m} of {len(edges)} edges")
    return seconds, megabytes


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--edges", type=int, default=100_000, help="the smaller size")
    parser.add_argument("--only", default="", help="a regular expression on the files' names")
    parser.add_argument("--once", action="store_true", help="leave out the larger size")
    args = parser.parse_args()
    graphs = [(m // 3, random_edges(m // 3, m)) for m in (args.edges, 10 * args.edges)[: 2 - args.once]]
    with tempfile.TemporaryDirectory() as folder:
        for name in filter(re.compile(args.only).search, FILES):
            runs = [measure(Path(folder), name, n, edges) for n, edges in graphs]
            row = f"{name:16}" + "".join(
                f"{seconds:8.2f} s {megabytes:6.0f} MB" for seconds, megabytes in runs
            )
            if not args.once:
                row += f"   time ×{runs[1][0] / runs[0][0]:.1f}, memory ×{runs[1][1] / runs[0][1]:.1f}"
            print(row, flush=True)


if __name__ == "__main__":
    main()
