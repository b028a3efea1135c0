"""Writing a PACE .gr or .hgr file. It holds the graph or the sets alone: no colors and no rule."""

from typing import TextIO

from fairsuite.model.graph import Graph


def write_gr(graph: Graph, file: TextIO) -> None:
    if graph.sets is not None:
        file.write(f"p hs {graph.n} {len(graph.sets)}\n")
        file.writelines(" ".join(str(v + 1) for v in members) + "\n" for members in graph.sets)
        return
    file.write(f"p tw {graph.n} {graph.m + len(graph.loops)}\n")
    file.writelines(f"{u + 1} {v + 1}\n" for u, v in graph.edges())
    file.writelines(f"{v + 1} {v + 1}\n" for v in graph.loops)
