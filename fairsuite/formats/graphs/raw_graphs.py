"""How files give their vertices: by number, by their edges alone, or declared with attributes."""

from collections.abc import Mapping, Sequence
from typing import Any

from fairsuite.formats.io.positions import look_up, number_in_order
from fairsuite.model.assembly.raw_graph import RawGraph, most_common
from fairsuite.model.errors import InputError, brief


def numbers(n: int) -> list[str]:
    return list(map(str, range(1, n + 1)))


def graph_of_ends(listed: list[str], ends: list[str]) -> RawGraph:
    """From some of the vertices, and the edges' ends in turn, which may be further ones."""
    names, positions = number_in_order(listed + ends)
    graph = RawGraph(names, positions[len(listed) :: 2], positions[len(listed) + 1 :: 2])
    graph.lists_vertices = False
    return graph


def declared_graph(nodes: Sequence[tuple[str, Mapping[str, Any]]], ends: Sequence[str]) -> RawGraph:
    """From each node's id and attributes, and the edges' ends in turn, which must be among the ids."""
    names = [name for name, _ in nodes]
    if len(set(names)) < len(names):
        raise InputError(f"two nodes have the id {brief(most_common(names))}")
    try:
        positions = look_up(ends, names)
    except KeyError as error:
        [name] = error.args
        raise InputError(f"edge {ends.index(name) // 2 + 1} names the unknown vertex {brief(name)}") from None
    graph = RawGraph(names, positions[::2], positions[1::2])
    graph.add_attributes(values for _, values in nodes)
    graph.attributes.setdefault("id", dict(enumerate(names)))
    return graph
