"""Joining values that have no ids, where row i describes vertex i."""

from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.spelling import are_plain_numbers
from fairsuite.model.errors import InputError


def needed_rows(graph: RawGraph) -> int:
    """The least number of rows that can describe every vertex."""
    if graph.lists_vertices or not (numbers := _numbers(graph)):
        return len(graph.names)
    return max(numbers) + (0 in numbers)


def ids_by_row(graph: RawGraph, rows: int, notes: Notes) -> list[str]:
    """The id of each row. An edge list has no line for an isolated vertex, so those are added."""
    numbers = _numbers(graph)
    n = len(graph.names)
    if graph.lists_vertices:
        if rows != n:
            raise InputError(
                f"it has {counted(rows, 'row')} of values, but the graph has {counted(n, 'vertex')}"
            )
        by_number = sorted(range(n), key=numbers.__getitem__) if numbers and max(numbers) <= n else None
        if by_number is None or by_number == list(range(n)):
            notes.tell("joined by row, in the order in which the graph file lists the vertices")
            return list(graph.names)
        notes.guess("joined by row in the order of the vertices' numbers, though they are listed in another")
        return [graph.names[v] for v in by_number]
    if numbers is None:
        raise InputError(
            "rows can be joined to an edge list only if its vertices are numbers; add an id column"
        )
    if rows < needed_rows(graph):
        raise InputError(
            f"it has {counted(rows, 'row')} of values, but the graph has the vertex {max(numbers)}"
        )
    if 0 not in numbers and rows not in numbers:
        raise InputError(
            f"the graph has neither a vertex 0 nor a vertex {rows}, so its numbers may start at 0 or at 1; "
            "add an id column"
        )
    first = int(0 not in numbers)
    ids = list(map(str, range(first, first + rows)))
    graph.names = list(dict.fromkeys([*graph.names, *ids]))
    isolated = f", and {counted(rows - n, 'vertex')} with no edge added" if rows > n else ""
    # With vertex 0 and a row to spare, the first row may also be a header.
    (notes.guess if rows - 1 + first > max(numbers) else notes.tell)(
        f"joined by row: the first is vertex {first}{isolated}"
    )
    return ids


def _numbers(graph: RawGraph) -> list[int] | None:
    plain = graph.names and are_plain_numbers(graph.names) and max(map(len, graph.names)) < 10
    return list(map(int, graph.names)) if plain else None
