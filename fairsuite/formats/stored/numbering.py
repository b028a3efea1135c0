"""The numbers 1..n that stand for the vertices in exported files, and the map file that lists them."""

import json
from typing import TextIO

from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.costs import Cost
from fairsuite.model.graph import Graph
from fairsuite.model.numbers import exact_text


def vertex_numbers(graph: Graph) -> list[int]:
    """Vertices that are named 1..n keep their names. Any others are numbered in the order of the input."""
    names = [str(name) for name in graph.names]
    in_order = range(1, graph.n + 1)
    return [*map(int, names)] if set(names) == set(map(str, in_order)) else [*in_order]


def write_map(graph: Graph, file: TextIO, cost_unit: Cost | None = None) -> None:
    """The map has a file of its own, so that users' text never reaches another program's parser.

    `cost_unit` is the cost that 1 in the model's objective stands for.
    """
    pairs = sorted(zip(vertex_numbers(graph), names_as_text(graph.names), strict=True))
    unit = {} if cost_unit is None else {"cost_unit": exact_text(cost_unit)}
    json.dump(
        {"format": f"fairsuite-map/{2 if unit else 1}", **unit, "vertices": dict(pairs)}, file, indent=1
    )
    file.write("\n")
