"""NetDraw's VNA: tables under `*node data` and `*tie data`. Each further column of the ties is a relation."""

import re
from typing import Any

from fairsuite.formats.graphs.numbered import Line, quoted_words
from fairsuite.formats.graphs.raw_graphs import declared_graph
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph, most_common
from fairsuite.model.assembly.spelling import NUMBER, is_zero
from fairsuite.model.errors import InputError, brief

_SECTIONS = ("node data", "node properties", "tie data", "tie properties")


def parse(text: str, notes: Notes) -> RawGraph:
    sections = _sections(text)
    nodes: dict[str, dict[str, Any]] = {}
    for title in _SECTIONS[:2]:
        header, rows = _table(sections.get(title, []), 1)
        if len({row[0] for row in rows}) < len(rows):
            raise InputError(f"two nodes have the id {brief(most_common([row[0] for row in rows]))}")
        for name, *values in rows:
            nodes[name] = dict(zip(header[1:], values, strict=False)) | nodes.get(name, {})
    header, rows = _table(sections.get("tie data", []), 2)
    if header and [name.lower() for name in header[:2]] != ["from", "to"]:
        raise InputError(f"expected 'from to' below *tie data, not {brief(' '.join(header))}")
    numeric = [c for c in range(2, len(header)) if all(row[c:] and NUMBER.fullmatch(row[c]) for row in rows)]
    ends = [name for row in rows for name in row[:2]]
    graph = declared_graph([(name, nodes.get(name, {})) for name in dict.fromkeys([*nodes, *ends])], ends)
    if len(numeric) > 1:
        ties = [(r, c) for r, row in enumerate(rows) for c in numeric if not is_zero(row[c])]
        graph.tails = [graph.tails[r] for r, _ in ties]
        graph.heads = [graph.heads[r] for r, _ in ties]
        graph.weights = [rows[r][c] for r, c in ties]
        graph.relations = [header[c] for _, c in ties]
    elif numeric:
        graph.weights = [row[numeric[0]] for row in rows]
    notes.unused_names("edge attribute", [name for c, name in enumerate(header[2:], 2) if c not in numeric])
    notes.unused_names("section", sections.keys() & {"tie properties"})
    graph.mirrors_edges = True
    return graph


def _sections(text: str) -> dict[str, list[Line]]:
    sections: dict[str, list[Line]] = {}
    lines: list[Line] | None = None
    for number, line in enumerate(text.split("\n"), 1):
        if line.lstrip().startswith("*"):
            title = " ".join(re.findall(r"\w+", line.lower()))
            if title not in _SECTIONS or title in sections:
                raise InputError(f"line {number}: unknown or repeated VNA section {brief(line)}")
            lines = []
            sections[title] = lines
        elif words := quoted_words(line):
            if lines is None:
                raise InputError(f"line {number}: expected '*node data' or '*tie data', not {brief(line)}")
            lines.append((number, words))
    return sections


def _table(lines: list[Line], needed: int) -> tuple[list[str], list[list[str]]]:
    header = lines[0][1] if lines else []
    for number, words in lines[1:]:
        # Only the last cell can be left out without shifting the others.
        if not max(needed, len(header) - 1) <= len(words) <= len(header) or not all(words[:needed]):
            raise InputError(
                f"line {number} has {len(words)} values for {len(header)} columns; put a value that is empty "
                "or holds a space in double quotes"
            )
    return header, [words for _, words in lines[1:]]
