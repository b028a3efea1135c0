"""The cheapest way to make a solution fair by adding vertices."""

from array import array
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from fairsuite.engine import vectors
from fairsuite.engine.core import Padding
from fairsuite.model.arrays import Flags, Longs, flags, ints, longs

if TYPE_CHECKING:
    from fairsuite.engine.search import Search


class Padded(NamedTuple):
    """Fair counts of each kind, or None. If `is_proved`, no others are cheaper and within the ceiling."""

    counts: Longs | None
    is_proved: bool = True
    work: int = 0


def cheapest_padding(search: "Search", chosen: Flags, most_work: int) -> Padded:
    """With disjoint colors and no costs there is a formula. Otherwise it is a small integer program."""
    core, ceiling = search.core, search.ceiling
    limits, counts = core.fairness.limits, core.counts(chosen)
    have, weight = limits.by_color(counts), core.offset + vectors.weight_of(core.weights, chosen)
    if weight > ceiling:
        return Padded(None)
    if limits.allows(have):
        return Padded(counts)
    first, last = search.sizes.open_range(ceiling)
    if (size := limits.least_size(have, first)) > last:
        return Padded(None)
    if core.is_unit and limits.disjoint:
        return Padded(_at_size(counts, *limits.box(size, size)))
    # Without costs the counts alone decide, and the ceiling only falls.
    key = counts.tobytes() if core.is_unit else bytes(chosen)
    if key in search.padded_before:
        return Padded(None)
    if most_work == 0:
        return Padded(None, is_proved=False)
    padded = _by_program(search, chosen, counts, weight, most_work)
    # Only a failure is kept: another thread must not take a success for offered before it is.
    if padded.is_proved and padded.counts is None:
        search.padded_before.add(key)
    return padded


def _at_size(counts: Longs, low: list[int], high: list[int]) -> Longs:
    fair = array("q", map(max, low, counts))
    missing = low[-1] - sum(fair)
    for kind, count in enumerate(fair):
        fair[kind] = min(high[kind], count + missing)
        missing -= fair[kind] - count
    return fair


def _by_program(search: "Search", chosen: Flags, counts: Longs, weight: int, most_work: int) -> Padded:
    from fairsuite.engine.lp.node import SimplexLp
    from fairsuite.engine.lp.tree import Tree

    parameters = search.parameters
    core = search.core
    unused = Flags(map(int.__gt__, core.choosable, chosen))
    nothing: dict[str, Any] = {
        "start": ints(1),
        "near": ints(0),
        "marks": flags(0),
        "weights": longs(0),
        "kinds": ints(0),
    }
    rest = replace(
        core, **nothing, taken=counts, offset=weight, padding=Padding(*vectors.padding_with(core, unused))
    )
    inner, work = search.restricted(rest), 0
    for spent in Tree(inner, SimplexLp(inner, 0), "padding").steps():
        work += spent
        if work > most_work or inner.is_over:
            break
    return Padded(
        inner.best_counts,
        inner.is_settled,
        work + parameters.padding_setup_work + parameters.padding_vertex_work * core.n,
    )
