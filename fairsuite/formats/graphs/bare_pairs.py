"""The quick way through the plainest edge list: two names a line, and nothing that calls for a guess."""

import re

from fairsuite.formats.graphs import metis
from fairsuite.formats.graphs.positions import number_in_order
from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.graphs.scanning import name_pairs
from fairsuite.formats.io.notes import Notes


def parse(text: str, extension: str, notes: Notes) -> RawGraph | None:
    """None unless the reader of edge lists would give this same graph, with no further remark."""
    start = 0
    while text.startswith("# ", start) and not text.startswith("# GMT ", start):
        start = text.find("\n", start) + 1 or len(text)
    if not (ends := name_pairs(text[start:].encode(errors="replace"))):
        return None
    names, numbers = number_in_order([], ends)
    # Words near the top or the bottom may be a header or a total, and the first line may count the others.
    rows, further = len(numbers) // 2 - 1, numbers[2:]
    words = {v for v in (*numbers[:20], *numbers[-10:]) if not names[v].isdigit()}
    if any(re.fullmatch("[A-Za-z_]{2,}|[A-Za-z_]{2,}[12]", names[v]) for v in words):
        return None
    doubtful = [v for v in numbers[:2] if not names[v].isdigit() or names[:2] == ["0", "1"]]
    if any(v not in further for v in doubtful) or {str(rows), str(rows // 2)} & {*names[:2]}:
        return None
    if metis.is_likely(text, extension, probe := Notes()) or probe:
        return None
    graph = RawGraph(names, numbers[::2], numbers[1::2])
    graph.edge_columns, graph.lists_vertices = ("1", "2"), False
    notes.tell("ends from columns '1' and '2'")
    return graph
