"""PACE's .gr: `p tw N M` (`p td` in 2019, `p ds` in 2025), then M lines of two vertex numbers.

`c` starts a comment. Of what the official validator refuses, only blank lines and stray spaces are forgiven.
"""

from fairsuite.formats.graphs.numbered import after_line, checked_pairs, content_lines, miscount, plain_pairs
from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.io.limits import claimed
from fairsuite.formats.io.notes import Notes
from fairsuite.model.errors import InputError, brief
from fairsuite.model.problem import Problem

# The contests whose files hold an undirected graph in this form.
_DESCRIPTORS = ("tw", "td", "tdp", "vc", "fvs", "oct", "cep", "tww", "ds")


def parse(text: str, notes: Notes) -> RawGraph:
    lines = content_lines(text, ("c", "C"))
    number, words = next(lines, (1, []))
    if len(words) != 4 or words[0].lower() != "p" or words[1].lower() not in _DESCRIPTORS:
        raise InputError(f"line {number}: expected 'p tw VERTICES EDGES', not {brief(' '.join(words))}")
    n, m = claimed(words[2], "vertices", number), claimed(words[3], "edges", number)
    tails, heads = plain_pairs(after_line(text, number), n) or checked_pairs(lines, n)
    if len(tails) != m:
        raise miscount(m, len(tails))
    graph = RawGraph.numbered(n, tails, heads)
    graph.problem = words[1].lower() if words[1].lower() in tuple(Problem) else None
    return graph
