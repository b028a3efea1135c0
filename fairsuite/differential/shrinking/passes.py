"""Smaller instances to try. The passes only propose; `shrinking` tests and keeps.

Each proposal is less in the order of vertices, edges, colors held, colors, pins, costs, and then the rule's
numbers. So shrinking ends.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations

from fairsuite.differential.generators.drafts import Draft, Numbers, with_numbers
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, Rule

_FEW_ENOUGH_FOR_PAIRS = 14
_PLAIN_ALPHAS = (Fraction(1), Fraction(0), Fraction(1, 2), Fraction(2, 3))
_PLAIN_BETAS = (Fraction(1), None, Fraction(2), Fraction(3, 2))


def smaller(draft: Draft, witness: Collection[str] = ()) -> Iterator[Draft]:
    """`witness` is a solution, if one is known. It tells which vertices take their budget with them."""
    yield from _drop_vertices(draft, witness)
    for each in (
        _contract_edges,
        _drop_edges,
        _drop_colors,
        _drop_pins,
        _lower_costs,
        _plainer_rule,
        _drop_pairs,
    ):
        yield from each(draft)


def _drop_vertices(draft: Draft, witness: Collection[str]) -> Iterator[Draft]:
    names = [*draft.colors]
    length = len(names)
    while length:
        for start in range(0, len(names), length):
            gone = names[start : start + length]
            spent = [v for v in gone if v in witness] if witness else gone[::2]
            yield from _refunded(draft.without(gone), draft, spent, gone)
        length //= 2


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


def _drop_pairs(draft: Draft) -> Iterator[Draft]:
    """An edge often goes only as a whole, with one unit of budget."""
    few = len(draft.colors) <= _FEW_ENOUGH_FOR_PAIRS
    for u, v in combinations(draft.colors, 2) if few else draft.edges:
        yield from _refunded(draft.without((u, v)), draft, (u,), (v,), (u, v))


def _refunded(less: Draft, draft: Draft, *guesses: Collection[str]) -> Iterator[Draft]:
    """As it is, and for each guess at which lost vertices were in the solution, without their budget."""
    rules = [less.rule]
    yield less
    for spent in guesses:
        if (rule := _lowered(less.rule, draft.counts(spent), len(spent))) not in rules:
            rules.append(rule)
            yield replace(less, rule=rule)


def _lowered(rule: Rule, counts: Numbers, size: int) -> Rule:
    return with_numbers(
        rule,
        lambda numbers: {c: max(0, k - counts.get(c, 0)) for c, k in numbers.items()},
        lambda most: max(0, most - size),
    )


def _contract_edges(draft: Draft) -> Iterator[Draft]:
    """This shortens a cycle and keeps it one."""
    for edge in draft.edges:
        for gone, heir in permutations(edge) if edge[0] != edge[1] else ():
            moved = [(heir if u == gone else u, heir if v == gone else v) for u, v in draft.edges if u != v]
            edges = [(u, v) for u, v in moved if u != v] + [(u, v) for u, v in draft.edges if u == v]
            yield replace(draft, edges=edges).without((gone,))


def _drop_edges(draft: Draft) -> Iterator[Draft]:
    for position, (u, v) in enumerate(draft.edges):
        less = replace(draft, edges=[*draft.edges[:position], *draft.edges[position + 1 :]])
        yield from _refunded(less, draft, (u,), (v,))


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
            if (rule := _lowered(draft.rule, {gone: 1}, 0)) != draft.rule:
                yield replace(less, rule=rule)


def _merged(rule: Rule, gone: str, heir: str) -> Rule:
    return with_numbers(
        rule, lambda numbers: {c: k + (numbers.get(gone, 0) if c == heir else 0) for c, k in numbers.items()}
    )


def _plainer_rule(draft: Draft) -> Iterator[Draft]:
    return (replace(draft, rule=rule) for rule in _plainer(draft.rule))


def _plainer(rule: Rule) -> Iterator[Rule]:
    if isinstance(rule, Exact):
        yield from map(Exact, _lower_numbers(rule.budget))
    elif isinstance(rule, Relaxed):
        yield from (Relaxed(budget, rule.alpha, rule.beta) for budget in _lower_numbers(rule.budget))
        yield from (Relaxed(rule.budget, *pair) for pair in _plainer_tolerances(rule))
    elif isinstance(rule, Proportional):
        yield from (Proportional(*pair, rule.exempt) for pair in _plainer_tolerances(rule))
        yield from (Proportional(rule.alpha, rule.beta, {*rule.exempt} - {gone}) for gone in rule.exempt)
    else:
        least, most, size = rule.at_least, rule.at_most, rule.max_size
        yield from (Bounds(fewer, most, size) for fewer in (*_fewer_keys(least), *_lower_numbers(least)))
        yield from (Bounds(least, fewer, size) for fewer in (*_fewer_keys(most), *_lower_numbers(most)))
        if size is not None:
            yield from (Bounds(least, most, less) for less in (None, *_below(size)))


def _below(number: int) -> list[int]:
    return sorted({0, number // 2, number - 1}) if number else []


def _lower_numbers(numbers: Numbers) -> Iterator[Numbers]:
    return ({**numbers, color: less} for color, number in numbers.items() for less in _below(number))


def _fewer_keys(numbers: Numbers) -> Iterator[Mapping[str, int]]:
    return ({c: k for c, k in numbers.items() if c != gone} for gone in numbers)


def _plainer_tolerances(rule: Relaxed | Proportional) -> Iterator[tuple[Fraction, Fraction | None]]:
    for alpha in _PLAIN_ALPHAS[: [*_PLAIN_ALPHAS, rule.alpha].index(rule.alpha)]:
        yield alpha, rule.beta
    for beta in _PLAIN_BETAS[: [*_PLAIN_BETAS, rule.beta].index(rule.beta)]:
        yield rule.alpha, beta
