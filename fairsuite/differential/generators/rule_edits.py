"""Changes to a rule of any kind, and what a rule makes use of."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import TypeVar, assert_never

from fairsuite.model.numbers import Percent
from fairsuite.model.rules import All, Bounds, Exact, Limit, Proportional, Relaxed, Rule

Numbers = Mapping[str, int]

# What the field `shares` of a scope brings.
SHARE_FEATURES = ("rounded", "rest", "percentages", "combined")

_Value = TypeVar("_Value")


def with_numbers(
    rule: Rule, per_color: Callable[[Numbers], Numbers], size: Callable[[int], int] = int
) -> Rule:
    """The rule with each of its tables of counts, and its `max_size`, passed through a function."""

    def limits(table: Mapping[str, Limit]) -> dict[str, Limit]:
        shares = {c: limit for c, limit in table.items() if isinstance(limit, Percent)}
        return {**per_color({c: k for c, k in table.items() if isinstance(k, int)}), **shares}

    match rule:
        case Exact() | Relaxed():
            return replace(rule, budget=per_color(rule.budget))
        case Bounds():
            max_size = None if rule.max_size is None else size(rule.max_size)
            return Bounds(limits(rule.at_least), limits(rule.at_most), max_size)
        case Proportional():
            return rule
        case All():
            return All(with_numbers(part, per_color, size) for part in rule.rules)
        case _:
            assert_never(rule)


def with_colors(rule: Rule, pairs: Collection[tuple[str, str]]) -> Rule:
    """For each pair, the rule says of the second color what it said of the first. It names no others."""

    def moved(table: Mapping[str, _Value]) -> dict[str, _Value]:
        return {new: table[old] for old, new in pairs if old in table}

    match rule:
        case Exact() | Relaxed():
            return replace(rule, budget=moved(rule.budget))
        case Bounds():
            return Bounds(moved(rule.at_least), moved(rule.at_most), rule.max_size)
        case Proportional():
            return replace(rule, exempt=tuple(moved(dict.fromkeys(rule.exempt))))
        case All():
            return All(with_colors(part, pairs) for part in rule.rules)
        case _:
            assert_never(rule)


def features_of(rule: Rule) -> set[str]:
    """What the rule uses of `SHARE_FEATURES` and "exempt"."""
    match rule:
        case Exact() | Relaxed():
            has = {}
        case Bounds():
            limits = (*rule.at_least.values(), *rule.at_most.values())
            has = {"percentages": any(isinstance(limit, Percent) for limit in limits)}
        case Proportional():
            has = {"exempt": bool(rule.exempt), "rounded": rule.rounded, "rest": rule.of != "chosen"}
        case All():
            return {"combined"}.union(*map(features_of, rule.rules))
        case _:
            assert_never(rule)
    return {feature for feature, is_there in has.items() if is_there}


def has_shares(rule: Rule) -> bool:
    return not features_of(rule).isdisjoint(SHARE_FEATURES)
