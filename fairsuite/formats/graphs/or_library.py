"""OR-Library's set cover: `ROWS COLUMNS`, each column's cost, and for each row a count and that many columns.

A column is a vertex with the attribute "weight", and a row is a set. Line ends mean nothing.
"""

import re

from fairsuite.formats.graphs.numbered import miscount
from fairsuite.formats.graphs.raw_graphs import numbers
from fairsuite.formats.io.limits import claimed
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph, check_set_sizes
from fairsuite.model.errors import InputError, brief
from fairsuite.model.problem import Problem
from fairsuite.model.sets import Sets


def parse(text: str, notes: Notes) -> RawGraph:
    if odd := re.search(r"[^0-9\s]\S*+|[0-9]{19}", text):
        line = text.count("\n", 0, odd.start()) + 1
        raise InputError(f"line {line}: expected only whole numbers, not {brief(odd[0])}")
    words = text.split()
    m = claimed(words[0], "rows", 1)
    n = claimed("".join(words[1:2]), "vertices", 1)
    check_set_sizes(m, len(words) - n - m - 2)
    if len(words) < n + 2:
        raise miscount(n, len(words) - 2, "costs")
    sets: list[list[int]] = []
    at = n + 2
    while at < len(words) and at + int(words[at]) < len(words):
        end = at + 1 + int(words[at])
        sets.append([int(word) - 1 for word in words[at + 1 : end]])
        if sets[-1] and not 0 <= min(sets[-1]) <= max(sets[-1]) < n:
            raise InputError(f"row {len(sets)} names a column that is not from 1 to {n}")
        at = end
    if len(sets) != m or at < len(words):
        raise miscount(m, len(sets) + (len(sets) == m), "whole rows")
    graph = RawGraph(numbers(n))
    graph.attributes["weight"] = dict(enumerate(words[2 : n + 2]))
    graph.sets = Sets.build(numbers(m), sets)
    graph.problem = Problem.HS
    return graph
