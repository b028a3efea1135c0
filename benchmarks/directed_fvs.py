"""Plain directed feedback vertex set: `solve_implicit` with the manual's function, beside igraph's solver.

    python benchmarks/directed_fvs.py [--limit 10]

The graphs are those in the data folder `directed`. igraph has no time limit, so it runs in a process.
"""

import argparse
import multiprocessing
import runpy
import time
from pathlib import Path

import igraph
import networkx as nx
from suites.data import locate

import fairsuite as fs

EXAMPLE = Path(__file__).parent.parent / "examples" / "directed_fvs.py"


def read_digraph(path):
    """PACE 2022's files list each vertex's out-neighbors after a header. The others have an arc a line."""
    lines = [
        line.split() for line in path.read_text(encoding="utf-8").splitlines() if line[:1] not in ("%", "#")
    ]
    if path.name.startswith("e_"):
        return nx.DiGraph({str(v): heads for v, heads in enumerate(lines[1:], 1)})
    return nx.DiGraph([line[:2] for line in lines if line])


def by_igraph(graph):
    converted = igraph.Graph.from_networkx(graph)
    start = time.monotonic()
    size = len(converted.feedback_vertex_set())
    return size, time.monotonic() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--limit", type=float, default=10, help="seconds for each run")
    limit = parser.parse_args().limit
    directed_cycles = runpy.run_path(EXAMPLE)["directed_cycles"]
    print("| Graph | Vertices | Arcs | fairsuite | igraph |\n|---|--:|--:|--:|--:|")
    for path in sorted(locate("directed").iterdir()):
        if path.name == "optima.csv":
            continue
        graph = read_digraph(path)
        people = fs.Instance.from_sets([], colors=dict.fromkeys(graph, "all"))
        result = fs.solve_implicit(people, directed_cycles(graph), time_limit=limit)
        ours = (
            f"{result.size} in {result.seconds:.2f} s"
            if result.final
            else f"[{result.lower_bound}, {result.size}]"
        )
        with multiprocessing.Pool(1) as pool:
            try:
                theirs = "{} in {:.2f} s".format(*pool.apply_async(by_igraph, [graph]).get(limit + 1))
            except multiprocessing.TimeoutError:
                theirs = "no answer"
        print(f"| {path.name} | {len(graph):,} | {graph.size():,} | {ours} | {theirs} |", flush=True)


if __name__ == "__main__":
    main()
