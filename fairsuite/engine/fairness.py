"""The rule as the engine sees it: vertices come in kinds, and only how many of each are taken matters."""

from array import array
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from fairsuite.engine.limits import Limits
from fairsuite.model.arrays import Flags, Ints, ints
from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota, Row

# The table of exchanges between kinds is quadratic.
_MOST_EXCHANGED_KINDS = 64


class Fairness:
    """A kind is a set of colors that the rule restricts; one further, unrestricted color stands for none.

    Where no two restricted colors overlap, kind k is just color k. `capped` are the colors whose upper limit
    can bind, and `names` are the names of the restricted colors.
    """

    def __init__(
        self,
        quota: Quota,
        kind_colors: tuple[tuple[int, ...], ...],
        capped: set[int],
        names: Sequence[str] = (),
    ) -> None:
        self.quota = quota
        self.kind_colors = kind_colors
        self.capped = capped
        self.names = names
        self.limits = Limits(quota, kind_colors)

    def __reduce__(self) -> str | tuple[type["Fairness"], tuple[object, ...]]:
        return (
            "PLAIN" if self is PLAIN else (Fairness, (self.quota, self.kind_colors, self.capped, self.names))
        )

    @cached_property
    def exchanges(self) -> Flags:
        """Entry a·kinds + b: whether trading a vertex of kind b for one of kind a keeps every fair set fair.

        It does if each color that is gained has no upper limit, and each that is lost has no lower one. With
        too many kinds this is empty, and trades stay within a kind.
        """
        quota = self.quota
        if len(self.kind_colors) > _MOST_EXCHANGED_KINDS or len(self.capped) == len(quota.low):
            return Flags()
        needed = {c for c, least in enumerate(quota.low) if least}
        needed.update(row.color for row in quota.rows if row.count_factor > 0)
        kinds = [(self.capped.intersection(k), needed.intersection(k)) for k in self.kind_colors]
        return Flags(gained <= had and lost <= kept for gained, kept in kinds for had, lost in kinds)


PLAIN = Fairness(Quota(2**30, (0,), (2**30,), rows=()), ((0,),), set())


def fairness_of(instance: Instance) -> tuple[Fairness, Ints]:
    """The rule, or PLAIN if it restricts nothing, and each vertex's kind."""
    graph = instance.graph
    whole = Quota.of(instance)
    with_rows = {row.color for row in whole.rows}
    restricted = [
        c
        for c, members in enumerate(graph.population)
        if whole.low[c] or whole.high[c] < members or c in with_rows
    ]
    if not restricted and whole.max_size == graph.n:
        return PLAIN, ints(graph.n)

    renamed = {c: position for position, c in enumerate(restricted)}
    unrestricted = (len(restricted),)
    color_sets = Counter(graph.vertex_colors)
    seen = {
        colors: tuple(renamed[c] for c in colors if c in renamed) or unrestricted for colors in color_sets
    }
    kinds = tuple(sorted(set(seen.values())))
    low = [whole.low[c] for c in restricted]
    high = [whole.high[c] for c in restricted]
    if unrestricted in kinds:
        low.append(0)
        high.append(graph.n)

    color_sets.subtract(graph.vertex_colors[v] for v in instance.forbidden)
    supply = [0] * len(low)
    for colors, members in color_sets.items():
        for c in seen[colors]:
            supply[c] += members
    rows = whole.rows
    if len(restricted) < len(graph.colors):
        rows = tuple(Row(renamed[color], *factors) for color, *factors in rows)
    capped = {c for c, members in enumerate(supply) if high[c] < members}
    capped.update(row.color for row in rows if row.count_factor < 0)
    quota = Quota(whole.max_size, tuple(low), tuple(map(min, high, supply)), rows=rows)

    position = {colors: k for k, colors in enumerate(kinds)}
    kind_of = {colors: position[seen[colors]] for colors in color_sets}
    fairness = Fairness(quota, kinds, capped, [graph.colors[c] for c in restricted])
    return fairness, array("i", map(kind_of.__getitem__, graph.vertex_colors))
