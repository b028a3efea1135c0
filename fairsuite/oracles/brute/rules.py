"""The rules as `brute` reads them: a test of one count, straight from each definition."""

from typing import assert_never

from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.rules import Bounds, Exact, Limit, Proportional, Relaxed, SingleRule, parts_of


def fair_counts(instance: Instance, size: int) -> list[set[int]] | None:
    """The counts that each color may have in a set of this size, or None if no set of this size is fair."""
    graph = instance.graph
    rules = parts_of(instance.rule)
    counts = [
        {
            count
            for count in range(min(size, members) + 1)
            if all(_is_fair(rule, color, count, size, members, graph.n) for rule in rules)
        }
        for color, members in zip(graph.colors, graph.population, strict=True)
    ]
    return counts if all(counts) and all(_is_small_enough(rule, size) for rule in rules) else None


def _is_small_enough(rule: SingleRule, size: int) -> bool:
    match rule:
        case Relaxed():
            return size <= sum(rule.budget.values())
        case Bounds():
            return rule.max_size is None or size <= rule.max_size
        case Exact() | Proportional():
            return True
        case _:
            assert_never(rule)


def _is_fair(rule: SingleRule, color: str, count: int, size: int, members: int, n: int) -> bool:
    match rule:
        case Exact():
            return count == rule.budget[color]
        case Relaxed():
            return _is_within(rule, count, rule.budget[color], 0)
        case Bounds():
            least = rule.at_least.get(color, 0)
            most = rule.at_most.get(color, count)
            return _excess(count, size, least) >= 0 >= _excess(count, size, most)
        case Proportional():
            chosen = count, size
            rest = members - count, n - size
            looked_at = {"chosen": [chosen], "rest": [rest], "both": [chosen, rest]}[rule.of]
            # Counts and dues are both in n-ths of a vertex here.
            return color in rule.exempt or all(
                _is_within(rule, has * n, members * among, n * rule.rounded) for has, among in looked_at
            )
        case _:
            assert_never(rule)


def _excess(count: int, size: int, limit: Limit) -> int:
    """A number with the sign of the count less its limit."""
    if isinstance(limit, Percent):
        return count * limit.share.denominator - limit.share.numerator * size
    return count - limit


def _is_within(rule: Relaxed | Proportional, has: int, due: int, leeway: int) -> bool:
    """Whether α·due ≤ has ≤ β·due, or `has` misses that range by less than `leeway`."""
    for sign, tolerance in ((1, rule.alpha), (-1, rule.beta)):
        if tolerance is not None:
            shortfall = sign * (tolerance.numerator * due - has * tolerance.denominator)
            if shortfall > 0 and shortfall >= leeway * tolerance.denominator:
                return False
    return True
