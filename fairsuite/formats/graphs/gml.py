"""GML. networkx's reader refuses repeated edges, non-ASCII text and repeated labels."""

import html
import re
from typing import Any

from fairsuite.formats.graphs.raw_graphs import declared_graph
from fairsuite.formats.io.limits import MAX_DEPTH
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.errors import InputError, brief

_GAP = r"(?:\s++|#.*+)*+"
_WORD = r'[^\s\[\]"]++'
# The first choice takes a usual edge in one step, for speed.
_STEP = re.compile(
    rf"{_GAP}(?:edge\s*+\[\s*+source\s++(?P<source>\d++)\s++target\s++(?P<target>\d++)\s*+(?P<pair>\])"
    rf'|(?P<key>[^\W\d][\w.-]*+){_GAP}(?:(?P<open>\[)|"(?P<text>[^"]*+)"|(?P<word>{_WORD}))'
    r"|(?P<close>\])|(?P<end>\Z)|(?P<other>.))"
)
_ENTITY = re.compile(r"&#?\w{1,10};")

Block = list[tuple[str, Any]]


def parse(text: str, notes: Notes) -> RawGraph:
    tree = _tree(text)
    graphs = [value for key, value in tree if key.lower() == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise InputError(f"expected one 'graph [ ... ]', but found {len(graphs)}")
    nodes: list[tuple[str, dict[str, Any]]] = []
    ends: list[str] = []
    weights: list[str] = []
    records: dict[int, dict[str, Any]] = {}
    unused = [key for key, _ in tree if key.lower() != "graph"]
    blocks: dict[str, dict[int, Any]] = {}
    for key, value in graphs[0]:
        if isinstance(value, tuple):
            ends += value
            weights.append("")
        elif key.lower() == "edge":
            fields = _fields(value)
            records[len(weights)] = fields
            what = f"edge {len(ends) // 2 + 1}"
            ends += _single(fields, "source", what), _single(fields, "target", what)
            weights.append(str(fields.get("weight", fields.get("Weight", fields.get("value", "")))))
        elif key.lower() == "node":
            fields = _fields(value)
            nodes.append((_single(fields, "id", f"node {len(nodes) + 1}"), fields))
            for name, inner in value if len(fields) < len(value) else ():
                if isinstance(inner, list):
                    blocks.setdefault(name, {})[len(nodes) - 1] = inner
        elif key != "directed":
            unused.append(key)
    graph = declared_graph(nodes, ends)
    graph.directed = ("directed", "1") in graphs[0]
    graph.has_undirected_edges = not graph.directed
    graph.weights = weights
    for v, drawing in blocks.get("graphics", {}).items():
        graph.place(v, *map(_fields(drawing).get, "xy"))
    notes.unused_names("key", dict.fromkeys(unused))
    notes.unused_names("nested vertex attribute", blocks)
    others = set().union(*records.values()) - {"source", "target", "weight", "Weight", "value"}
    graph.add_edge_attributes(records.items(), others)
    notes.unused_names("edge attribute", sorted(others))
    return graph


def _tree(text: str) -> Block:
    """Keys with their values: text, a block, or for a usual edge the pair of its ends."""
    stack: list[Block] = [[]]
    for step in _STEP.finditer(text):
        kind = step.lastgroup
        if kind == "pair":
            stack[-1].append(("edge", step.group("source", "target")))
        elif kind == "word":
            stack[-1].append(step.group("key", "word"))  # type: ignore[arg-type]
        elif kind == "text":
            stack[-1].append((step["key"], _ENTITY.sub(lambda e: html.unescape(e[0]), step["text"]).strip()))
        elif kind == "open" and len(stack) <= MAX_DEPTH:
            block: Block = []
            stack[-1].append((step["key"], block))
            stack.append(block)
        elif kind == "close" and len(stack) > 1:
            stack.pop()
        elif kind != "end":
            start = step.start(kind or 0)
            line = text.count("\n", 0, start) + 1
            rest = text[start : start + 40].partition("\n")[0]
            if kind == "open":
                raise InputError(f"line {line}: nested more than {MAX_DEPTH} deep, which is the limit")
            raise InputError(f"line {line}: expected a GML key and its value, not {brief(rest)}")
    if len(stack) > 1:
        raise InputError("a '[' is never closed; the file may be cut short")
    return stack[0]


def _fields(block: Any) -> dict[str, Any]:
    """The plain values of a node or an edge. A repeated key is GML's way to write a list."""
    lists: dict[str, list[str]] = {}
    for key, value in block if isinstance(block, list) else ():
        if isinstance(value, str):
            own = key.lower() in ("id", "label", "source", "target")
            values = lists.setdefault(key.lower() if own else key, [])
            if value not in ("_networkx_list_start", "[]", "()"):
                values.append(value)
    return {key: values[0] if len(values) == 1 else values for key, values in lists.items()}


def _single(fields: dict[str, Any], key: str, what: str) -> str:
    value = fields.get(key)
    if not isinstance(value, str):
        raise InputError(f"{what} must have exactly one {key}")
    return value
