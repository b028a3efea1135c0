"""LGL, which igraph writes: `# VERTEX`, and below it a line `NEIGHBOR [WEIGHT]` for each edge."""

from fairsuite.formats.graphs.raw_graphs import graph_of_ends
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.errors import InputError, brief


def parse(text: str, notes: Notes) -> RawGraph:
    owners = list[str]()
    ends = list[str]()
    weights = list[str]()
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split()
        if len(words) == 2 and words[0] == "#":
            owners.append(words[1])
        elif len(words) in (1, 2) and owners and words[0] != "#":
            ends += owners[-1], words[0]
            weights.append(words[-1] if words[1:] else "")
        elif words:
            raise InputError(f"line {number}: expected '# VERTEX' or 'NEIGHBOR WEIGHT', not {brief(line)}")
    graph = graph_of_ends(owners, ends)
    graph.weights = weights
    return graph
