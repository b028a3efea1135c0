"""Which ids name the same vertex, within an edge list and between a graph and a table."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from itertools import filterfalse

from fairsuite.formats.graphs.positions import look_up
from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.io.notes import Notes, counted
from fairsuite.formats.tables.spelling import (
    NUMBER,
    are_plain_numbers,
    look_alikes,
    looks_missing,
    loose,
    rounded_id,
    same_text,
)
from fairsuite.model.errors import InputError, brief

_CHOOSE = "choose the ids with --id-column, or if row i describes vertex i, use --join-by-row"
_SETTLE = "--match-ids loose makes them one vertex, and --match-ids exact keeps them apart"


def settle_edge_ids(graph: RawGraph, match: str | None, notes: Notes) -> None:
    """An edge list declares no vertices, so a slip in a name would quietly make a new one."""
    if match == "exact" or not graph.names or are_plain_numbers(graph.names):
        return
    if match == "loose" and "e+" in graph.names[0]:  # as NumPy's savetxt writes whole numbers
        whole = list(map(loose, graph.names))
        if are_plain_numbers(whole) and len(set(whole)) == len(whole):
            graph.names = whole
    _refuse_rounded(graph.names)
    _mention_strays(graph.names, notes)
    merged, by_case = {}, []
    for earlier, name in look_alikes(graph.names):
        if match == "loose" or same_text(earlier, name):
            merged[name] = earlier
        elif earlier.casefold().rstrip(".") == name.casefold().rstrip("."):
            by_case.append((earlier, name))
        else:
            raise InputError(f"the ids {brief(earlier)} and {brief(name)} differ only in spelling; {_SETTLE}")
    if by_case:
        notes.guess(f"kept {brief(by_case[0][0])} and {brief(by_case[0][1])} as two vertices; {_SETTLE}")
    if merged:
        _tell_merged(merged, notes)
        _merge(graph, merged)


def _mention_strays(names: list[str], notes: Notes) -> None:
    """A mark for a missing value, or a footer's word among numbers, would pass for a vertex."""
    some_numbers = any(map(NUMBER.fullmatch, names[:100]))
    words = list(filterfalse(NUMBER.fullmatch, names)) if some_numbers else names
    among_numbers = 4 * len(words) < len(names)
    marks = [name for name in words if (len(name) < 5 or name[0] == "#") and looks_missing(name)]
    if marks and among_numbers:
        raise InputError(
            f"the id {brief(marks[0])} stands for a missing value; remove its rows, "
            "or keep it as a vertex with --match-ids exact"
        )
    if marks or (among_numbers and 0 < len(words) < 4):
        why = "may stand for a missing value" if marks else "is no number, unlike nearly all others"
        notes.guess(f"kept the id {brief((marks or words)[0])}, which {why}; --match-ids exact confirms it")


def _merge(graph: RawGraph, merged: dict[str, str]) -> None:
    index = {name: v for v, name in enumerate(name for name in graph.names if name not in merged)}
    moved = [index[merged.get(name, name)] for name in graph.names]
    graph.names = list(index)
    graph.tails, graph.heads = (list(map(moved.__getitem__, ends)) for ends in (graph.tails, graph.heads))
    for key, lists in graph.attributes.items():
        graph.attributes[key] = {}
        for v, values in lists.items():
            earlier = graph.attributes[key].get(moved[v])
            graph.attributes[key][moved[v]] = (
                earlier + values if isinstance(earlier, list) else earlier or values
            )


def join(graph: RawGraph, ids: Sequence[str], match: str | None, notes: Notes) -> Sequence[int]:
    """The vertex of each id of a table. Ids that the graph lacks are added to it as isolated vertices."""
    if len(ids) == len(graph.names):
        with suppress(KeyError):
            return look_up(ids, graph.names)
    index = dict(zip(graph.names, range(len(graph.names)), strict=True))
    extra = [name for name in dict.fromkeys(ids) if name not in index]
    merged = {} if match == "exact" or not extra else _respelled(graph.names, extra, match)
    extra = [name for name in extra if name not in merged]
    if graph.names and ids and len(extra) == len(set(ids)):
        raise InputError(
            f"none of its ids, such as {brief(ids[0])}, is a vertex of the graph, such as "
            f"{brief(graph.names[0])}; {_other_names(graph, ids) or _CHOOSE}"
        )
    if extra:
        _mention_extra(graph, ids, extra, notes)
    index.update((name, v) for v, name in enumerate(extra, len(graph.names)))
    graph.names += extra
    if merged:
        _tell_merged(merged, notes)
        index.update((name, index[vertex]) for name, vertex in merged.items())
    return list(map(index.__getitem__, ids))


def _respelled(names: list[str], extra: list[str], match: str | None) -> dict[str, str]:
    """The ids among `extra` that are a vertex, or an earlier id, spelled another way."""
    _refuse_rounded(extra)
    unknown, merged = set(extra), {}
    pairs = list(look_alikes([*names, *extra]))
    twofold = {loose(name) for _, name in pairs if name not in unknown}
    for earlier, name in pairs:
        if name not in unknown:
            continue
        if loose(name) in twofold:
            raise InputError(
                f"the id {brief(name)} is like several vertices; respell it, or --match-ids exact"
            )
        if match != "loose" and not same_text(earlier, name):
            other = "its id" if earlier in unknown else "the graph's vertex"
            raise InputError(
                f"its id {brief(name)} and {other} {brief(earlier)} differ only in spelling; {_SETTLE}"
            )
        merged[name] = earlier
    return merged


def _mention_extra(graph: RawGraph, ids: Sequence[str], extra: list[str], notes: Notes) -> None:
    lacking = set(graph.names).difference(ids)
    note = f"{counted(len(extra), 'vertex')} found only here, such as {brief(extra[0])}, added as isolated"
    if not lacking:
        notes.tell(note)
        return
    example = next(name for name in graph.names if name in lacking)
    shifted = {*extra, *lacking} == {"0", str(len(graph.names))}
    cause = "one file seems to count from 0 and the other from 1" if shifted else _other_names(graph, ids)
    notes.guess(
        f"{note}, while it lacks {counted(len(lacking), 'vertex')} of the graph, such as {brief(example)}; "
        + (cause or "check that both files use the same ids")
    )


def _other_names(graph: RawGraph, ids: Sequence[str]) -> str | None:
    wanted = set(ids)
    joined = len(wanted.intersection(graph.names))
    for key, values in graph.attributes.items():
        if len(wanted.intersection(v for v in values.values() if isinstance(v, str))) > joined:
            return f"the ids match the vertices' attribute {brief(key)}, so use --name-by {brief(key)}"
    return None


def _refuse_rounded(names: Collection[str]) -> None:
    if name := rounded_id(names):
        raise InputError(
            f"the id {brief(name)} looks like a long number that a spreadsheet has rounded; export the ids "
            "as text, or keep it with --match-ids exact"
        )


def _tell_merged(merged: dict[str, str], notes: Notes) -> None:
    name, vertex = next(iter(merged.items()))
    notes.tell(f"respelled {counted(len(merged), 'id')}, such as {brief(name)} as {brief(vertex)}")
