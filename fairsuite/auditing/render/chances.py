"""A lottery in sentences and table cells."""

from collections import Counter
from collections.abc import Hashable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from fairsuite.auditing.render.phrases import best, counted, number, percent
from fairsuite.auditing.render.tables import Table, by_group
from fairsuite.model.choice import FAIREST
from fairsuite.model.rules import Bounds

if TYPE_CHECKING:  # its linear program takes long to import
    from fairsuite.optima.distribution import Distribution

_MOST_LEVELS = 30


def sentences(lottery: "Distribution") -> Iterator[str]:
    result = lottery.result
    if result.solution is None:
        cause = "no solution meets the rule" if result.final else "the search stopped with no solution"
        yield f"There is no lottery: {result.cause or cause}."
        return
    yield from _drawn_from(lottery)
    tally = Counter(chance if chance in (0, 1) else None for chance in lottery.chances.values())
    always = counted(tally[Fraction(1)], "person is", "people are").capitalize()
    yield f"{always} always chosen, {tally[Fraction(0)]} never, and {tally[None]} by chance."
    if lottery.unsettled:
        highest = max(map(lottery.chances.__getitem__, lottery.unsettled))
        yield (
            f"It stopped early, so the chances of {counted(len(lottery.unsettled))} may not be the most "
            f"even. The highest of theirs is {percent(highest)}, and cannot be brought below "
            f"{percent(lottery.bound)}."
        )
    elif tally[None]:
        highest = max(chance for chance in lottery.chances.values() if chance < 1)
        yield f"The highest of those chances is {percent(highest)}; no lottery over such solutions has less."


def _drawn_from(lottery: "Distribution") -> Iterator[str]:
    instance = lottery.instance
    result = lottery.result
    least = number(result.lower_bound or 0)
    each = ""
    doubt = f"That is not proved to be the {best(instance)}: the true optimum may be as low as {least}."
    if instance.choice is not None:
        each = f" of {counted(instance.choice.size)}, each missing {result.missed} of the {result.demands}"
        doubt = f"That is not proved to be the best: the fewest missed may be as low as {least}."
        if instance.choice.reach == FAIREST and not result.lower_bound:
            doubt = "That is not proved to be the best: a fairer reach may be possible, or fewer missed."
    elif result.cost is not None:
        each = f" costing {number(result.cost)}"
    elif instance.minimizes:
        each = f" of {counted(result.size or 0)}"
    kind = "solution" if instance.rule == Bounds() else "fair solution"
    yield f"The lottery draws from {counted(len(lottery.solutions), kind, f'{kind}s')}{each}."
    if not result.final:
        yield doubt


def groups(lottery: "Distribution") -> Table:
    """The lowest, the mean and the highest chance in each group."""
    graph = lottery.instance.graph
    chances: list[list[float]] = [[] for _ in graph.colors]
    for colors, chance in zip(graph.vertex_colors, lottery.chances.values(), strict=True):
        for c in colors:
            chances[c].append(float(chance))
    return by_group(
        lottery.instance,
        {
            "people": [str(len(own)) for own in chances],
            "lowest chance": [percent(min(own)) for own in chances],
            "mean chance": [percent(sum(own), len(own)) for own in chances],
            "highest chance": [percent(max(own)) for own in chances],
        },
    )


def levels(lottery: "Distribution") -> list[tuple[str, list[Hashable]]]:
    """Who has which chance, the highest first. Many different chances go by tenths."""
    many = len(set(lottery.chances.values())) > _MOST_LEVELS
    named: dict[str, list[Hashable]] = {}
    for name, chance in sorted(lottery.chances.items(), key=lambda item: -item[1]):
        label = f"{percent(chance)} ({chance})" if 1 < chance.denominator <= 1000 else percent(chance)
        if many and 0 < chance < 1:
            label = f"{int(chance * 10) * 10}% to {int(chance * 10) * 10 + 10}%"
        named.setdefault(label, []).append(name)
    return [*named.items()]
