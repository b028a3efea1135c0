"""A lottery in sentences and table cells."""

from collections import Counter
from collections.abc import Hashable, Iterator
from fractions import Fraction

from fairsuite.auditing.render.phrases import best, counted, number, percent
from fairsuite.optima.distribution import Distribution

_MOST_LEVELS = 30


def sentences(lottery: Distribution) -> Iterator[str]:
    instance, result = lottery.instance, lottery.result
    if result.solution is None:
        yield "There is no lottery: no fair solution " + ("exists." if result.final else "was found in time.")
        return
    each = ""
    if instance.minimizes:
        each = (
            f" of {counted(result.size or 0)}" if result.cost is None else f" costing {number(result.cost)}"
        )
    yield (
        f"The lottery draws from {counted(len(lottery.solutions), 'fair solution', 'fair solutions')}{each}."
    )
    if not result.final:
        least = number(result.lower_bound or 0)
        yield f"That is not proved to be the {best(instance)}: the true optimum may be as low as {least}."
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
        yield f"No lottery can make the highest of those chances less than its {percent(highest)}."


def levels(lottery: Distribution) -> list[tuple[str, list[Hashable]]]:
    """Who has which chance, the highest first. Many different chances go by tenths."""
    many = len(set(lottery.chances.values())) > _MOST_LEVELS
    named: dict[str, list[Hashable]] = {}
    for name, chance in sorted(lottery.chances.items(), key=lambda item: -item[1]):
        label = f"{percent(chance)} ({chance})" if 1 < chance.denominator <= 1000 else percent(chance)
        if many and 0 < chance < 1:
            label = f"{int(chance * 10) * 10}% to {int(chance * 10) * 10 + 10}%"
        named.setdefault(label, []).append(name)
    return [*named.items()]
