"""Rules on the edge between yes and no: fitted to a small solution, and then often moved by one."""

from collections.abc import Callable, Collection
from fractions import Fraction
from random import Random

from fairsuite.differential.drafts import Draft
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, Rule

_HAIR = Fraction(1, 10**20)  # lost in floating point
_ALPHAS = [Fraction(text) for text in ("0", "1/3", "1/2", "1/2", "2/3", "3/4", "9/10", "1", "1")]
_BETAS = [*(Fraction(text) for text in ("1", "1", "11/10", "5/4", "4/3", "3/2", "2", "3")), None]


def small_solution(rng: Random, draft: Draft) -> list[str]:
    """An inclusion-minimal solution: vertices are kept, low degrees first, while they may be."""
    near: dict[str, list[str]] = {v: [] for v in draft.colors}
    for u, v in draft.edges:
        near[u].append(v)
        near[v].append(u)
    noise = rng.choice([1, 1, 4])
    tree_of: dict[str, str] = {}
    for v in sorted(near, key=lambda v: len(near[v]) + noise * rng.random()):
        touched = [tree_of[u] for u in near[v] if u in tree_of]
        blocked = bool(touched) if draft.problem == "vc" else len(set(touched)) < len(touched)
        if not blocked and v not in near[v]:
            tree_of = {u: v if tree in touched else tree for u, tree in tree_of.items()} | {v: v}
    return [v for v in near if v not in tree_of]


def _nudged(rng: Random, counts: dict[str, int], chance: float) -> dict[str, int]:
    """Perhaps with one taken from a color, given to a color, or moved between two."""
    counts = dict(counts)
    if counts and rng.random() < chance:
        move, used = (
            rng.choice(["take", "take", "take", "move", "move", "give"]),
            [c for c in counts if counts[c]],
        )
        if move != "give" and used:
            counts[rng.choice(used)] -= 1
        if move != "take" or not used:
            counts[rng.choice([*counts])] += rng.choice([1, 1, 2])
    return counts


def _exact(rng: Random, draft: Draft, solution: Collection[str]) -> Rule:
    return Exact(_nudged(rng, draft.counts(solution), 0.7))


def _relaxed(rng: Random, draft: Draft, solution: Collection[str]) -> Rule:
    counts = draft.counts(solution)
    budget = _nudged(rng, _nudged(rng, counts, 0.95), 0.7)
    return Relaxed(budget, *_tolerance(rng, [Fraction(counts[c], k) for c, k in budget.items() if k]))


def _bounds(rng: Random, draft: Draft, solution: Collection[str]) -> Rule:
    counts, population = draft.counts(solution), draft.counts(draft.colors)
    floors, ceilings = rng.choice([0, 0.3, 0.7]), rng.choice([0, 0.5, 1, 1])
    at_least = {
        c: rng.choice([k, k + 1, rng.randint(0, population[c])])
        for c, k in counts.items()
        if rng.random() < floors
    }
    at_most = {
        c: max(k, at_least.get(c, 0) - (rng.random() < 0.05))
        for c, k in _nudged(rng, counts, 0.8).items()
        if rng.random() < ceilings
    }
    max_size = max(0, len(solution) + rng.choice([-1, -1, 0, 0, 1])) if rng.random() < 0.3 else None
    return Bounds(at_least, at_most, max_size)


def _proportional(rng: Random, draft: Draft, solution: Collection[str]) -> Rule:
    counts, population, n = draft.counts(solution), draft.counts(draft.colors), len(draft.colors)
    ratios = [Fraction(k * n, population[c] * len(solution)) for c, k in counts.items() if solution]
    return Proportional(*_tolerance(rng, ratios))


def _tolerance(rng: Random, ratios: list[Fraction]) -> tuple[Fraction, Fraction | None]:
    """Everyday values, or those that the solution's ratios meet with equality or miss by a hair."""
    if rng.random() < 0.6:
        return rng.choice(_ALPHAS), rng.choice(_BETAS)
    one = Fraction(1)
    alpha = min([one, *ratios]) + _HAIR * (rng.random() < 0.3)
    beta = max([one, *ratios]) - _HAIR * (rng.random() < 0.3)
    return min(alpha, one), max(beta, one)


RULES: dict[str, Callable[[Random, Draft, Collection[str]], Rule]] = {
    "exact": _exact,
    "relaxed": _relaxed,
    "bounds": _bounds,
    "proportional": _proportional,
}
