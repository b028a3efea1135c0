"""The second law: what a graph came to, and what of its source was not used."""

from fairsuite.model.assembly.columns import Columns
from fairsuite.model.assembly.directions import doubt_directions
from fairsuite.model.assembly.headers import header_key
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.settings import Settings
from fairsuite.model.assembly.unlikely import doubt_shape
from fairsuite.model.errors import brief, listing
from fairsuite.model.graph import Graph
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Proportional, Rule, parts_of


def account_for(
    raw: RawGraph,
    graph: Graph,
    problem: Problem,
    rule: Rule | None,
    columns: Columns,
    settings: Settings,
    notes: Notes,
) -> None:
    """For any source but an instance file, in which nothing can be unused."""
    unused = _unused_attributes(raw, columns)
    offered = [key for key in unused if key != "label"]
    color_by = settings.option("color_by")
    groups = counted(len(graph.colors), "group") if columns.groups else "no groups"
    if offered and not columns.groups:
        groups += f" ({color_by} can take {listing(offered, 10)})"
    links = counted(graph.m, "edge") if graph.sets is None else counted(len(graph.sets), "set")
    read = f"read as {columns.origin.graph_format}: " if columns.origin.graph_format else ""
    notes.tell(f"{read}{counted(graph.n, 'vertex')}, {links}, {groups}")
    notes.unused_names("vertex attribute", unused)
    if not settings.keeps_objects:
        for key in offered if columns.costs is None and settings.choose is None else ():
            if key.lower() in ("weight", "cost") and len(set(map(str, raw.attributes[key].values()))) > 1:
                notes.guess(
                    f"each vertex counts as 1, though they have a {key}; --cost-by {brief(key)} minimizes it"
                )
        parts = parts_of(rule) if isinstance(rule, Rule) and not columns.groups else ()
        if any(isinstance(part, Proportional) for part in parts):
            notes.guess(f"there are no groups, so shares restrict nothing; see --colors and {color_by}")
    if settings.directed is None and problem not in (Problem.VC, Problem.HS):
        doubt_directions(raw, graph, problem, settings, notes)
    doubt_shape(raw, graph, settings, notes)


def _unused_attributes(raw: RawGraph, columns: Columns) -> list[str]:
    """An attribute that gives the vertices their names is used."""
    own = [column for column in (*columns.groups, columns.costs) if column and column.ids is None]
    used = {"id", *(header_key(column.name) for column in own)}
    return [
        key
        for key, values in raw.attributes.items()
        if header_key(key) not in used and [*map(str, values.values())] != raw.names[: len(values)]
    ]
