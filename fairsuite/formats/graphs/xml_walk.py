"""A walk through XML that keeps no tree, expands no entity of the file's own and fetches nothing."""

from collections.abc import Callable
from xml.parsers import expat

from fairsuite.formats.io.limits import MAX_DEPTH
from fairsuite.model.errors import InputError, brief

Attributes = dict[str, str]


def walk(
    text: str, root: str, start: Callable[[str, str, Attributes], None], end: Callable[[str, str], None]
) -> list[str]:
    """Call `start(tag, parent's tag, attributes)` and `end(tag, text before it)` for each element but <edge>.

    Edges are alike in GraphML and GEXF, and most of a file; their ends are returned in turn.
    Tags come without the root's own prefix, so that an extension's `viz:color` is never taken for ours.
    """
    parser = expat.ParserCreate()
    parser.buffer_text = True
    open_tags, pieces, ends, prefix = [""], list[str](), list[str](), ""

    def on_start(tag: str, attributes: Attributes) -> None:
        nonlocal prefix
        if len(open_tags) == 1:
            prefix = tag.removesuffix(root)
            if tag.rpartition(":")[2] != root:
                raise InputError(f"expected <{root}>, not {brief(tag)}")
        elif len(open_tags) > MAX_DEPTH:
            raise InputError(f"nested more than {MAX_DEPTH} deep, which is the limit")
        open_tags.append(tag := tag.removeprefix(prefix))
        if tag == "edge":
            ends.extend((required(attributes, "source", tag), required(attributes, "target", tag)))
        else:
            pieces.clear()
            start(tag, open_tags[-2], attributes)

    def on_end(tag: str) -> None:
        if (tag := open_tags.pop()) != "edge":
            end(tag, "".join(pieces).strip())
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
    return ends


def required(attributes: Attributes, key: str, tag: str) -> str:
    if not (value := attributes.get(key, "").strip()):
        raise InputError(f"<{tag}> has no {key}")
    return value
