"""The vertices' attributes: finding one by name, and the values of one that has a declared type."""

import re
from contextlib import suppress
from decimal import Decimal, InvalidOperation

from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.tables.table import matches
from fairsuite.model.errors import InputError, brief, listing, suggestion

_TRUTH = {"true": "true", "1": "true", "false": "false", "0": "false"}
_NUMBERS = ("int", "integer", "long", "short", "byte", "float", "double", "bigdecimal", "biginteger")


def find_attribute(graph: RawGraph, wanted: str, option: str) -> str:
    keys = list(graph.attributes)
    # Pajek names a partition after its file.
    if (
        len(
            found := matches(wanted, keys)
            or matches(wanted, [re.sub(r"\.(?:clu|vec)\b.*", "", k) for k in keys])
        )
        == 1
    ):
        return keys[found[0]]
    others = f"theirs are {listing(keys)}" if keys else "they have none, so give a table with --colors"
    raise InputError(
        f"{option}: the vertices have no attribute {brief(wanted)}; {others}{suggestion(wanted, keys)}"
    )


def unify_spellings(graph: RawGraph, types: dict[str, str]) -> None:
    """Give each boolean or number one spelling, where a file has several, such as 1 and true or 2 and 2.0."""
    for key, kind in types.items():
        values = graph.attributes.get(key, {})
        texts = {value for value in values.values() if isinstance(value, str)}
        usual: dict[str, str] = {}
        if kind == "boolean":
            truths = {text: _TRUTH[text.lower()] for text in texts if text.lower() in _TRUTH}
            usual = truths if len(set(truths.values())) < len(truths) else {}
        elif kind in _NUMBERS:
            shortest: dict[Decimal, str] = {}
            for text in sorted(texts, key=lambda text: (len(text), text)):
                with suppress(InvalidOperation, TypeError):
                    usual[text] = shortest.setdefault(Decimal(text), text)
        values.update({v: usual.get(text, text) for v, text in values.items() if isinstance(text, str)})
