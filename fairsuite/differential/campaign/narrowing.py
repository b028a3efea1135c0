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
}


def probe(problem: str, rule: str, **changes: Any) -> Instance:
    """A least instance of its kind."""
    return replace(
        Draft({"0": ("a",), "1": ("a",)}, [("0", "1")], problem, _RULES[rule]), **changes
    ).instance()


def narrowed(scope: Scope, subjects: Sequence[Adapter], stored_version: int | None) -> Scope:
    """It is `settled` too, in the version of the campaign that is resumed if that can be."""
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
    if scope.rules not in (FAIR_RULES, ("plain",)) or scope.costs or scope.pins or scope.exempt:
        raise InputError("a contest's format has only plain graphs: no fairness rule, costs or pins")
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
        if not any(is_taken(probe(*pair, **changes)) for pair in pairs)
    }
    return replace(scope, problems=[p for p, _ in pairs], rules=[r for _, r in pairs], **lacking)
