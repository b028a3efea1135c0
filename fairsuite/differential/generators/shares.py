"""Rounded shares, shares of the rest, percentages and combined rules, on the edge between yes and no."""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import assert_never

from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.rules import HAIR, RULES, tolerance
from fairsuite.model.numbers import Percent
from fairsuite.model.rules import All, Bounds, Exact, Limit, Proportional, Relaxed, Rule, Side

# The kinds of rule that take shares, and that can be combined.
_KINDS = ("bounds", "proportional")
_PERCENTAGES = (0, 10, 25, 30, 40, 50, 50, 60, 75, 100)
_SIDES: tuple[Side, ...] = ("chosen", "chosen", "rest", "rest", "both")


def with_shares(
    rng: Random, draft: Draft, solution: Collection[str], kinds: Collection[str], near_ties: bool
) -> Rule:
    """The draft's rule with something of these, and often combined with further rules of some `kinds`."""
    rules = [_with_shares(rng, draft, draft.rule, solution, near_ties)]
    if rules[0].kind not in _KINDS:
        return rules[0]
    further = [kind for kind in _KINDS if kind in kinds]
    for kind in rng.choices(further, k=rng.choice([0, 0, 0, 1, 1, 2])):
        rule = RULES[kind](rng, draft, solution, near_ties)
        rules.append(_with_shares(rng, draft, rule, solution, near_ties) if rng.random() < 0.6 else rule)
    return All(rules) if len(rules) > 1 else rules[0]


def percent_near(rng: Random, share: Fraction, harder: int, near_ties: bool) -> Percent:
    """An everyday percentage, or one that `share` just meets or just misses.

    `harder` is 1 for a lower limit and -1 for an upper one.
    """
    if rng.random() < 0.3:
        return Percent(Fraction(rng.choice(_PERCENTAGES), 100))
    whole = Fraction(harder * (100 * harder * share // 1), 100)
    near = rng.choice([share, whole, whole, whole + Fraction(harder, 100), share + harder * HAIR * near_ties])
    return Percent(min(max(near, Fraction(0)), Fraction(1)))


def _with_shares(rng: Random, draft: Draft, rule: Rule, solution: Collection[str], near_ties: bool) -> Rule:
    match rule:
        case Exact() | Relaxed() | All():
            return rule
        case Bounds():
            return _percentages(rng, draft, rule, solution, near_ties)
        case Proportional():
            return _rounded_or_rest(rng, draft, rule, solution, near_ties)
        case _:
            assert_never(rule)


def _percentages(rng: Random, draft: Draft, rule: Bounds, solution: Collection[str], near_ties: bool) -> Rule:
    """The rule with percentages. Some limits stay counts, so that both sorts meet in one rule."""
    kept = rng.choice([0, 0, 0.5])
    counts = draft.counts(solution)
    tables: list[dict[str, Limit]] = []
    for harder, limits in ((1, rule.at_least), (-1, rule.at_most)):
        chance = rng.choice([0, 0.5, 0.5, 1])
        tables.append({c: limit for c, limit in limits.items() if rng.random() < kept})
        for c, count in counts.items():
            if rng.random() < chance:
                tables[-1][c] = percent_near(rng, Fraction(count, len(solution) or 1), harder, near_ties)
    return Bounds(tables[0], tables[1], rule.max_size)


def _rounded_or_rest(
    rng: Random, draft: Draft, rule: Proportional, solution: Collection[str], near_ties: bool
) -> Rule:
    side = rng.choice(_SIDES)
    rounded = side == "chosen" or rng.random() < 0.6
    rest = [v for v in draft.colors if v not in solution]
    population = draft.counts(draft.colors)
    ratios = []
    looked_at: list[Collection[str]] = (
        [solution, rest] if side == "both" else [rest if side == "rest" else solution]
    )
    for among in looked_at:
        for c, count in draft.counts(among).items() if among else ():
            due = Fraction(population[c] * len(among), len(draft.colors))
            # A rounded limit gives way where the tolerance times the due is a whole vertex off the count.
            step = (1 if count < due else -1) if rounded else 0
            ratios.append((count + step) / due if abs(count - due) >= rounded else Fraction(1))
    alpha, beta = (Fraction(1), Fraction(1)) if rng.random() < 0.25 else tolerance(rng, ratios, near_ties)
    if rounded and near_ties and rng.random() < 0.3:
        alpha = max(alpha - HAIR, Fraction(0))
        beta = beta and beta + HAIR
    return replace(rule, alpha=alpha, beta=beta, rounded=rounded, of=side)
