"""A rule as JSON: the value of "fairness" in an instance file."""

from collections.abc import Mapping
from typing import Any, assert_never

from fairsuite.formats.stored.documents import check_keys
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.numbers import Percent
from fairsuite.model.rules import All, Bounds, Exact, Limit, Proportional, Relaxed, Rule

_RULES: dict[str, Any] = {rule.kind: rule for rule in (Exact, Relaxed, Bounds, Proportional, All)}
_NEEDED_KEYS = ("budget", "rules")


def rule_from_json(fairness: Any) -> Rule:
    kind = fairness.get("kind") if isinstance(fairness, dict) else None
    if not isinstance(kind, str) or kind not in _RULES:
        raise InputError(
            f'"fairness" must be an object whose "kind" is one of {listing(_RULES)}, '
            f"not {brief(fairness if kind is None else kind)}"
        )
    keys = _RULES[kind].__match_args__
    needed = ["kind", *(key for key in keys if key in _NEEDED_KEYS)]
    check_keys(fairness, f"the {kind} rule", needed, [key for key in keys if key not in needed])
    if kind == All.kind:
        if not isinstance(fairness["rules"], list):
            raise InputError(f'"rules" must be a list of rules, not {brief(fairness["rules"])}')
        try:
            return All(list(map(rule_from_json, fairness["rules"])))
        except RecursionError:
            raise InputError('"rules" is nested too deeply') from None
    rule: Rule = _RULES[kind](**{key: fairness[key] for key in keys if key in fairness})
    return rule


def rule_to_json(rule: Rule) -> dict[str, Any]:
    """A key at its default is left out, so that the oldest possible version can hold the rule."""
    fields: dict[str, Any]
    match rule:
        case Exact():
            fields = {"budget": rule.budget}
        case Relaxed():
            fields = {"budget": rule.budget, **_tolerances(rule)}
        case Bounds():
            fields = {
                "at_least": _limits(rule.at_least) or None,
                "at_most": _limits(rule.at_most) or None,
                "max_size": rule.max_size,
            }
        case Proportional():
            fields = {
                **_tolerances(rule),
                "exempt": list(rule.exempt) or None,
                "rounded": rule.rounded or None,
                "of": None if rule.of == "chosen" else rule.of,
            }
        case All():
            fields = {"rules": list(map(rule_to_json, rule.rules))}
        case _:
            assert_never(rule)
    return {"kind": rule.kind} | {key: value for key, value in fields.items() if value is not None}


def rule_version(rule: Rule) -> int:
    """The least version of the instance file that can hold the rule."""
    match rule:
        case Exact() | Relaxed():
            return 1
        case Bounds():
            limits = *rule.at_least.values(), *rule.at_most.values()
            return 3 if any(isinstance(limit, Percent) for limit in limits) else 1
        case Proportional():
            return 3 if rule.rounded or rule.of != "chosen" else 2 if rule.exempt else 1
        case All():
            return 3
        case _:
            assert_never(rule)


def _tolerances(rule: Relaxed | Proportional) -> dict[str, str]:
    return {"alpha": str(rule.alpha), "beta": "inf" if rule.beta is None else str(rule.beta)}


def _limits(limits: Mapping[str, Limit]) -> dict[str, int | str]:
    return {color: str(limit) if isinstance(limit, Percent) else limit for color, limit in limits.items()}
