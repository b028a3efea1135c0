"""From the flags that state a rule to the rule itself."""

import re
from typing import Any, NamedTuple

from fairsuite.model.errors import InputError, brief
from fairsuite.model.rules import All, Bounds, Exact, Proportional, Relaxed, Rule, Side, parts_of

_PROPORTIONAL = "--proportional, --within or --rounded"


class RuleFlags(NamedTuple):
    """Each field is the value of the flag of its name."""

    budget: tuple[str, ...]
    at_most: tuple[str, ...]
    at_least: tuple[str, ...]
    max_size: int | None
    proportional: bool
    alpha: str | None
    beta: str | None
    within: str | None
    rounded: bool
    of: Side | None
    exempt: tuple[str, ...]

    def rule(self) -> Rule | None:
        """The rule that the flags state, or None if they leave it to the file or the command."""
        is_bounded = bool(self.at_most or self.at_least) or self.max_size is not None
        is_proportional = self.proportional or self.rounded or self.within is not None
        tolerance: dict[str, Any] = {"alpha": self.alpha, "beta": self.beta}
        tolerance = {key: value for key, value in tolerance.items() if value is not None}
        if self.budget and (is_bounded or is_proportional):
            raise InputError(
                "--budget cannot be combined with another rule, since it fixes every group's number; give "
                "those numbers with --at-least and --at-most instead"
            )
        if self.budget:
            numbers = _per_color(self.budget, "--budget", shares=False)
            return self.adjusted(Relaxed(numbers, **tolerance) if tolerance else Exact(numbers))
        if tolerance and not is_proportional:
            raise InputError("--alpha and --beta need --budget or --proportional")
        rules: list[Proportional | Bounds] = []
        if is_proportional:
            rules.append(self._proportional(tolerance))
        if is_bounded:
            at_least = _per_color(self.at_least, "--at-least", shares=True)
            at_most = _per_color(self.at_most, "--at-most", shares=True)
            rules.append(Bounds(at_least, at_most, self.max_size))
        return self.adjusted(rules[0] if len(rules) == 1 else All(rules)) if rules else None

    def adjusts(self) -> bool:
        """Whether there is a flag that changes a proportional rule, and does not state one."""
        return bool(self.exempt) or self.of is not None

    def adjusted(self, rule: Rule) -> Rule:
        """The rule with --exempt and --of applied to its proportional parts."""
        if not self.adjusts():
            return rule
        if not any(isinstance(part, Proportional) for part in parts_of(rule)):
            raise InputError(f"{'--exempt' if self.exempt else '--of'} needs {_PROPORTIONAL}")
        parts = [self._adjusted(part) if isinstance(part, Proportional) else part for part in parts_of(rule)]
        return All(parts) if isinstance(rule, All) else parts[0]

    def _adjusted(self, rule: Proportional) -> Proportional:
        exempt = [*rule.exempt, *self.exempt]
        return Proportional(rule.alpha, rule.beta, exempt, rounded=rule.rounded, of=self.of or rule.of)

    def _proportional(self, tolerance: dict[str, Any]) -> Proportional:
        if self.within is None:
            return Proportional(**tolerance, rounded=self.rounded)
        if tolerance:
            raise InputError("--within sets both --alpha and --beta; give either it or them")
        return Proportional.within(self.within, rounded=self.rounded)


def _per_color(pairs: tuple[str, ...], option: str, shares: bool) -> dict[str, Any]:
    """Whole numbers, and with `shares` also percentages, which stay text."""
    limits: dict[str, Any] = {}
    for pair in pairs:
        color, _, limit = pair.rpartition("=")  # a color may itself be "attribute=value"
        if color in limits:
            raise InputError(f"{option} names the color {brief(color)} twice")
        if color and re.fullmatch(r"\s*[+-]?[0-9]{1,100}\s*", limit):
            limits[color] = int(limit)
        elif color and shares and limit.rstrip().endswith("%"):
            limits[color] = limit
        else:
            share = ", or a share such as COLOR=40%" if shares else ""
            raise InputError(f"{option} takes COLOR=K with a whole number K{share}, not {brief(pair)}")
    return limits
