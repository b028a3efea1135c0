"""DIMACS: `p edge N M`, then `e U V` for each edge (or `p sp` and `a U V WEIGHT`); `c` starts a comment."""

from collections.abc import Iterable, Iterator

from fairsuite.formats.graphs.numbered import (
    Line,
    after_line,
    checked_pairs,
    content_lines,
    miscount,
    plain_pairs,
)
from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.io.limits import claimed
from fairsuite.formats.io.notes import Notes
from fairsuite.model.errors import InputError, brief


def parse(text: str, notes: Notes) -> RawGraph:
    lines = content_lines(text, ("c", "C"))
    number, words = next(lines, (1, []))
    if len(words) != 4 or words[0].lower() != "p":
        raise InputError(f"line {number}: expected 'p edge VERTICES EDGES', not {brief(' '.join(words))}")
    n, m = claimed(words[2], "vertices", number), claimed(words[3], "edges", number)
    tails, heads = plain_pairs(after_line(text, number), n, "e") or checked_pairs(_edges(lines), n)
    if len(tails) != m:
        # Published files disagree on whether an edge counts once or twice, in the header and in the list.
        if m != 2 * len(tails) and m != len({frozenset(pair) for pair in zip(tails, heads, strict=True)}):
            raise miscount(m, len(tails))
        if m > len(tails):
            notes.guess(f"the header promises {m:,} edges, twice those listed; taken as counting each twice")
    return RawGraph.numbered(n, tails, heads)


def _edges(lines: Iterable[Line]) -> Iterator[Line]:
    for number, words in lines:
        kind = words[0].lower()
        if kind in ("e", "a") and len(words) in (3, 4):
            yield number, words[1:3]
        elif kind not in ("n", "d", "v", "x"):  # weights, and how a graph was generated
            raise InputError(f"line {number}: expected 'e VERTEX VERTEX', not {brief(' '.join(words))}")
