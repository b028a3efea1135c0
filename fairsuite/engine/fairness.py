"""The rule as the engine sees it: vertices come in kinds, and only how many of each are taken matters.

Adding vertices never spoils a cover or a feedback set. So a technique may look for a lean one and leave the
rest to padding: a lean solution is as good as the smallest fair counts that lie above its own.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota

_ANY_SHARE = Fraction(0), Fraction(1)


@dataclass(frozen=True)
class Fairness:
    """A kind is a set of colors that the rule restricts; one further, unrestricted color stands for none.

    Where no two restricted colors overlap, kind k is just color k.
    """

    quota: Quota
    kind_of: Sequence[int]
    kind_colors: tuple[tuple[int, ...], ...]
    kind_sizes: tuple[int, ...]

    @classmethod
    def of(cls, instance: Instance) -> "Fairness":
        graph, whole = instance.graph, Quota.of(instance)
        limits = [*zip(whole.low, whole.high, whole.low_share, whole.high_share, strict=True)]
        restricted = [
            c for c, members in enumerate(graph.population) if limits[c] != (0, members, *_ANY_SHARE)
        ]
        if not restricted and whole.max_size == graph.n:
            return cls.plain(graph.n)
        renamed = {c: position for position, c in enumerate(restricted)}
        color_sets = Counter(graph.vertex_colors)
        seen = {cs: tuple(renamed[c] for c in cs if c in renamed) or (len(renamed),) for cs in color_sets}
        sizes: Counter[tuple[int, ...]] = Counter()
        for colors, members in color_sets.items():
            sizes[seen[colors]] += members
        kinds = tuple(sorted(sizes))
        kept = [limits[c] for c in restricted]
        if unrestricted := sizes.get((len(renamed),), 0):
            kept.append((0, unrestricted, *_ANY_SHARE))
        position = {colors: k for k, colors in enumerate(kinds)}
        kind_of = {colors: position[seen[colors]] for colors in color_sets}
        return cls(
            Quota(whole.max_size, *zip(*kept, strict=True)),
            list(map(kind_of.__getitem__, graph.vertex_colors)),
            kinds,
            tuple(sizes[kind] for kind in kinds),
        )

    @classmethod
    def plain(cls, n: int) -> "Fairness":
        """No rule at all, on n vertices."""
        return cls(Quota(n, (0,), (n,), (Fraction(0),), (Fraction(1),)), [0] * n, ((0,),), (n,))

    @property
    def color_count(self) -> int:
        return len(self.quota.low)

    @property
    def is_plain(self) -> bool:
        """Whether the rule restricts nothing."""
        n = len(self.kind_of)
        return self.quota == Quota(n, (0,), (n,), (Fraction(0),), (Fraction(1),))

    @cached_property
    def disjoint(self) -> bool:
        return all(len(colors) == 1 for colors in self.kind_colors)

    def color_counts(self, kind_counts: Sequence[int]) -> list[int]:
        counts = [0] * self.color_count
        for colors, number in zip(self.kind_colors, kind_counts, strict=True):
            for c in colors:
                counts[c] += number
        return counts

    def least_size(self, start: int, kind_counts: Sequence[int] | None = None) -> int:
        """A size from `start` on, below which no fair set has these counts or more; max_size + 1 for none.

        For a fixed size the rule is a box of integers, and rounding often empties the box. With disjoint
        colors, a fair set of the returned size exists.
        """
        quota = self.quota
        have = [0] * self.color_count if kind_counts is None else self.color_counts(kind_counts)
        size = max(start, 0 if kind_counts is None else sum(kind_counts))
        while size <= quota.max_size:
            low, high = quota.box(size)
            need = list(map(max, low, have))
            # The lower limits only grow with the size, so each of these jumps skips no fair size.
            least = sum(need) if self.disjoint else max(need, default=0)
            for count, most, cap, share in zip(need, high, quota.high, quota.high_share, strict=True):
                if count > cap:
                    return quota.max_size + 1
                if count > most:
                    least = max(least, -(-count * share.denominator // share.numerator))
            if least <= size <= sum(high):
                return size
            size = max(size + 1, least)
        return quota.max_size + 1

    def padded(self, kind_counts: Sequence[int], size: int, step: Callable[[], None]) -> list[int] | None:
        """Fair counts per kind of exactly this size, none below `kind_counts`, if there are any.

        With overlapping colors that is a hard problem, and the search for it calls `step` at each node.
        """
        low, high = self.quota.box(size)
        if not self.disjoint:
            return self._search_padding(list(kind_counts), size - sum(kind_counts), low, high, step)
        counts = list(map(max, low, kind_counts))
        missing = size - sum(counts)
        if missing < 0 or size > sum(high) or any(map(int.__gt__, counts, high)):
            return None
        for k, most in enumerate(high):
            more = min(missing, most - counts[k])
            counts[k] += more
            missing -= more
        return counts

    def _search_padding(
        self, counts: list[int], missing: int, low: list[int], high: list[int], step: Callable[[], None]
    ) -> list[int] | None:
        pending = [(0, counts, missing)]
        while pending:
            step()
            first, counts, missing = pending.pop()
            have = self.color_counts(counts)
            reach = self.color_counts([*counts[:first], *self.kind_sizes[first:]])
            if any(
                not a <= min(k + missing, r) or k > b
                for a, k, r, b in zip(low, have, reach, high, strict=True)
            ):
                continue
            if missing == 0:
                return counts
            if sum(self.kind_sizes[first:]) - sum(counts[first:]) >= missing:
                for more in range(min(missing, self.kind_sizes[first] - counts[first]) + 1):
                    grown = [*counts[:first], counts[first] + more, *counts[first + 1 :]]
                    pending.append((first + 1, grown, missing - more))
        return None
