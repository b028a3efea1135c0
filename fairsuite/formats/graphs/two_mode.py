"""Two-mode data, such as people and their clubs, in which the same id means one thing on each side."""

from collections.abc import Sequence

from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.io.notes import Notes


def two_mode_graph(
    first: Sequence[str], second: Sequence[str], tails: Sequence[int], heads: Sequence[int], notes: Notes
) -> RawGraph:
    """Edge i joins `first[tails[i]]` and `second[heads[i]]`. The attribute "mode" tells the sides apart."""
    names, renamed = [*first, *second], ""
    if not set(first).isdisjoint(second):
        names = [*(f"1:{name}" for name in first), *(f"2:{name}" for name in second)]
        renamed = ", whose names got 1: and 2: before them"
    notes.tell(f"two-mode data, with {len(first):,} and {len(second):,} vertices on its sides{renamed}")
    graph = RawGraph(names, tails, list(map(len(first).__add__, heads)))
    graph.attributes["mode"] = dict(enumerate(["1"] * len(first) + ["2"] * len(second)))
    return graph


def numbers(n: int) -> list[str]:
    return list(map(str, range(1, n + 1)))
