"""Writing a PACE .gr file. It holds the graph alone: no colors, no problem and no rule."""

from typing import TextIO

from fairsuite.model.graph import Graph


def write_gr(graph: Graph, file: TextIO) -> None:
    file.write(f"p tw {graph.n} {graph.m + len(graph.loops)}\n")
    file.writelines(f"{u + 1} {v + 1}\n" for u, v in graph.edges())
    file.writelines(f"{v + 1} {v + 1}\n" for v in graph.loops)
