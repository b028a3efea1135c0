"""PACE's .td: `s td BAGS LARGEST N`, a line `b BAG VERTEX...` for each bag, then the tree's edges.

Vertices have the numbers of an exported .gr file: those named 1..n keep their names, in whatever order they
came, and any others are numbered in the order of the input. Of what the official validator refuses, only
blank lines and stray spaces are forgiven.
"""

from collections.abc import Iterator

from fairsuite.decomposition import DecompositionError, TreeDecomposition, validate
from fairsuite.formats.graphs.numbered import Line, content_lines, miscount, vertex
from fairsuite.formats.io.atomic import PathLike, atomic_writer
from fairsuite.formats.io.limits import claimed
from fairsuite.formats.io.text import read_text
from fairsuite.formats.stored.numbering import vertex_numbers
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.errors import InputError, brief
from fairsuite.model.graph import Graph


def read_decomposition(path: PathLike, graph: Graph) -> TreeDecomposition:
    """Read a tree decomposition of `graph`, and validate it."""
    text = read_text(path)
    numbers = vertex_numbers(graph)
    with Notes().about(path):
        decomposition = _parse(text, sorted(range(graph.n), key=numbers.__getitem__))
    try:
        validate(graph, decomposition)
    except DecompositionError as error:
        named = all(str(number) == str(name) for number, name in zip(numbers, graph.names, strict=True))
        hint = "" if named else "; vertices are numbered as in the .gr file that `fairsuite export` writes"
        raise DecompositionError(error.condition, f"in {path}, {error.detail}{hint}") from None
    return decomposition


def write_decomposition(decomposition: TreeDecomposition, graph: Graph, path: PathLike) -> None:
    """Validate a tree decomposition of `graph`, and write it."""
    validate(graph, decomposition)
    numbers = vertex_numbers(graph)
    with atomic_writer(path) as file:
        file.write(f"s td {len(decomposition.bags)} {decomposition.width + 1} {graph.n}\n")
        for x, bag in enumerate(decomposition.bags, 1):
            file.write(" ".join(map(str, ["b", x, *sorted(numbers[v] for v in bag)])) + "\n")
        file.writelines(f"{x + 1} {y + 1}\n" for x, y in decomposition.edges)


def _parse(text: str, by_number: list[int]) -> TreeDecomposition:
    lines = content_lines(text, "c")
    count, largest = _header(lines, len(by_number))
    bags: dict[int, tuple[int, ...]] = {}
    edges: list[tuple[int, int]] = []
    for number, words in lines:
        if words[0] == "b" and len(words) > 1:
            x = _bag(words[1], count, number)
            if x in bags or edges:
                fault = "appears twice" if x in bags else "comes after an edge, but the bags must come first"
                raise InputError(f"line {number}: bag {x + 1} {fault}")
            bags[x] = tuple(by_number[vertex(word, len(by_number), number)] for word in words[2:])
        elif len(words) == 2:
            edges.append((_bag(words[0], count, number), _bag(words[1], count, number)))
        else:
            raise InputError(
                f"line {number}: expected 'b BAG VERTEX...' or 'BAG BAG', not {brief(' '.join(words))}"
            )
    if len(bags) != count:
        raise miscount(count, len(bags), "bags")
    decomposition = TreeDecomposition(tuple(bags[x] for x in range(count)), tuple(edges))
    if decomposition.width + 1 != largest:
        raise InputError(
            f"the header gives the largest bag {largest} vertices, but it has {decomposition.width + 1}"
        )
    return decomposition


def _header(lines: Iterator[Line], n: int) -> tuple[int, int]:
    number, words = next(lines, (0, []))
    if not words:
        raise InputError("the file is empty, but for comments at most")
    if len(words) != 5 or words[:2] != ["s", "td"]:
        raise InputError(
            f"line {number}: expected 's td BAGS LARGEST VERTICES', not {brief(' '.join(words))}"
        )
    if (vertices := claimed(words[4], "vertices", number)) != n:
        raise InputError(f"line {number}: this is for {vertices:,} vertices, but the graph has {n:,}")
    return claimed(words[2], "bags", number), claimed(words[3], "vertices", number)


def _bag(word: str, count: int, line: int) -> int:
    try:
        return vertex(word, count, line)
    except InputError:
        raise InputError(f"line {line}: {brief(word)} is not a bag number from 1 to {count}") from None
