"""Every graph is read as simple and undirected. These warnings say where that can change the answer."""

import re
from itertools import islice

from fairsuite.model.assembly.headers import header_key, names_superiors
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.settings import Settings
from fairsuite.model.assembly.two_mode import MODE
from fairsuite.model.errors import listing
from fairsuite.model.graph import Graph
from fairsuite.model.problem import Problem

# Headers that give the two ends different roles.
_ROLES = r"sender|origin\b|follow|citing|depend|caller|nominat"
# Programs write these headers above undirected edges too.
_FIRST_END = r"from|source|src|start|tail"
_SAMPLE = 10_000


def doubt_directions(raw: RawGraph, graph: Graph, problem: Problem, settings: Settings, notes: Notes) -> None:
    confirm = f"{settings.option('directed', False)} confirms it"
    repeats = len(raw.tails) - graph.m - len(graph.loops)
    other_way = {
        Problem.DS: f", and with {settings.option('directed', True)} a vertex reaches only along arcs",
        Problem.FVS: ", and docs/own-problems.md shows how to break only the directed cycles",
    }
    sign = "the graph is directed" if raw.directed else None
    if sign is None and problem in other_way:
        sign = _sign_of_arcs(raw, graph.m, repeats)
    if sign is not None:
        notes.guess(
            f"{sign}, but the directions were dropped: this is the undirected {problem.full_name}; "
            f"{confirm}{other_way.get(problem, '')}"
        )
    elif repeats and problem == Problem.FVS:
        notes.guess(
            f"merged {counted(repeats, 'repeated or reversed edge')}, so two edges between the same vertices "
            f"do not count as a cycle; {confirm}"
        )


def _sign_of_arcs(raw: RawGraph, edges: int, repeats: int) -> str | None:
    """What suggests that a source which declares no directions holds arcs."""
    if raw.has_undirected_edges or MODE in raw.attributes:
        return None
    if not raw.edge_columns:
        return "each tie is given one way only" if raw.has_one_way_arcs else None
    arcs = raw.count_arcs() if repeats else edges
    if arcs == 2 * edges:
        return None
    if arcs > edges:
        return "only some ties are given both ways"
    keys = " ".join(map(header_key, raw.edge_columns))
    has_roles = re.search(_ROLES, keys) or any(map(names_superiors, raw.edge_columns))
    if has_roles or (re.search(_FIRST_END, keys) and not _follow_one_order(raw)):
        return f"the columns {listing(raw.edge_columns)} may give each tie a direction"
    return None


def _follow_one_order(raw: RawGraph) -> bool:
    """Whether the rows are as programs write an undirected graph: by the ends' names, or vertex by vertex."""
    rows = [(u, v) for u, v in islice(zip(raw.tails, raw.heads, strict=True), _SAMPLE) if u != v]
    texts = [(str(raw.names[u]), str(raw.names[v])) for u, v in rows]
    as_words = {u < v for u, v in texts}
    as_numbers = {(len(u), u) < (len(v), v) for u, v in texts}
    first_row: dict[int, int] = {}
    for r, (u, _) in enumerate(rows):
        first_row.setdefault(u, r)
    by_vertex = all(first_row.get(v, r) >= r for r, (_, v) in enumerate(rows))
    return by_vertex or len(as_words) < 2 or len(as_numbers) < 2
