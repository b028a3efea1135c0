"""Why a rule has no solution, or only worse ones than the plain problem."""

import math
from fractions import Fraction

from fairsuite.auditing.analysis import variants
from fairsuite.auditing.analysis.findings import Explanation, Span
from fairsuite.auditing.analysis.nearest_rule import nearest_at_no_price, nearest_that_works
from fairsuite.auditing.analysis.pool import SolutionPool
from fairsuite.auditing.analysis.questions import Question
from fairsuite.model.instance import Instance
from fairsuite.optima.solution import Solution

# A group is tiny if it has at most this part of the population.
TINY = Fraction(5, 100)

# Each step only raises a bound that already holds, so stopping early is safe.
_ROUNDING_STEPS = 50


def explain(pool: SolutionPool, instance: Instance, fair: Question) -> Explanation:
    """Explain a rule whose bound is above the best plain solution. `instance` is the caller's."""
    graph = instance.graph
    plain_bound, plain = pool.known(pool.plain)
    fair_bound, _ = pool.known(fair)
    assert plain is not None

    def without(groups: list[int]) -> Span:
        return Span.of(instance, *pool.best(fair.only(set(fair.groups).difference(groups))))

    rounding = _rounding(fair, int(plain_bound), plain) if instance.costs is None else {}
    # Groups are dropped in this order, so the likely causes come last and stay.
    order = sorted(fair.groups, key=lambda c: (rounding.get(c, 0), -graph.population[c]))
    groups, minimal = _conflict(pool, fair, order, fair_bound - 1)
    nearest = None
    if fair_bound == math.inf and not variants.moves_with_size(fair.instance):
        nearest = nearest_that_works(pool, instance, fair)
    elif plain_bound == plain.value:
        nearest = nearest_at_no_price(pool, instance, fair, plain)
    return Explanation(
        groups=tuple(graph.colors[c] for c in sorted(groups)),
        minimal=minimal,
        size_without=None if fair_bound == math.inf else without(groups),
        rounding={graph.colors[c]: rounding[c] for c in reversed(order) if c in rounding},
        nearest=nearest,
        # Freeing one group can only help if that group is part of every cause, and so of this one.
        tiny={graph.colors[c]: without([c]) for c in groups if graph.population[c] <= TINY * graph.n},
    )


def _conflict(pool: SolutionPool, fair: Question, groups: list[int], cutoff: float) -> tuple[list[int], bool]:
    """Groups whose limits leave no solution within `cutoff`, as those of all `groups` do.

    Groups are dropped in blocks, and a block that cannot go is halved. A group that is needed once is
    needed to the end, since fewer limits allow more.
    """
    kept = groups
    minimal = True
    blocks = [groups] if groups else []
    while blocks:
        block = blocks.pop()
        rest = sorted(set(kept) - set(block))
        answer = pool.find(fair.only(rest), cutoff)
        if answer == "none":
            kept = rest
        elif len(block) > 1:
            blocks += [block[len(block) // 2 :], block[: len(block) // 2]]
        elif answer == "unknown":
            minimal = False
    return kept, minimal


def _rounding(fair: Question, least_size: int, plain: Solution) -> dict[int, int]:
    """The size that each group forces because no whole number is within its limits at any smaller one."""
    graph = fair.instance.graph
    forced: dict[int, int] = {}
    for part in variants.proportional_parts(fair.instance.rule):
        if part.rounded or part.of == "rest" or part.beta is None:
            continue
        for c in (c for c in fair.groups if graph.colors[c] not in part.exempt):
            share = Fraction(graph.population[c], graph.n)
            size = least_size
            for _ in range(_ROUNDING_STEPS):
                if (least := math.ceil(part.alpha * share * size)) <= part.beta * share * size:
                    break
                size = math.ceil(least / (part.beta * share))
            if size > forced.get(c, plain.size):
                forced[c] = size
    return forced
