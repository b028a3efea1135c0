"""A walk through XML that keeps no tree, expands no entity of the file's own and fetches nothing."""

from collections.abc import Callable
from xml.parsers import expat

from fairsuite.formats.io.limits import MAX_DEPTH
from fairsuite.model.errors import InputError, brief

Attributes = dict[str, str]


class Edges:
    """They are alike in GraphML and GEXF, and most of a file. `ends` has their ends in turn."""

    def __init__(self) -> None:
        self.ends: list[str] = []
        self.weights: list[str] = []
        self.directed = False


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
    open_tags, texts, pieces, prefix = [""], [""], list[str](), ""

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
            if attributes.get("directed") == "true" or attributes.get("type") == "directed":
                edges.directed = True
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

    parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
    parser.CharacterDataHandler = pieces.append
    parser.EntityDeclHandler = parser.AttlistDeclHandler = on_declaration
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
