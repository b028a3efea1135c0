"""PACE's .gr: `p tw N M` (`p td` in 2019, `p ds` in 2025), then M lines of two vertex numbers.

Under `p hs N M`, each line is a set of vertex numbers. `c` starts a comment. Of what the
official validator refuses, only blank lines and stray spaces are forgiven.
"""

from collections.abc import Iterable

from fairsuite.formats.graphs.numbered import (
    Line,
    after_line,
    checked_pairs,
    content_lines,
    miscount,
    plain_pairs,
    vertices,
)
from fairsuite.formats.graphs.raw_graphs import numbers
from fairsuite.formats.io.limits import claimed
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph, check_set_sizes
from fairsuite.model.errors import InputError, brief
from fairsuite.model.problem import Problem
from fairsuite.model.sets import Sets

# The contests whose files hold an undirected graph in this form.
_DESCRIPTORS = ("tw", "td", "tdp", "vc", "fvs", "oct", "cep", "tww", "ds")


def parse(text: str, notes: Notes) -> RawGraph:
    lines = content_lines(text, ("c", "C"))
    number, words = next(lines, (1, []))
    if len(words) != 4 or words[0].lower() != "p" or words[1].lower() not in (*_DESCRIPTORS, Problem.HS):
        raise InputError(f"line {number}: expected 'p tw VERTICES EDGES', not {brief(' '.join(words))}")
    n = claimed(words[2], "vertices", number)
    if words[1].lower() == Problem.HS:
        return _with_sets(lines, n, claimed(words[3], "sets", number))
    m = claimed(words[3], "edges", number)
    tails, heads = plain_pairs(after_line(text, number), n) or checked_pairs(lines, n)
    if len(tails) != m:
        raise miscount(m, len(tails))
    graph = RawGraph(numbers(n), tails, heads)
    graph.problem = words[1].lower() if words[1].lower() in tuple(Problem) else None
    return graph


def _with_sets(lines: Iterable[Line], n: int, m: int) -> RawGraph:
    check_set_sizes(m, 0)
    sets = [vertices(words, n, number) for number, words in lines]
    if len(sets) != m:
        raise miscount(m, len(sets), "sets")
    graph = RawGraph(numbers(n))
    graph.sets = Sets.build(numbers(m), sets)
    graph.problem = Problem.HS
    return graph
