"""Cytoscape's SIF: `VERTEX RELATION NEIGHBOR...`, or a vertex alone. Tabs part them, or else spaces."""

from fairsuite.formats.graphs.raw_graphs import graph_of_ends
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.errors import InputError, brief


def parse(text: str, notes: Notes) -> RawGraph:
    tabs = "\t" in text and any("\t" in line.strip() for line in text.split("\n"))
    alone = list[str]()
    ends = list[str]()
    relations = list[str]()
    for number, line in enumerate(text.split("\n"), 1):
        words = [word.strip() for word in line.split("\t") if word.strip()] if tabs else line.split()
        if len(words) == 2:
            raise InputError(f"line {number}: expected 'VERTEX RELATION NEIGHBOR...', not {brief(line)}")
        if len(words) == 1:
            alone += words
        for neighbor in words[2:]:
            ends += words[0], neighbor
            relations.append(words[1])
    graph = graph_of_ends(alone, ends)
    graph.relations = relations
    return graph
