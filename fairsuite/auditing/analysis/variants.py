"""The rules that an audit makes from the one that it was given."""

from collections.abc import Callable, Collection
from dataclasses import replace
from fractions import Fraction
from typing import assert_never

from fairsuite.checking.witness import allowed_range
from fairsuite.model.instance import Instance
from fairsuite.model.rules import All, Bounds, Exact, Proportional, Relaxed, Rule, parts_of

DEFAULT_RULE = Proportional("0.8", "1.2")


def proportional_parts(rule: Rule) -> list[Proportional]:
    return [part for part in parts_of(rule) if isinstance(part, Proportional)]


def exempt_groups(rule: Rule) -> set[str]:
    """The groups that the rule holds to no proportion, though it holds others to one."""
    parts = [set(part.exempt) for part in proportional_parts(rule)]
    return set.intersection(*parts) if parts else set()


def moves_with_size(instance: Instance) -> bool:
    """Whether any group's limits depend on the size. They never fall, so the two ends tell."""
    graph = instance.graph
    return any(
        allowed_range(instance, c, 0) != allowed_range(instance, c, graph.n) for c in range(len(graph.colors))
    )


def within(rule: Rule, tolerance: Fraction) -> Proportional:
    """A rule of the curve. It rounds, exempts and looks at the chosen or the rest as `rule` does."""
    own = next(iter(proportional_parts(rule)), Proportional())
    return replace(own, alpha=1 - tolerance, beta=1 + tolerance)


def rounded(rule: Rule) -> Rule:
    """The rule with each proportion rounded to whole people."""
    return _changed(rule, lambda part: replace(part, rounded=True), lambda part: part)


def limiting_only(rule: Rule, kept: Collection[str], others: Collection[str]) -> Rule:
    """The rule for the groups `kept` and `others`, with limits only on `kept` and on the size."""
    return _changed(
        rule,
        lambda part: replace(part, exempt=(*(name for name in part.exempt if name in kept), *others)),
        lambda part: Bounds(
            {name: limit for name, limit in part.at_least.items() if name in kept},
            {name: limit for name, limit in part.at_most.items() if name in kept},
            part.max_size,
        ),
    )


def _changed(
    rule: Rule, proportional: Callable[[Proportional], Proportional], bounds: Callable[[Bounds], Bounds]
) -> Rule:
    """A budget stays as it is."""
    match rule:
        case Proportional():
            return proportional(rule)
        case Bounds():
            return bounds(rule)
        case All():
            return All([_changed(part, proportional, bounds) for part in rule.rules])
        case Exact() | Relaxed():
            return rule
        case _:
            assert_never(rule)
