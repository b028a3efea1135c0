"""The question in everyday words, so that a reader can tell whether it is the one that they meant."""

import shlex
from collections.abc import Mapping
from fractions import Fraction
from itertools import islice
from typing import assert_never

from fairsuite.model.choice import FAIREST, demands_of
from fairsuite.model.errors import brief, listing
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent, exact_text
from fairsuite.model.rules import Bounds, Exact, Limit, Proportional, Relaxed, Rule, SingleRule, parts_of

_GROUPS_NAMED = 6
_LOOKED_AT = {
    "chosen": "of those chosen",
    "rest": "of those not chosen",
    "both": "of the chosen and of the rest",
}


def state_question(instance: Instance) -> str:
    """The rule and any fixed number, as one sentence with no capital and no full stop."""
    choice = instance.choice
    if choice is None:
        return state_rule(instance.rule)
    demands = demands_of(instance.problem, instance.graph)
    aim = f"exactly {_are(choice.size)} chosen, to miss as few {demands} as possible"
    first = "before that, " * (choice.reach == FAIREST)
    return "; ".join([aim, *(first + clause for clause in _reach(instance)), *_clauses(instance.rule)])


def state_conditions(instance: Instance) -> str:
    """The rule and any reach, for a text that states the fixed number by itself."""
    return "; ".join([*_clauses(instance.rule), *_reach(instance)]) or state_rule(instance.rule)


def state_rule(rule: Rule) -> str:
    """The rule as one sentence, with no capital and no full stop.

    >>> state_rule(Bounds(at_least={"f": "40%"}, max_size=30))
    "those chosen include at least 40% from 'f'; at most 30 are chosen"
    """
    return "; ".join(_clauses(rule)) or "no group has a limit"


def as_flags(rule: Rule) -> list[str]:
    """All flags of a proportional rule, since advice of only one would replace a default or a file's rule."""
    if not isinstance(rule, Proportional):
        return []
    if rule.alpha == rule.beta:
        words = [] if rule.rounded else ["--proportional"]
    elif rule.beta == 2 - rule.alpha:
        words = [f"--within {Percent(1 - rule.alpha)}"]
    else:
        beta = "inf" if rule.beta is None else exact_text(rule.beta)
        words = [f"--proportional --alpha {exact_text(rule.alpha)} --beta {beta}"]
    words += ["--rounded"] * rule.rounded + [f"--of {rule.of}"] * (rule.of != "chosen")
    return [*words, *(f"--exempt {shlex.quote(name)}" for name in rule.exempt)]


def _reach(instance: Instance) -> list[str]:
    reach = None if instance.choice is None else instance.choice.reach
    if reach == FAIREST:
        return ["the least reached group is reached as well as it can be"]
    return [f"at least {reach} of each group is reached"] if reach else []


def _are(number: int) -> str:
    return f"{number:,} {'is' if number == 1 else 'are'}"


def _clauses(rule: Rule) -> list[str]:
    return [clause for part in parts_of(rule) for clause in _clauses_of(part)]


def _clauses_of(rule: SingleRule) -> list[str]:
    match rule:
        case Exact():
            return [f"those chosen include exactly {_numbers(rule.budget) or '0'}"]
        case Relaxed():
            budget = _numbers(rule.budget) or "0"
            return [
                f"each group has {_range(rule.alpha, rule.beta)} its budget of {budget}",
                f"at most {_are(sum(rule.budget.values()))} chosen",
            ]
        case Bounds():
            sides = ("at least", rule.at_least), ("at most", rule.at_most)
            limits = ", and ".join(f"{words} {_numbers(limits)}" for words, limits in sides if limits)
            size = [] if rule.max_size is None else [f"at most {_are(rule.max_size)} chosen"]
            return [f"those chosen include {limits}", *size] if limits else size
        case Proportional():
            due = f"{_range(rule.alpha, rule.beta)} its share of the population"
            rounding = "up to a whole person" if rule.rounded else "with no rounding"
            exempt = f", except for {listing(rule.exempt, _GROUPS_NAMED)}" if rule.exempt else ""
            return [f"each group's share {_LOOKED_AT[rule.of]} is {due}, {rounding}{exempt}"]
        case _:
            assert_never(rule)


def _numbers(limits: Mapping[str, Limit]) -> str:
    named = [f"{limit} from {brief(color)}" for color, limit in islice(limits.items(), _GROUPS_NAMED)]
    more = len(limits) - len(named)
    return ", ".join([*named, f"and so on for {more:,} more"] if more else named)


def _range(alpha: Fraction, beta: Fraction | None) -> str:
    if beta is None:
        return "at least" if alpha == 1 else f"at least {Percent(alpha)} of"
    if alpha == beta:
        return "exactly"
    if alpha + beta == 2:
        return f"within {Percent(1 - alpha)} of"
    return f"from {exact_text(alpha)} to {exact_text(beta)} times"


def state_range(least: int, most: int | None) -> str:
    """The counts that a group may have, for a table."""
    if most is None:
        return f"{least} or more" if least else "any"
    return "no number" if least > most else str(least) if least == most else f"{least} to {most}"


def printable(name: object) -> str:
    """A name with its control characters escaped, since they would drive a terminal and break XML."""
    text = str(name)
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
