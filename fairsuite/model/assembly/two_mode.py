"""Two-mode data, such as people and their clubs: as a graph, and as the sets of a hitting set."""

from collections.abc import Sequence

from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.settings import Settings
from fairsuite.model.errors import InputError, brief
from fairsuite.model.sets import Sets

# The attribute that is "1" or "2".
MODE = "mode"


def two_mode_graph(
    first: Sequence[str], second: Sequence[str], tails: Sequence[int], heads: Sequence[int], notes: Notes
) -> RawGraph:
    """Edge i joins `first[tails[i]]` and `second[heads[i]]`. The same id means one thing on each side."""
    graph = RawGraph([*first, *second], tails, list(map(len(first).__add__, heads)))
    if not set(first).isdisjoint(second):
        graph.names = [*(f"1:{name}" for name in first), *(f"2:{name}" for name in second)]
        graph.has_side_prefixes = True
    renamed = ", whose names as vertices get 1: and 2: before them" * graph.has_side_prefixes
    notes.tell(f"two-mode data, with {len(first):,} and {len(second):,} names on its sides{renamed}")
    graph.attributes[MODE] = dict(enumerate(["1"] * len(first) + ["2"] * len(second)))
    return graph


def sets_from_sides(graph: RawGraph, settings: Settings, notes: Notes) -> None:
    """Two-mode data as people on the first side, and a set for each vertex of the second."""
    modes = graph.attributes.pop(MODE, {})
    if len(modes) < len(graph.names) or not {*map(str, modes.values())} <= {"1", "2"}:
        remedy = "give a table of people and their sets, two-mode data, 'p hs' or --format or-library"
        raise InputError(
            "the problem hs needs sets in place of edges; "
            + ("see Instance.from_sets" if settings.keeps_objects else remedy)
        )
    members: dict[int, list[int]] = {v: [] for v in range(len(graph.names)) if str(modes[v]) == "2"}
    for u, v in zip(graph.tails, graph.heads, strict=True):
        if (u in members) == (v in members):
            raise InputError(f"{brief(graph.names[u])} and {brief(graph.names[v])} are on the same side")
        members[v if v in members else u].append(u if v in members else v)
    if graph.has_side_prefixes:
        graph.names = [name[2:] for name in graph.names]
    graph.sets = Sets.build(map(graph.names.__getitem__, members), members.values())
    graph.keep_edges(())
    graph.keep_vertices([v for v in range(len(graph.names)) if v not in members])
    if graph.names and members:
        notes.tell(f"{brief(graph.names[0])} is a person, and {brief(graph.sets.names[0])} a set")
