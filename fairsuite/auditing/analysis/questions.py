"""The rules that an audit asks about, each with the model's translation, by which they are compared."""

from collections.abc import Collection
from dataclasses import dataclass
from operator import ge, le

from fairsuite.auditing.analysis import variants
from fairsuite.checking.witness import allowed_range, allowed_size
from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota, Row
from fairsuite.model.rules import Bounds, Rule
from fairsuite.optima.optimal_set import with_color_of_all
from fairsuite.optima.solution import Solution


@dataclass(frozen=True)
class Question:
    """What is the best solution of `instance`? Under `Bounds`, `size` can fix the number of vertices."""

    instance: Instance
    quota: Quota
    size: int | None = None

    @classmethod
    def of(cls, instance: Instance, rule: Rule, size: int | None = None) -> "Question":
        """The question under another rule, which must be one that minimizes."""
        instance = instance.replace(rule=rule)
        return cls(instance, Quota.of(instance), size)

    @classmethod
    def about(cls, instance: Instance) -> "Question":
        """The instance's own rule. A budget, which only decides, becomes the bounds that it sets."""
        if instance.rule.minimizes:
            return cls.of(instance, instance.rule)
        ranges = {name: allowed_range(instance, c, 0) for c, name in enumerate(instance.graph.colors)}
        at_least = {name: least for name, (least, _) in ranges.items()}
        at_most = {name: most for name, (_, most) in ranges.items() if most is not None}
        return cls.of(instance, Bounds(at_least, at_most, allowed_size(instance)))

    @property
    def groups(self) -> list[int]:
        """The groups that have a limit."""
        quota = self.quota
        return [
            c
            for c, members in enumerate(self.instance.graph.population)
            if quota.low[c] or quota.high[c] < members or quota.rows_of[c]
        ]

    def only(self, groups: Collection[int]) -> "Question":
        """The question without the limits of all other groups. A limit on the size stays."""
        colors = self.instance.graph.colors
        kept = {colors[c] for c in groups}
        return self.of(self.instance, variants.limiting_only(self.instance.rule, kept, set(colors) - kept))

    def allows(self, solution: Solution) -> bool:
        return self.size in (None, solution.size) and self.quota.allows(solution.size, solution.counts)

    def implies(self, other: "Question") -> bool:
        """True only if whatever this question allows, the other does."""
        mine = self.quota
        theirs = other.quota
        n = self.instance.graph.n
        return (
            other.size in (None, self.size)
            and mine.max_size <= theirs.max_size
            and all(map(ge, mine.low, theirs.low))
            and all(map(le, mine.high, theirs.high))
            and all(any(_is_as_strict(own, row, n) for own in mine.rows_of[row.color]) for row in theirs.rows)
        )

    def for_solver(self, cutoff: float) -> Instance:
        """An instance that has at least all answers with a value of at most `cutoff`."""
        instance = self.instance
        rule = instance.rule
        if self.quota.rows or not isinstance(rule, Bounds):
            return instance
        if self.size is not None:
            graph = with_color_of_all(instance.graph)
            at_least = {**rule.at_least, graph.colors[-1]: self.size}
            return instance.replace(graph=graph, rule=Bounds(at_least, rule.at_most, self.size))
        if instance.costs is None and cutoff < self.quota.max_size:
            return instance.replace(rule=Bounds(rule.at_least, rule.at_most, int(cutoff)))
        return instance


def _is_as_strict(row: Row, other: Row, n: int) -> bool:
    """True only if every count that `row` allows at a size up to n, `other` allows too.

    Each row is a line, so the two ends tell. In whole numbers "≥ least" is also "> least - 1", and it is in
    that form that the lines of rounded rules compare.
    """
    return row.count_factor * other.count_factor > 0 and any(
        all(
            abs(other.count_factor) * (row.least - below - row.size_factor * size)
            >= abs(row.count_factor) * (other.least - below - other.size_factor * size)
            for size in (0, n)
        )
        for below in (0, 1)
    )
