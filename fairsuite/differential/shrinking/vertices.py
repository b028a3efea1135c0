"""Proposals with fewer vertices, the likeliest to keep a fault first. They are what makes a case readable."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations

from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.shrinking.rules import lowered

_FEW_ENOUGH_FOR_PAIRS = 14
_FEW_ENOUGH_FOR_MERGING = 10
_MOST_PARTS = 8
_ENDS_OF_A_CUBIC_EDGE = 4


@dataclass(frozen=True)
class Clues:
    """What the answers tell about a fault.

    `witness` is a solution, whose vertices take their budget with them. `suspects` are the vertices at which
    the wrong answer departs from it, so the fault is probably near those.
    """

    witness: Collection[str] = ()
    suspects: Collection[str] = ()


def around_suspects(draft: Draft, clues: Clues) -> Iterator[Draft]:
    """Only the suspects are kept, then those and their neighbors, and so on."""
    layers = _layers(draft.neighbors, clues.suspects)
    kept: set[str] = set()
    for layer in layers:
        kept.update(layer)
        if len(kept) < len(draft.colors):
            yield from _without(draft, [v for v in draft.colors if v not in kept], clues)


def drop_parts(draft: Draft, clues: Clues) -> Iterator[Draft]:
    """Everything, each half, each quarter and each eighth: the first steps of Zeller's delta debugging."""
    names = _farthest_first(draft, clues)
    length = len(names)
    while length > 1 and length * _MOST_PARTS >= len(names):
        for start in range(0, len(names) - 1, length):
            yield from _without(draft, names[start : start + length], clues)
        length = (length + 1) // 2


def drop_vertices(draft: Draft, clues: Clues) -> Iterator[Draft]:
    for v in _farthest_first(draft, clues):
        yield from _without(draft, [v], clues)


def drop_neighborhoods(draft: Draft, clues: Clues) -> Iterator[Draft]:
    """A vertex goes with its neighbors, as in a branching step. The fault may be in what that step leaves."""
    for v, others in sorted(draft.neighbors.items(), key=lambda item: len(item[1])):
        if others:
            yield from _without(draft, [v, *others], clues)


def fold_paths(draft: Draft, clues: Clues) -> Iterator[Draft]:
    """A vertex of degree 2 and its neighbors become one. Unlike a contraction, this keeps a cycle odd."""
    for v, others in draft.neighbors.items():
        if len(others) == 2:
            yield from refunded(_merged(draft, (v, others[1]), others[0]), draft, (v,))


def bypass_edges(draft: Draft, clues: Clues) -> Iterator[Draft]:
    """Both ends of an edge go, and their other neighbors are joined in pairs, which keeps every degree.

    A fault that lies behind a solver's rules for low degrees is lost with any plain deletion.
    """
    near = draft.neighbors
    for u, v in draft.edges:
        ends = [w for w in (*near[u], *near[v]) if w not in (u, v)]
        if u != v and len(ends) == _ENDS_OF_A_CUBIC_EDGE:
            joined = [(a, b) for a, b in (ends[:2], ends[2:]) if a != b]
            yield from refunded(replace(draft, edges=[*draft.edges, *joined]).without((u, v)), draft, (u,))


def contract_edges(draft: Draft, clues: Clues) -> Iterator[Draft]:
    """An edge's ends become one, which shortens a cycle. Only ends that differ are tried both ways."""
    for u, v in draft.edges:
        if u != v:
            yield _merged(draft, (u,), v)
            if _traits(draft, u) != _traits(draft, v):
                yield _merged(draft, (v,), u)


def drop_pairs(draft: Draft, clues: Clues) -> Iterator[Draft]:
    """An edge often goes only as a whole, with one unit of budget."""
    few = len(draft.colors) <= _FEW_ENOUGH_FOR_PAIRS
    for u, v in combinations(draft.colors, 2) if few else draft.edges:
        yield from refunded(draft.without((u, v)), draft, (u,), (v,), (u, v))


def merge_pairs(draft: Draft, clues: Clues) -> Iterator[Draft]:
    """Two vertices that are not adjacent become one, which keeps the degrees high that a deletion lowers."""
    near = draft.neighbors
    if len(near) <= _FEW_ENOUGH_FOR_MERGING:
        yield from (_merged(draft, (u,), v) for u, v in combinations(near, 2) if u not in near[v])


def refunded(less: Draft, draft: Draft, *guesses: Collection[str]) -> Iterator[Draft]:
    """The smaller draft, and then its variants in which the lost vertices take their budget and sets along.

    Each guess says which of the lost vertices were chosen.
    """
    proposals = [less]
    yield less
    for spent in guesses:
        cheaper = lowered(less, draft.counts(spent), len(spent))
        if less.sets and draft.sets:
            hit = set(spent)
            sets = {name: members for name, members in less.sets.items() if hit.isdisjoint(draft.sets[name])}
            cheaper = replace(cheaper, sets=sets)
        if cheaper not in proposals:
            proposals.append(cheaper)
            yield cheaper


def _without(draft: Draft, gone: list[str], clues: Clues) -> Iterator[Draft]:
    spent = {*gone}.intersection(clues.witness) if clues.witness else gone[::2]
    return refunded(draft.without(gone), draft, spent, gone)


def _merged(draft: Draft, gone: Collection[str], heir: str) -> Draft:
    moved = [(heir if u in gone else u, heir if v in gone else v) for u, v in draft.edges if u != v]
    edges = [(u, v) for u, v in moved if u != v] + [(u, v) for u, v in draft.edges if u == v]
    sets = draft.sets and {
        name: tuple(dict.fromkeys(heir if v in gone else v for v in members))
        for name, members in draft.sets.items()
    }
    return replace(draft, edges=edges, sets=sets).without(gone)


def _traits(draft: Draft, v: str) -> object:
    return draft.colors[v], draft.costs and draft.costs[v], draft.pins.get(v), (v, v) in draft.edges


def _farthest_first(draft: Draft, clues: Clues) -> list[str]:
    """The vertices by falling distance from the suspects. Neighbors stay close in the order."""
    near = draft.neighbors
    order = dict.fromkeys(v for layer in _layers(near, clues.suspects) for v in layer)
    for start in near:
        if start not in order:
            order |= dict.fromkeys(v for layer in _layers(near, [start]) for v in layer)
    return [*reversed(order)]


def _layers(near: Mapping[str, Iterable[str]], sources: Iterable[str]) -> Iterator[list[str]]:
    """The vertices by their distance from the sources."""
    layer = [v for v in sources if v in near]
    seen = set(layer)
    while layer:
        yield layer
        layer = [*dict.fromkeys(u for v in layer for u in near[v] if u not in seen)]
        seen.update(layer)
