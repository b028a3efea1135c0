"""Plainer questions to try: rules with lower numbers or fewer parts, and a lower fixed number."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar, assert_never

from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.rule_edits import Numbers, with_numbers
from fairsuite.model.choice import Choice
from fairsuite.model.numbers import Percent
from fairsuite.model.rules import All, Bounds, Exact, Limit, Proportional, Relaxed, Rule

_PLAIN_ALPHAS = (Fraction(1), Fraction(0), Fraction(1, 2), Fraction(2, 3))
_PLAIN_BETAS = (Fraction(1), None, Fraction(2), Fraction(3, 2))
_PLAIN_PERCENTAGES = tuple(Percent(Fraction(k, 100)) for k in (50, 100, 0, 25, 75, 40, 60, 30))

_Value = TypeVar("_Value")


def lowered(draft: Draft, counts: Numbers, size: int) -> Draft:
    """The draft with its question's numbers lowered by the counts and size of vertices that are gone."""
    rule = with_numbers(
        draft.rule,
        lambda numbers: {c: max(0, k - counts.get(c, 0)) for c, k in numbers.items()},
        lambda most: max(0, most - size),
    )
    choice = draft.choice and replace(draft.choice, size=max(0, draft.choice.size - size))
    return replace(draft, rule=rule, choice=choice)


def plainer_questions(draft: Draft) -> Iterator[Draft]:
    yield from (replace(draft, rule=rule) for rule in _plainer(draft.rule))
    if draft.choice is not None:
        yield from (replace(draft, choice=choice) for choice in _plainer_choices(draft.choice))


def _plainer_choices(choice: Choice) -> Iterator[Choice]:
    if choice.reach is not None:
        yield Choice(choice.size)
    if isinstance(choice.reach, Percent):
        yield from (Choice(choice.size, share) for share in _before(choice.reach, _PLAIN_PERCENTAGES))
    yield from (Choice(size, choice.reach) for size in _below(choice.size))


def _plainer(rule: Rule) -> Iterator[Rule]:
    match rule:
        case Exact():
            yield from map(Exact, _lower_budgets(rule.budget))
        case Relaxed():
            yield from (replace(rule, budget=budget) for budget in _lower_budgets(rule.budget))
            yield from _plainer_tolerances(rule)
        case Bounds():
            yield from (replace(rule, at_least=fewer) for fewer in _plainer_limits(rule.at_least))
            yield from (replace(rule, at_most=fewer) for fewer in _plainer_limits(rule.at_most))
            if rule.max_size is not None:
                yield from (replace(rule, max_size=less) for less in (None, *_below(rule.max_size)))
        case Proportional():
            if rule.rounded:
                yield replace(rule, rounded=False)
            yield from (replace(rule, of=side) for side in _before(rule.of, ("chosen", "rest")))
            yield from _plainer_tolerances(rule)
            yield from (replace(rule, exempt=tuple({*rule.exempt} - {gone})) for gone in rule.exempt)
        case All():
            yield from rule.rules
            for position, part in enumerate(rule.rules):
                before = rule.rules[:position]
                after = rule.rules[position + 1 :]
                if len(rule.rules) > 2:
                    yield All([*before, *after])
                yield from (All([*before, plainer, *after]) for plainer in _plainer(part))
        case _:
            assert_never(rule)


def _below(number: int) -> list[int]:
    return sorted({0, number // 2, number - 1}) if number else []


def _before(value: _Value, plainest_first: tuple[_Value, ...]) -> tuple[_Value, ...]:
    return plainest_first[: [*plainest_first, value].index(value)]


def _lower_budgets(budget: Numbers) -> Iterator[Numbers]:
    return ({**budget, color: less} for color, number in budget.items() for less in _below(number))


def _plainer_limits(limits: Mapping[str, Limit]) -> Iterator[Mapping[str, Limit]]:
    yield from ({c: k for c, k in limits.items() if c != gone} for gone in limits)
    for color, limit in limits.items():
        for less in _before(limit, _PLAIN_PERCENTAGES) if isinstance(limit, Percent) else _below(limit):
            yield {**limits, color: less}


def _plainer_tolerances(rule: Relaxed | Proportional) -> Iterator[Rule]:
    yield from (replace(rule, alpha=alpha) for alpha in _before(rule.alpha, _PLAIN_ALPHAS))
    yield from (replace(rule, beta=beta) for beta in _before(rule.beta, _PLAIN_BETAS))
