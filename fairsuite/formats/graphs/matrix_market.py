"""Matrix Market: a matrix whose entries other than zero are edges. The banner may be missing."""

import re
from collections.abc import Iterator, Sequence

from fairsuite.formats.graphs.numbered import (
    Line,
    after_line,
    content_lines,
    is_zero,
    miscount,
    vertex,
    weighted_pairs,
)
from fairsuite.formats.graphs.raw_graphs import numbers
from fairsuite.formats.io.limits import claimed
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.two_mode import two_mode_graph
from fairsuite.model.errors import InputError, brief

Entry = tuple[int, int, int, list[str]]  # the line, the row, the column, and the value's one or two parts


def parse(text: str, notes: Notes, two_mode: bool = False) -> RawGraph:
    first = text[:1000].lstrip().partition("\n")[0].lower()
    banner = first.split() if "matrixmarket" in first else []
    lines = content_lines(text, "%")
    number, words = next(lines, (1, []))
    dense = "array" in banner
    if len(words) != (2 if dense else 3):
        raise InputError(
            f"line {number}: expected 'ROWS COLUMNS ENTRIES', not {brief(' '.join(words))}; "
            "for bare pairs, use --format edge-list"
        )
    n, width = (claimed(word, "vertices", number) for word in words[:2])
    if n != width and not (two_mode or "general" in banner):
        raise InputError(
            f"line {number}: a graph's matrix must be square, but this one is {n} by {width}; if rows and "
            "columns are different things, use --two-mode"
        )
    edges: tuple[Sequence[int], Sequence[int], list[str]] | None
    if dense:
        edges = _edges(_dense_entries(lines, n, width, banner), None, notes)
    else:
        m = claimed(words[2], "entries", number)
        edges = weighted_pairs(after_line(text, number), n) if n == width else None
        if edges is None or len(edges[0]) != m:
            edges = _edges(_sparse_entries(lines, n, width), m, notes)
    tails, heads, weights = edges
    if two_mode and banner and "general" not in banner:
        raise InputError("--two-mode needs a general matrix, but this one stores only a half")
    if two_mode or n != width:
        graph = two_mode_graph(numbers(n), numbers(width), tails, heads, notes)
    else:
        graph = RawGraph(numbers(n), tails, heads)
        graph.mirrors_edges = "general" in banner
    graph.has_undirected_edges = bool(banner) and "general" not in banner
    graph.weights = weights
    return graph


def is_likely(text: str) -> bool:
    """Whether a file with no banner starts with `N N M` and is not just an edge list with a loop on top."""
    lines = content_lines(text, "%")
    (_, first), (_, second) = next(lines, (0, [])), next(lines, (0, []))
    if len(first) != 3 or first[0] != first[1] or not re.fullmatch("[0-9]{1,40}", "".join(first)):
        return False
    return len(second) == 2 or (int(first[2]) > 3 and int(first[2]) == 1 + sum(1 for _ in lines))


def _sparse_entries(lines: Iterator[Line], n: int, columns: int) -> Iterator[Entry]:
    width = None
    for number, words in lines:
        width = width or len(words)
        if len(words) != width or not 2 <= width <= 4:
            raise InputError(
                f"line {number}: expected a row, a column and any value, not {brief(' '.join(words))}"
            )
        yield number, vertex(words[0], n, number), vertex(words[1], columns, number), words[2:]


def _dense_entries(lines: Iterator[Line], n: int, width: int, banner: list[str]) -> Iterator[Entry]:
    """Values come column by column, and only from the diagonal down if the rest mirrors them."""
    skew = "skew-symmetric" in banner
    mirrored = skew or "symmetric" in banner or "hermitian" in banner
    for column in range(width):
        for row in range(column + skew if mirrored else 0, n):
            number, words = next(lines, (0, []))
            if not words:
                raise InputError(
                    f"the values end in column {column + 1} of {width}; the file may be cut short"
                )
            if len(words) != 1 + ("complex" in banner):
                raise InputError(f"line {number}: expected one value, not {brief(' '.join(words))}")
            yield number, row, column, words
    for number, _ in lines:
        raise InputError(f"line {number}: there are more values than the matrix has places")


def _edges(
    entries: Iterator[Entry], promised: int | None, notes: Notes
) -> tuple[list[int], list[int], list[str]]:
    tails = []
    heads = []
    weights = []
    zeros = 0
    for number, row, column, value in entries:
        if value and all(is_zero(part, number) for part in value):
            zeros += 1
        else:
            tails.append(row)
            heads.append(column)
            weights.append("+".join(value))
    if promised not in (None, len(tails) + zeros):
        raise miscount(promised or 0, len(tails) + zeros, "entries")
    if zeros and promised is not None:
        notes.tell(f"left out {counted(zeros, 'stored zero')}")
    return tails, heads, weights
