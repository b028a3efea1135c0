"""Brendan McKay's graph6 and sparse6, by way of networkx. The vertices are named 0 to n - 1."""

import re

from fairsuite.formats.io.limits import MAX_GRAPH6_VERTICES
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.errors import InputError


def parse(text: str, notes: Notes) -> RawGraph:
    import networkx as nx

    words = re.sub(r">>(?:graph|sparse)6<<", "", text).split()
    if len(words) > 1:
        raise InputError(
            f"it holds {len(words):,} graphs in graph6; save the one to read in a file of its own"
        )
    if not words or not (size := re.fullmatch(r":?(?:~~([?-~]{6})|~([?-~]{3})|([?-}]))[?-~]*+", words[0])):
        raise InputError("expected a line of graph6 or sparse6")
    n = sum((ord(digit) - 63) << 6 * place for place, digit in enumerate(reversed("".join(size.groups("")))))
    if n > MAX_GRAPH6_VERTICES:
        raise InputError(
            f"it claims {n:,} vertices; the limit is {MAX_GRAPH6_VERTICES:,} in graph6 and sparse6"
        )
    try:
        edges = (nx.from_sparse6_bytes if words[0][0] == ":" else nx.from_graph6_bytes)(
            words[0].encode()
        ).edges()
    except (nx.NetworkXError, ValueError, IndexError) as error:
        raise InputError(f"not valid graph6 or sparse6; it may be cut short ({error})") from None
    pairs = list(edges)
    return RawGraph(list(map(str, range(n))), [u for u, _ in pairs], [v for _, v in pairs])
