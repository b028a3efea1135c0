"""The vertices' attributes: finding one by name, and the values of one that has a declared type."""

import re
from contextlib import suppress
from decimal import Decimal, InvalidOperation

from fairsuite.model.assembly.columns import Column
from fairsuite.model.assembly.headers import matches
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph, most_common
from fairsuite.model.errors import InputError, brief, listing, suggestion

_TRUTH = {"true": "true", "1": "true", "false": "false", "0": "false"}
_NUMBERS = ("int", "integer", "long", "short", "byte", "float", "double", "bigdecimal", "biginteger")


def find_attribute(graph: RawGraph, wanted: str, option: str) -> str:
    keys = list(graph.attributes)
    # Pajek names a partition after its file.
    found = matches(wanted, keys) or matches(wanted, [re.sub(r"\.(?:clu|vec)\b.*", "", key) for key in keys])
    if len(found) == 1:
        return keys[found[0]]
    others = f"theirs are {listing(keys)}" if keys else "they have none"
    hint = ", so give a table with --colors" if graph.source_size and not keys else suggestion(wanted, keys)
    raise InputError(f"{option}: the vertices have no attribute {brief(wanted)}; {others}{hint}")


def attribute_column(graph: RawGraph, wanted: str, option: str) -> Column:
    """An attribute as a column under the user's own spelling of its name."""
    values = graph.values_of(find_attribute(graph, wanted, option)) if graph.names else []
    return Column(
        wanted, values, None, graph.source, "text" if graph.source else "objects", graph.decimal_point
    )


def name_vertices(graph: RawGraph, wanted: str | None, notes: Notes) -> None:
    """Name the vertices by the wanted attribute, or with none by their labels, if those tell them apart."""
    key = "label" if wanted is None else find_attribute(graph, str(wanted), "--name-by")
    if key not in graph.attributes:
        return
    values = graph.values_of(key)
    names = list(map(str, values))
    fault = (
        f"two vertices have the {brief(key)} {brief(most_common(names))}"
        if len(set(names)) < len(names)
        else ""
    )
    are_texts = {*map(type, values)} == {str} and all(values)
    for name, value in () if are_texts else zip(graph.names, values, strict=True):
        if not isinstance(value, str | int | float) or value == "":
            fault = f"vertex {brief(name)} has no single {brief(key)}"
            break
    if not fault:
        graph.names = names
    elif wanted is None:
        notes.tell(f"the vertices are named by id, since {fault}")
    else:
        raise InputError(fault)


def unify_spellings(graph: RawGraph, types: dict[str, str]) -> None:
    """Give each boolean or number one spelling, where a file has several, such as 1 and true or 2 and 2.0."""
    graph.attribute_types = types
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
