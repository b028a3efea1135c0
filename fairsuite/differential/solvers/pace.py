"""The input and output of the PACE challenges. Vertex v of the graph is written as v + 1."""

import re
from collections.abc import Sequence

from fairsuite.differential.answers import Answer, Kind
from fairsuite.differential.problems import fuzzed
from fairsuite.model.errors import brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status
from fairsuite.model.rules import Bounds


def lacks(instance: Instance) -> str | None:
    if instance.rule != Bounds() or instance.costs is not None or instance.has_pins or instance.choice:
        return "take a fairness rule, costs, pins or a fixed number"
    if (sets := instance.graph.sets) is not None:
        return None if len(sets) and all(sets) else "take an empty set, or an instance without sets"
    if instance.graph.loops:
        return "take self-loops"
    # No contest has such a graph, and as bare pairs it would be an empty file.
    return None if instance.graph.m else "take a graph without edges"


def suffix(instance: Instance) -> str:
    if instance.graph.sets is not None:
        return ".hgr"
    return ".gr" if fuzzed(instance.problem).PACE_HEADER else ".graph"


def input_text(instance: Instance) -> str:
    graph = instance.graph
    header = fuzzed(instance.problem).PACE_HEADER
    links: list[Sequence[int]] = [*(graph.edges() if graph.sets is None else graph.sets)]
    lines = [header.format(n=graph.n, m=len(links))] if header else []
    lines += (" ".join(str(v + 1) for v in members) for members in links)
    return "".join(f"{line}\n" for line in lines)


def read_output(text: str, instance: Instance, is_heuristic: bool) -> Answer:
    """The answer claims to be smallest, unless it is a heuristic's."""
    lines = [" ".join(line.split()) for line in text.splitlines()]
    lines = [line for line in lines if line and not line.startswith(("c", "#"))]
    size = None
    if pattern := fuzzed(instance.problem).PACE_SOLUTION_HEADER:
        if not lines:
            return Answer(Kind.UNREADABLE, note="it printed no solution")
        if not (header := re.fullmatch(pattern, first := lines.pop(0), re.ASCII)):
            return Answer(Kind.UNREADABLE, note=f"its first line is not the contest's header: {brief(first)}")
        size = header[1]
    if stray := next((line for line in lines if not re.fullmatch(r"-?[0-9]{1,18}", line)), None):
        return Answer(Kind.UNREADABLE, note=f"expected one vertex a line, not {brief(stray)}")
    if size is not None and size != str(len(lines)):
        return Answer(Kind.UNREADABLE, note=f"it announces {size[:20]} vertices, and lists {len(lines)}")
    names = instance.graph.names
    solution = tuple(names[v - 1] if 0 < v <= len(names) else f"#{v}" for v in map(int, lines))
    return Answer(Status.FEASIBLE if is_heuristic else Status.OPTIMAL, solution)
