"""A walk through XML that keeps no tree, expands no entity of the file's own and fetches nothing."""

from collections.abc import Callable
from xml.parsers import expat

from fairsuite.formats.io.limits import MAX_DEPTH
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.errors import InputError, brief
from fairsuite.model.origin import EdgeAttribute

Attributes = dict[str, str]

_EDGE_KEYS = ("id", "source", "target", "weight", "directed", "type")
_DIRECTIONS = {"true": "directed", "false": "undirected"}


class Edges:
    """They are alike in GraphML and GEXF, and most of a file. `ends` has their ends in turn."""

    def __init__(self) -> None:
        self.ends: list[str] = []
        self.weights: list[str] = []
        # The direction of an edge that states none, and those that the edges have.
        self.default = "undirected"
        self.directions: set[str] = set()
        self.keys: set[str] = set()
        # The further attributes by title: each edge's value, and the declared types and defaults.
        self.values: dict[str, dict[int, str]] = {}
        self.types: dict[str, str] = {}
        self.defaults: dict[str, str] = {}

    def add_value(self, title: str, text: str) -> None:
        """Give the edge that was read last a value."""
        self.values.setdefault(title, {})[len(self.weights) - 1] = text

    def describe(self, graph: RawGraph, notes: Notes) -> None:
        graph.directed = "directed" in self.directions
        graph.has_undirected_edges = bool(self.directions - {"directed"})
        graph.weights = self.weights
        for title in self.values | self.defaults:
            own = self.values.get(title, {})
            declared = self.types.get(title, "string"), self.defaults.get(title, "")
            graph.edge_attributes[title] = EdgeAttribute([*own], [*own.values()], *declared)
        notes.unused_names("edge attribute", sorted(self.keys - {*_EDGE_KEYS}))


def walk(
    text: str,
    root: str,
    edges: Edges,
    start: Callable[[str, str, Attributes], None],
    end: Callable[[str, str], None],
) -> None:
    """Call `start(tag, parent's tag, attributes)` and `end(tag, text)` for each element but <edge>.

    The text is that before the element's first child.
    Tags come without the root's own prefix, so that an extension's `viz:color` is never taken for ours.
    """
    parser = expat.ParserCreate()
    parser.buffer_text = True
    open_tags = [""]
    texts = [""]
    pieces = list[str]()
    prefix = ""

    def on_start(tag: str, attributes: Attributes) -> None:
        nonlocal prefix
        if len(open_tags) == 1:
            prefix = tag.removesuffix(root)
            if tag.rpartition(":")[2] != root:
                raise InputError(f"expected <{root}>, not {brief(tag)}")
        elif len(open_tags) > MAX_DEPTH:
            raise InputError(f"nested more than {MAX_DEPTH} deep, which is the limit")
        texts[-1] = texts[-1] or "".join(pieces).strip()
        texts.append("")
        pieces.clear()
        open_tags.append(tag := tag.removeprefix(prefix))
        if tag == "edge":
            edges.ends += required(attributes, "source", tag), required(attributes, "target", tag)
            edges.weights.append(attributes.get("weight", ""))
            own = None
            if len(attributes) > 2:
                edges.keys.update(attributes)
                if "label" in attributes:
                    edges.add_value("label", attributes["label"])
                own = attributes.get("type") or _DIRECTIONS.get(attributes.get("directed", ""))
            edges.directions.add(own or edges.default)
        else:
            start(tag, open_tags[-2], attributes)

    def on_end(tag: str) -> None:
        before = texts.pop()
        if (tag := open_tags.pop()) != "edge":
            end(tag, before or "".join(pieces).strip())
        pieces.clear()

    def on_declaration(*declared: object) -> None:
        raise InputError(
            "it declares XML entities or defaults, which can hide a huge text; remove its DOCTYPE"
        )

    parser.StartElementHandler = on_start
    parser.EndElementHandler = on_end
    parser.CharacterDataHandler = pieces.append
    parser.EntityDeclHandler = on_declaration
    parser.AttlistDeclHandler = on_declaration
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        cut = error.lineno > body.rstrip().count("\n") and len(open_tags) > 1
        cause = expat.ErrorString(error.code) + ("; the file may be cut short" if cut else "")
        raise InputError(f"line {error.lineno + skipped}: not valid XML: {cause}") from None
    except UnicodeError:
        raise InputError("not valid Unicode") from None
    except InputError as error:
        raise InputError(f"line {parser.CurrentLineNumber + skipped}: {error}") from None


def required(attributes: Attributes, key: str, tag: str) -> str:
    if not (value := attributes.get(key, "").strip()):
        raise InputError(f"<{tag}> has no {key}")
    return value
