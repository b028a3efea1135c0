"""The rules that an audit asks about, each with the model's translation, by which they are compared."""

from collections.abc import Collection
from dataclasses import dataclass
from operator import ge, le

from fairsuite.checking.witness import allowed_range, allowed_size
from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota
from fairsuite.model.rules import Bounds, Proportional
from fairsuite.optima.optimal_set import with_color_of_all
from fairsuite.optima.solution import Solution


@dataclass(frozen=True)
class Question:
    """What is the best solution under `rule`? With `Bounds`, `size` can ask for exactly so many vertices."""

    instance: Instance
    rule: Bounds | Proportional
    quota: Quota
    size: int | None = None

    @classmethod
    def of(cls, instance: Instance, rule: Bounds | Proportional, size: int | None = None) -> "Question":
        instance = instance.replace(rule=rule)
        return cls(instance, rule, Quota.of(instance), size)

    @classmethod
    def about(cls, instance: Instance) -> "Question":
        """The instance's own rule. A budget, which only decides, becomes the bounds that it sets."""
        if isinstance(instance.rule, Bounds | Proportional):
            return cls.of(instance, instance.rule)
        ranges = {name: allowed_range(instance, c, 0) for c, name in enumerate(instance.graph.colors)}
        at_least = {name: least for name, (least, _) in ranges.items()}
        at_most = {name: most for name, (_, most) in ranges.items() if most is not None}
        return cls.of(instance, Bounds(at_least, at_most, allowed_size(instance)))

    @property
    def groups(self) -> list[int]:
        """Those that have a limit."""
        quota = self.quota
        return [
            c
            for c, members in enumerate(self.instance.graph.population)
            if quota.low[c] or quota.high[c] < members or quota.low_share[c] or quota.high_share[c] < 1
        ]

    def only(self, groups: Collection[int]) -> "Question":
        """Without the limits of all other groups. A limit on the size stays."""
        rule, colors = self.rule, self.instance.graph.colors
        kept = {colors[c] for c in groups}
        if isinstance(rule, Proportional):
            exempt = {*rule.exempt, *(set(colors) - kept)}
            return self.of(self.instance, Proportional(rule.alpha, rule.beta, exempt))
        at_least, at_most = ({c: k[c] for c in k if c in kept} for k in (rule.at_least, rule.at_most))
        return self.of(self.instance, Bounds(at_least, at_most, rule.max_size))

    def allows(self, solution: Solution) -> bool:
        return self.size in (None, solution.size) and self.quota.allows(solution.size, solution.counts)

    def implies(self, other: "Question") -> bool:
        """True only if whatever this question allows, the other does."""
        mine, theirs = self.quota, other.quota
        return (
            other.size in (None, self.size)
            and mine.max_size <= theirs.max_size
            and all(map(ge, mine.low + mine.low_share, theirs.low + theirs.low_share))
            and all(map(le, mine.high + mine.high_share, theirs.high + theirs.high_share))
        )

    def for_solver(self, cutoff: float) -> Instance:
        """An instance that has at least all answers with a value of at most `cutoff`."""
        instance, rule = self.instance, self.rule
        if isinstance(rule, Proportional):
            return instance
        if self.size is not None:
            graph = with_color_of_all(instance.graph)
            at_least = {**rule.at_least, graph.colors[-1]: self.size}
            return instance.replace(graph=graph, rule=Bounds(at_least, rule.at_most, self.size))
        if instance.costs is None and cutoff < self.quota.max_size:
            return instance.replace(rule=Bounds(rule.at_least, rule.at_most, int(cutoff)))
        return instance
