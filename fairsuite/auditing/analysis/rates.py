"""Each group's rates of being chosen and spared, and the ratios that the four-fifths rule asks about."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from fairsuite.auditing.analysis.variants import exempt_groups
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result

FOUR_FIFTHS = Fraction(4, 5)


@dataclass(frozen=True)
class Rates:
    """`chosen` has the part of each group that is in a solution.

    A ratio is the lowest rate over the highest, among the groups that the rule does not make `exempt`. It is
    None if there are not two such groups, or if the highest rate is 0.
    """

    chosen: Mapping[str, Fraction]
    exempt: frozenset[str]

    @classmethod
    def of(cls, instance: Instance, result: Result) -> "Rates":
        """The rates in a result that has a solution."""
        assert result.counts is not None
        groups = zip(instance.graph.colors, instance.graph.population, strict=True)
        chosen = {name: Fraction(result.counts[name], members) for name, members in groups}
        return cls(chosen, frozenset(exempt_groups(instance.rule)))

    @property
    def spared(self) -> dict[str, Fraction]:
        """The part of each group that is not chosen."""
        return {group: 1 - rate for group, rate in self.chosen.items()}

    @property
    def chosen_ratio(self) -> Fraction | None:
        """The lowest rate of being chosen over the highest."""
        return self._ratio(self.chosen)

    @property
    def spared_ratio(self) -> Fraction | None:
        """The lowest rate of being spared over the highest."""
        return self._ratio(self.spared)

    def _ratio(self, rates: Mapping[str, Fraction]) -> Fraction | None:
        compared = [rate for group, rate in rates.items() if group not in self.exempt]
        return min(compared) / max(compared) if len(compared) > 1 and max(compared) else None
