"""Narrowing a scope to what the solvers under test are known to take."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from fairsuite.differential.campaign.selection import reach
from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.scope import FAIR_RULES, USUAL_VERTICES, Scope
from fairsuite.differential.solvers.adapter import Adapter
from fairsuite.differential.solvers.built_in import BuiltIn
from fairsuite.differential.solvers.command import speaks_pace
from fairsuite.model.choice import DEMANDS, Choice
from fairsuite.model.errors import InputError, listing
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, Rule

_RULES: dict[str, Rule] = {
    "exact": Exact({"a": 1}),
    "relaxed": Relaxed({"a": 1}),
    "bounds": Bounds(max_size=1),
    "proportional": Proportional(),
    "plain": Bounds(),
}
_FEATURES: dict[str, dict[str, Any]] = {
    "costs": {"costs": {"0": 1, "1": 2}},
    "pins": {"pins": {"0": True}},
    "loops": {"edges": [("0", "1"), ("0", "0")]},
    "choose": {"choice": Choice(1)},
    "shares": {"rule": Proportional(rounded=True)},
}


def probe(problem: str, kind: str, **changes: Any) -> Instance:
    """A smallest instance with this problem and kind of rule, and with `changes` to its draft."""
    return replace(
        Draft({"0": ("a",), "1": ("a",)}, [("0", "1")], problem, _RULES[kind]), **changes
    ).instance()


def narrowed(scope: Scope, subjects: Sequence[Adapter], stored_version: int | None) -> Scope:
    """The narrowed scope is `settled` too, in the version of the campaign that is resumed if that can be."""
    if scope.choose and DEMANDS.keys().isdisjoint(scope.problems):
        raise InputError(f"a fixed number can be chosen only for {listing([*map(str, DEMANDS)])}")
    if scope.shares and {"bounds", "proportional"}.isdisjoint(scope.rules):
        raise InputError("shares need the rule bounds or the rule proportional")
    if any(map(speaks_pace, subjects)):
        scope = _for_a_contest(scope)
    if subjects:
        scope = _taken_by(scope, subjects)
    version = scope.version or max(stored_version or 2, scope.oldest_version)
    reaches = [
        min(reach(each, problem) for problem in scope.problems if problem in each.solver.problems)
        if isinstance(each, BuiltIn) and {*scope.problems} & {*each.solver.problems}
        else USUAL_VERTICES
        for each in subjects
    ]
    return scope.settled(version, int(min([USUAL_VERTICES, *reaches])))


def _for_a_contest(scope: Scope) -> Scope:
    if len(scope.problems) > 1:
        raise InputError("a contest's solver solves one problem; say which, as in --problem vc")
    extras = scope.costs, scope.pins, scope.exempt, scope.shares, scope.choose
    if scope.rules not in (FAIR_RULES, ("plain",)) or any(extras):
        raise InputError(
            "a contest's format has only plain graphs or sets: no fairness rule, costs, pins or fixed number"
        )
    return replace(scope, rules=["plain"])


def _taken_by(scope: Scope, subjects: Sequence[Adapter]) -> Scope:
    def is_taken(instance: Instance) -> bool:
        return any(not each.lacks(instance) for each in subjects)

    pairs = [(p, r) for p in scope.problems for r in scope.rules if is_taken(probe(p, r))]
    if not pairs:
        raise InputError(
            f"{listing([each.name for each in subjects])} takes none of these problems and rules"
        )
    lacking: dict[str, Any] = {
        feature: False
        for feature, changes in _FEATURES.items()
        if not any(is_taken(probe(p, r, **changes)) for p, r in pairs if feature != "choose" or p in DEMANDS)
    }
    return replace(scope, problems=[p for p, _ in pairs], rules=[r for _, r in pairs], **lacking)
