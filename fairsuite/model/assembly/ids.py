"""Which ids name the same vertex, within an edge list and between a graph and a table."""

from collections.abc import Collection, Hashable, Sequence
from contextlib import suppress
from typing import Any

from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.settings import Settings
from fairsuite.model.assembly.spelling import are_plain_numbers, look_alikes, loose, rounded_id, same_text
from fairsuite.model.coloring import as_text
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.frames import check_names
from fairsuite.model.sets import Sets

_CHOOSE = "choose the ids with --id-column, or if row i describes vertex i, use --join-by-row"
_SETTLE = "--match-ids loose makes them one vertex, and --match-ids exact keeps them apart"


def settle_edge_ids(graph: RawGraph, settings: Settings, notes: Notes) -> None:
    """An edge list declares no vertices, so a slip in a name would quietly make a new one."""
    match = settings.match_ids
    if settings.keeps_objects:
        _doubt_look_alikes(graph.names, graph.names, settings, notes)
    if settings.keeps_objects or match == "exact" or not graph.names or are_plain_numbers(graph.names):
        return
    if match == "loose" and "e+" in graph.names[0]:  # as NumPy's savetxt writes whole numbers
        whole = list(map(loose, graph.names))
        if are_plain_numbers(whole) and len(set(whole)) == len(whole):
            graph.names = whole
    _refuse_rounded(graph.names)
    merged = {}
    by_case = []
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


def _doubt_look_alikes(names: list[Any], new: Collection[Any], settings: Settings, notes: Notes) -> None:
    """A caller's own names are never merged. Those in `new` are doubted if they are like another."""
    texts = [] if settings.match_ids == "exact" else [name for name in names if isinstance(name, str)]
    for earlier, name in look_alikes(texts) if texts else ():
        if name in new:
            notes.guess(
                f"kept {brief(earlier)} and {brief(name)} as two vertices, though they differ only in "
                f"spelling; {settings.option('match_ids', 'exact')} confirms it"
            )
            return


def _merge(graph: RawGraph, merged: dict[str, str]) -> None:
    index = {name: v for v, name in enumerate(name for name in graph.names if name not in merged)}
    moved = [index[merged.get(name, name)] for name in graph.names]
    graph.names = list(index)
    graph.tails = list(map(moved.__getitem__, graph.tails))
    graph.heads = list(map(moved.__getitem__, graph.heads))
    if graph.sets is not None:
        graph.sets = Sets.build(graph.sets.names, (map(moved.__getitem__, each) for each in graph.sets))
    for key, lists in graph.attributes.items():
        graph.attributes[key] = {}
        for v, values in lists.items():
            earlier = graph.attributes[key].get(moved[v])
            graph.attributes[key][moved[v]] = (
                earlier + values if isinstance(earlier, list) else earlier or values
            )


def join(
    graph: RawGraph, ids: Sequence[Hashable], adds_vertices: bool, what: str, settings: Settings, notes: Notes
) -> Sequence[int]:
    """The vertex of each id. One that the graph lacks is added to it as isolated, or else is given -1.

    `what` names the values that the ids belong to.
    """
    if ids == graph.names:
        return range(len(ids))
    index = dict(zip(graph.names, range(len(graph.names)), strict=True))
    with suppress(KeyError):
        return list(map(index.__getitem__, ids))
    distinct: dict[Any, None] = dict.fromkeys(ids)
    extra = [name for name in distinct if name not in index]
    merged = {}
    if extra and settings.keeps_objects:
        _check_types(graph.names, distinct, extra, what, notes)
        _doubt_look_alikes([*graph.names, *extra], set(extra), settings, notes)
    elif extra and settings.match_ids != "exact":
        merged = _respelled(graph.names, extra, settings.match_ids)
        extra = [name for name in extra if name not in merged]
    if extra and not adds_vertices:
        notes.guess(f"left out the {what} of {listing(extra, 3)}, which the graph does not have")
        index.update(dict.fromkeys(extra, -1))
    elif extra:
        _mention_extra(graph, distinct, extra, settings, notes)
        index.update((name, v) for v, name in enumerate(extra, len(graph.names)))
        graph.names = [*graph.names, *extra]
    if merged:
        _tell_merged(merged, notes)
        index.update((name, index[vertex]) for name, vertex in merged.items())
    return list(map(index.__getitem__, ids))


def _check_types(names: list[Any], ids: Collection[Any], extra: list[Any], what: str, notes: Notes) -> None:
    """A key that is no vertex becomes an isolated one, so a key that was meant as a vertex must not pass."""
    check_names(extra, f"a key of the {what}")
    lacking = {spelling(v): v for v in names if v not in ids for spelling in (str, as_text)}
    twins = [(key, lacking[text]) for key in extra for text in (str(key), as_text(key)) if text in lacking]
    if names and len(extra) == len(ids):
        if {isinstance(key, str) for key in extra}.isdisjoint(isinstance(v, str) for v in names):
            twins.append((extra[0], names[0]))
        elif not twins:
            notes.guess(
                f"no key of the {what}, such as {brief(extra[0])}, is a vertex, such as {brief(names[0])}"
            )
    for key, vertex in twins:
        raise InputError(
            f"the {what} name {brief(key)}, but the graph's vertex is {brief(vertex)}; "
            "give both the same type"
        )


def _respelled(names: list[str], extra: list[str], match: str | None) -> dict[str, str]:
    """The ids among `extra` that are a vertex, or an earlier id, spelled another way."""
    _refuse_rounded(extra)
    unknown = set(extra)
    merged = {}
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


def _mention_extra(
    graph: RawGraph, ids: Collection[Any], extra: list[Any], settings: Settings, notes: Notes
) -> None:
    if graph.names and len(extra) == len(ids) and not settings.keeps_objects:
        raise InputError(
            f"none of its ids, such as {brief(extra[0])}, is a vertex of the graph, such as "
            f"{brief(graph.names[0])}; {_other_names(graph, ids) or _CHOOSE}"
        )
    lacking = set(graph.names).difference(ids)
    note = f"{counted(len(extra), 'vertex')} found only here, such as {brief(extra[0])}, added as isolated"
    if not lacking or len(extra) == len(ids):
        notes.tell(note)
        return
    example = next(name for name in graph.names if name in lacking)
    shifted = {*extra, *lacking} == {"0", str(len(graph.names))}
    cause = None if settings.keeps_objects else _other_names(graph, ids)
    if shifted:
        cause = "one file seems to count from 0 and the other from 1"
    notes.guess(
        f"{note}, while it lacks {counted(len(lacking), 'vertex')} of the graph, such as {brief(example)}; "
        + (cause or "check that both use the same ids")
    )


def _other_names(graph: RawGraph, ids: Collection[Any]) -> str | None:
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
