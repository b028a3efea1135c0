"""Rules on the edge between yes and no: fitted to a small solution, and then often moved by one."""

from collections.abc import Callable, Collection
from dataclasses import replace
from fractions import Fraction
from random import Random

from fairsuite.checking.witness import verify
from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.problems import fuzzed
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, Rule

HAIR = Fraction(1, 10**20)  # lost in floating point
_MOST_DRAWS = 4
_ALPHAS = [Fraction(text) for text in ("0", "1/3", "1/2", "1/2", "2/3", "3/4", "9/10", "1", "1")]
_BETAS = [*(Fraction(text) for text in ("1", "1", "11/10", "5/4", "4/3", "3/2", "2", "3")), None]


def small_solution(rng: Random, draft: Draft, unwanted: Collection[str] = ()) -> list[str]:
    """An inclusion-minimal solution: vertices leave it while they may, `unwanted` and low degrees first."""
    near: dict[str, list[str]] = {v: [] for v in draft.colors}
    if draft.problem == Problem.HS:
        for name, members in draft.sets_to_hit.items():
            for v in members:
                near[v].append(name)
    else:
        for u, v in draft.edges:
            if u == v or u not in near[v]:
                near[u].append(v)
                near[v].append(u)
    noise = rng.choice([1, 1, 4])
    order = sorted(near, key=lambda v: (v not in unwanted, len(near[v]) + noise * rng.random()))
    return fuzzed(draft.problem).minimal_solution(near, order)


def with_rule_for(solution: Collection[str], draft: Draft, draw: Callable[[], Rule]) -> Draft:
    """The draft with the first of a few drawn rules that the solution meets, or else with the last.

    A rule that is moved by one seldom leaves any solution beside a fixed number or further rules.
    """
    for _ in range(_MOST_DRAWS):
        draft = replace(draft, rule=draw())
        if verify(draft.instance(), solution):
            break
    return draft


def exempting(rng: Random, draft: Draft) -> Draft:
    """The draft with some colors exempt, if its rule is proportional."""
    if not isinstance(draft.rule, Proportional):
        return draft
    exempt = rng.sample(draft.palette, min(len(draft.palette), rng.choice([1, 1, 2])))
    return replace(draft, rule=replace(draft.rule, exempt=tuple(exempt)))


def _nudged(rng: Random, counts: dict[str, int], chance: float) -> dict[str, int]:
    """The counts, perhaps with a vertex taken from a color, given to a color, or moved between two."""
    counts = dict(counts)
    if counts and rng.random() < chance:
        move = rng.choice(["take", "take", "take", "move", "move", "give"])
        used = [c for c in counts if counts[c]]
        if move != "give" and used:
            counts[rng.choice(used)] -= 1
        if move != "take" or not used:
            counts[rng.choice([*counts])] += rng.choice([1, 1, 2])
    return counts


def _exact(rng: Random, draft: Draft, solution: Collection[str], near_ties: bool) -> Rule:
    return Exact(_nudged(rng, draft.counts(solution), 0.7))


def _relaxed(rng: Random, draft: Draft, solution: Collection[str], near_ties: bool) -> Rule:
    counts = draft.counts(solution)
    budget = _nudged(rng, _nudged(rng, counts, 0.95), 0.7)
    ratios = [Fraction(counts[c], k) for c, k in budget.items() if k]
    return Relaxed(budget, *tolerance(rng, ratios, near_ties))


def _bounds(rng: Random, draft: Draft, solution: Collection[str], near_ties: bool) -> Rule:
    counts = draft.counts(solution)
    population = draft.counts(draft.colors)
    floors = rng.choice([0, 0.3, 0.7])
    ceilings = rng.choice([0, 0.5, 1, 1])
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


def _proportional(rng: Random, draft: Draft, solution: Collection[str], near_ties: bool) -> Rule:
    counts = draft.counts(solution)
    population = draft.counts(draft.colors)
    n = len(draft.colors)
    ratios = [Fraction(k * n, population[c] * len(solution)) for c, k in counts.items() if solution]
    return Proportional(*tolerance(rng, ratios, near_ties))


def tolerance(rng: Random, ratios: list[Fraction], near_ties: bool) -> tuple[Fraction, Fraction | None]:
    """Everyday values, or those that the solution's ratios meet with equality or miss by a hair."""
    if rng.random() < 0.6:
        return rng.choice(_ALPHAS), rng.choice(_BETAS)
    one = Fraction(1)
    alpha = min([one, *ratios]) + HAIR * (rng.random() < 0.3 and near_ties)
    beta = max([one, *ratios]) - HAIR * (rng.random() < 0.3 and near_ties)
    return min(alpha, one), max(beta, one)


RULES: dict[str, Callable[[Random, Draft, Collection[str], bool], Rule]] = {
    "exact": _exact,
    "relaxed": _relaxed,
    "bounds": _bounds,
    "proportional": _proportional,
    "plain": lambda *_: Bounds(),
}
