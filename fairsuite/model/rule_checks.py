"""Whether a rule suits a graph: the colors that it names, and shares that cannot add up."""

from fractions import Fraction
from typing import assert_never

from fairsuite.model.errors import InputError, brief, listing, suggestion
from fairsuite.model.graph import Graph
from fairsuite.model.numbers import Percent
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, Rule, SingleRule, parts_of


def check_colors(rule: Rule, colors: tuple[str, ...]) -> None:
    """Refuse what is no rule, a limit other than 0 on an unknown color, and a budget that leaves one out."""
    if not isinstance(rule, Rule):
        raise InputError(f"the rule must be Exact, Relaxed, Bounds or Proportional, not {brief(rule)}")
    known = set(colors)
    right_names = f"the graph's colors are {listing(colors)}" if colors else "the graph has no colors"
    if unknown := [color for part in parts_of(rule) for color in _needed_colors(part) if color not in known]:
        raise InputError(f"unknown color {listing(unknown)}; {right_names}{suggestion(unknown[0], colors)}")
    if isinstance(rule, Exact | Relaxed) and (missing := [c for c in colors if c not in rule.budget]):
        raise InputError(f"the budget leaves out {listing(missing)}; {right_names}")


def _needed_colors(rule: SingleRule) -> list[str]:
    match rule:
        case Exact() | Relaxed():
            return [color for color, number in rule.budget.items() if number]
        case Bounds():
            return [color for color, limit in (*rule.at_least.items(), *rule.at_most.items()) if limit]
        case Proportional():
            return [*rule.exempt]
        case _:
            assert_never(rule)


def check_shares(rule: Rule, graph: Graph) -> None:
    """Refuse a rule that a user has just written down, if `excess_of_shares` finds fault with it."""
    if excess := excess_of_shares(rule, graph):
        raise InputError(f"{excess}; lower one of them")


def excess_of_shares(rule: Rule, graph: Graph) -> str | None:
    """A sentence, if groups that share nobody are to have more than 100% of the solution together.

    Only the empty set meets such a rule. The groups are gathered greedily, among all and by attribute.
    """
    shares: dict[str, Fraction] = {}
    for part in parts_of(rule):
        for color, limit in part.at_least.items() if isinstance(part, Bounds) else ():
            if isinstance(limit, Percent) and limit.share > shares.get(color, 0):
                shares[color] = limit.share
    if sum(shares.values()) <= 1:
        return None
    kinds_with: dict[str, set[int]] = {color: set() for color in shares}
    for kind, colors in enumerate(set(graph.vertex_colors)):
        for color in filter(shares.__contains__, map(graph.colors.__getitem__, colors)):
            kinds_with[color].add(kind)
    by_attribute: dict[str, list[str]] = {}
    for color in shares:
        by_attribute.setdefault(color.rpartition("=")[0], []).append(color)
    for family in (*by_attribute.values(), shares):
        apart = []
        used: set[int] = set()
        for color in sorted(family, key=shares.__getitem__, reverse=True):
            if used.isdisjoint(kinds_with[color]):
                apart.append(color)
                used |= kinds_with[color]
        if (total := sum(shares[color] for color in apart)) > 1:
            return (
                f"the groups {listing(apart, 5)} have nobody in common, but their least shares add up to "
                f"{Percent(Fraction(total))}, which is more than 100%"
            )
    return None
