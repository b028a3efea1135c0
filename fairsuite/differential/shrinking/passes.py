"""Smaller instances to try. The passes only propose; `search` tests and keeps.

Each proposal is less in the order of vertices, edges or members of sets, colors held, colors, pins, costs,
and then the question's parts and numbers. So shrinking ends.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import permutations

from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.rule_edits import with_numbers
from fairsuite.differential.shrinking import vertices
from fairsuite.differential.shrinking.rules import lowered, plainer_questions
from fairsuite.differential.shrinking.vertices import Clues, refunded
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Rule


def passes(draft: Draft, clues: Clues, others: Iterable[Draft] = ()) -> list[Iterable[Draft]]:
    """The passes that take most away for the fewest tests come first.

    `others` are smaller instances of another origin. They are tried before the passes over all edges.
    """
    return [
        vertices.around_suspects(draft, clues),
        vertices.drop_parts(draft, clues),
        vertices.drop_neighborhoods(draft, clues),
        vertices.drop_vertices(draft, clues),
        vertices.fold_paths(draft, clues),
        others,
        vertices.bypass_edges(draft, clues),
        _drop_edges(draft),
        _drop_sets(draft),
        vertices.contract_edges(draft, clues),
        _drop_colors(draft),
        _drop_pins(draft),
        _lower_costs(draft),
        plainer_questions(draft),
        vertices.drop_pairs(draft, clues),
        vertices.merge_pairs(draft, clues),
    ]


def _drop_pins(draft: Draft) -> Iterator[Draft]:
    return (
        replace(draft, pins={v: pin for v, pin in draft.pins.items() if v != gone}) for gone in draft.pins
    )


def _lower_costs(draft: Draft) -> Iterator[Draft]:
    if (costs := draft.costs) is None:
        return
    yield replace(draft, costs=None)
    # Fractions become whole numbers, and whole numbers only fall.
    ranks = {cost: rank for rank, cost in enumerate(sorted({0, *costs.values()}))}
    if any(rank != cost for cost, rank in ranks.items()):
        yield replace(draft, costs={v: ranks[cost] for v, cost in costs.items()})
    for v, cost in costs.items():
        for less in sorted({0, 1, cost // 2, math.ceil(cost) - 1}):
            if 0 <= less < cost:
                yield replace(draft, costs={**costs, v: less})


def _drop_edges(draft: Draft) -> Iterator[Draft]:
    for position, (u, v) in enumerate(draft.edges):
        less = replace(draft, edges=[*draft.edges[:position], *draft.edges[position + 1 :]])
        yield from refunded(less, draft, (u,), (v,))


def _drop_sets(draft: Draft) -> Iterator[Draft]:
    """Whole sets, and then single members. Arcs first become sets, each of which can then go alone."""
    if draft.problem == Problem.HS and draft.sets is None:
        yield draft.with_sets(draft.sets_to_hit.values())
    sets = draft.sets or {}
    for gone in sets:
        yield replace(draft, sets={name: members for name, members in sets.items() if name != gone})
    for name, members in sets.items():
        for gone in members if len(members) > 1 else ():
            yield replace(draft, sets={**sets, name: tuple(v for v in members if v != gone)})


def _drop_colors(draft: Draft) -> Iterator[Draft]:
    for gone, heir in permutations(draft.palette, 2):
        merged = {
            v: tuple(sorted({heir if c == gone else c for c in own})) for v, own in draft.colors.items()
        }
        yield replace(draft, colors=merged, rule=_merged(draft.rule, gone, heir))
        if any(gone in own and len(own) > 1 for own in draft.colors.values()):
            stripped = {v: tuple(c for c in own if c != gone) or (heir,) for v, own in draft.colors.items()}
            yield replace(draft, colors=stripped)
    for v, own in draft.colors.items():
        for gone in own if len(own) > 1 else ():
            less = replace(draft, colors={**draft.colors, v: tuple(c for c in own if c != gone)})
            yield less
            if (cheaper := lowered(less, {gone: 1}, 0)) != less:
                yield cheaper


def _merged(rule: Rule, gone: str, heir: str) -> Rule:
    return with_numbers(
        rule, lambda numbers: {c: k + (numbers.get(gone, 0) if c == heir else 0) for c, k in numbers.items()}
    )
