"""Rules that allow more than a given one, or just the same, for the metamorphic relations."""

from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import assert_never

from fairsuite.differential.generators.drafts import Draft
from fairsuite.model.numbers import Percent
from fairsuite.model.rules import All, Bounds, Exact, Limit, Proportional, Relaxed, Rule


def looser(rng: Random, rule: Rule, may_round: bool) -> list[Rule]:
    """Every set that meets the rule meets each of these."""
    match rule:
        case Exact():
            return [Relaxed(rule.budget), Relaxed(rule.budget, "1/2", 2), Bounds(rule.budget, rule.budget)]
        case Relaxed():
            return _wider(rule)
        case Bounds():
            at_least = {c: _moved(limit, -rng.randint(0, 1)) for c, limit in rule.at_least.items()}
            at_most = {c: _moved(limit, rng.randint(0, 1)) for c, limit in rule.at_most.items()}
            return [Bounds(at_least, at_most, rule.max_size), Bounds(rule.at_least, rule.at_most)]
        case Proportional():
            rounded = [replace(rule, rounded=True)] if may_round else []
            return [*_wider(rule), *rounded, *(_each_side(rule) if rule.of == "both" else [])]
        case All():
            first, *others = rule.rules
            return [*rule.rules, *(All([*others, each]) for each in looser(rng, first, may_round))]
        case _:
            assert_never(rule)


def restated(rule: Rule, draft: Draft) -> list[Rule]:
    """Among the draft's vertices, the same sets meet the rule and each of these."""
    match rule:
        case Exact() | Relaxed():
            return []
        case Bounds():
            return [Bounds(rule.at_least) & Bounds(at_most=rule.at_most, max_size=rule.max_size)]
        case Proportional():
            rules: list[Rule] = [replace(rule, beta=None) & replace(rule, alpha=Fraction(0))]
            if rule.of == "both":
                rules.append(All(_each_side(rule)))
            if rule.of == "chosen" and not rule.rounded:
                rules.append(_as_percentages(rule, draft))
            return rules
        case All():
            first, *others = rule.rules
            return [All([*others, each]) for each in (first, *restated(first, draft))]
        case _:
            assert_never(rule)


def _wider(rule: Relaxed | Proportional) -> list[Rule]:
    alpha = rule.alpha * Fraction(3, 4)
    beta = rule.beta and rule.beta * Fraction(4, 3)
    tolerances = [(alpha, rule.beta), (rule.alpha, beta), (alpha, None)]
    return [replace(rule, alpha=alpha, beta=beta) for alpha, beta in tolerances]


def _moved(limit: Limit, steps: int) -> Limit:
    """A step is one vertex, or ten percentage points."""
    if isinstance(limit, Percent):
        return Percent(min(max(limit.share + Fraction(steps, 10), Fraction(0)), Fraction(1)))
    return max(0, limit + steps)


def _each_side(rule: Proportional) -> list[Proportional]:
    return [replace(rule, of="chosen"), replace(rule, of="rest")]


def _as_percentages(rule: Proportional, draft: Draft) -> Bounds:
    population = draft.counts(draft.colors)
    shares = {c: Fraction(k, len(draft.colors)) for c, k in population.items() if c not in rule.exempt}

    def times(tolerance: Fraction) -> dict[str, Percent]:
        return {c: Percent(min(tolerance * share, Fraction(1))) for c, share in shares.items()}

    return Bounds(times(rule.alpha), None if rule.beta is None else times(rule.beta))
