"""Colors, costs and pins for a graph, drawn with a solution in mind."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from random import Random

from fairsuite.differential.generators.drafts import Draft
from fairsuite.model.costs import MAX_TOTAL_WEIGHT, Cost

# Sums of costs this large differ by less than a solver's relative tolerance.
_HUGE = 10**10


def colored(rng: Random, draft: Draft, solution: Collection[str], overlap: bool) -> Draft:
    palette = "abcd"[: rng.choice([1, 2, 2, 2, 3, 3, 4])]
    vertices = [*draft.colors]
    style = rng.choice(["even", "even", "tiny", "by degree", "marking", "marking"])
    n = len(vertices)
    if style == "by degree":
        degrees = _degrees(draft)
        order = sorted(vertices, key=lambda v: degrees[v] + 2 * rng.random())
        first = [palette[order.index(v) * len(palette) // n] for v in vertices]
    elif style == "marking":
        # The solution avoids the color a, so its counts leave few others. A solver that loses some
        # solutions is caught only where none is left.
        avoiding = rng.choice([0.5, 0.7, 1])
        others = palette[1:] or "b"
        first = [
            "a" if v not in solution and rng.random() < avoiding else rng.choice(others) for v in vertices
        ]
    else:
        weights = [max(n, 1) if style == "tiny" and c == "a" else 1 for c in palette]
        first = rng.choices(palette, weights, k=n)
    extra = rng.choice([0, 0, 0.2, 0.5]) if overlap else 0
    added = palette[1:] if style == "marking" else palette
    colors = {
        v: tuple(sorted({own, *(c for c in added if rng.random() < extra)}))
        for v, own in zip(vertices, first, strict=True)
    }
    return replace(draft, colors=colors)


def priced(rng: Random, draft: Draft, solution: Collection[str], near_ties: bool) -> Draft:
    """Costs with ties and zeros, and often such that the cheapest solution is not a smallest."""
    degrees = _degrees(draft)

    def cost(style: str, v: str) -> Cost:
        match style:
            case "few":
                return rng.choice([0, 1, 1, 1, 2, 3])
            case "by degree":
                return degrees[v] + rng.randint(0, 1)
            case "against":
                return rng.randint(1, 3) * (3 if v in solution else 1)
            case "quarters":
                return Fraction(rng.randint(0, 20), 4)
            case "salaries":
                return rng.randint(9_000, 12_000)
            case "tenths":
                return Fraction(rng.randint(1, 7), 10)
            case "huge":
                return abs(rng.choice([0, 1, 1, 1, 2]) * _HUGE + rng.randint(-3, 3))
        return rng.randint(1, 100)

    styles = ["few", "few", "by degree", "against", "quarters", "salaries", "wide"]
    style = rng.choice([*styles, "tenths", "huge"] if near_ties else styles)
    return replace(draft, costs={v: cost(style, v) for v in draft.colors})


def spread(rng: Random, draft: Draft) -> Draft:
    """Costs of 1 to 9 beside a few that are up to 15 orders of magnitude greater, within the stated limit.

    A dear vertex is often required, so that no solution gets around it.
    """
    costs = {v: rng.randint(1, 9) for v in draft.colors}
    dear = rng.sample([*costs], min(len(costs), rng.choice([1, 1, 2, 3, 15])))
    room = MAX_TOTAL_WEIGHT - sum(costs.values())
    for v in dear:
        extra = min(room * 9 // 10, rng.randint(1, 9) * 10 ** rng.choice([12, 14, 14, rng.randint(1, 14)]))
        costs[v] += extra
        room -= extra
    is_required = bool(draft.pins) and rng.random() < 0.5
    return replace(draft, costs=costs, pins={**draft.pins, **dict.fromkeys(dear[:is_required], True)})


def pinned(rng: Random, draft: Draft, solution: Collection[str]) -> Draft:
    """Mostly pins that the solution obeys, since a few careless ones leave no solution at all."""
    chance = rng.choice([0.1, 0.2, 0.4])
    careless = rng.choice([0, 0, 0.3])
    pins = {v: (v in solution) != (rng.random() < careless) for v in draft.colors if rng.random() < chance}
    return replace(draft, pins=pins)


def _degrees(draft: Draft) -> Counter[str]:
    return Counter(v for members in draft.links for v in members)
