"""Large instances with thousands of small groups, on which solvers are held to their time limits."""

from dataclasses import replace
from random import Random

from fairsuite.differential.generators import attributes
from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.scope import Scope
from fairsuite.model.choice import DEMANDS, FAIREST, Choice
from fairsuite.model.problem import Problem
from fairsuite.model.rules import SIDES, Bounds, Exact, Proportional, Relaxed, Rule

# Work that grows with vertices times groups takes seconds only at the last two.
_SIZES = (3_000, 3_000, 20_000, 60_000)


def households(rng: Random, scope: Scope, problem: str, kind: str) -> Draft:
    """A sparse random graph whose colors are groups of one to four vertices."""
    n = rng.choice(_SIZES)
    members = rng.choice([1, 2, 4, 4])
    names = [*map(str, range(n))]
    colors = {name: (f"h{v // members}",) for v, name in enumerate(names)}
    m = n * rng.choice([1, 2])
    edges = [(u, v) for u, v in zip(rng.choices(names, k=m), rng.choices(names, k=m), strict=True) if u != v]
    draft = Draft(colors, edges, problem, Bounds())
    if problem == Problem.HS:
        draft = draft.with_sets([(*edge, *rng.choices(names, k=rng.randint(0, 2))) for edge in edges])
    draft = replace(draft, rule=_rule(rng, draft, kind, scope.shares and rng.random() < 0.5))
    if scope.choose and problem in DEMANDS and rng.random() < 0.3:
        size = n // rng.choice([2, 4, 20])
        is_fairest = problem == Problem.DS and rng.random() < 0.5
        draft = replace(draft, choice=Choice(size, FAIREST) if is_fairest else Choice(size))
    elif scope.costs and rng.random() < 0.6:
        salaries = {v: rng.randint(3_000_000, 20_000_000) for v in names}
        draft = replace(draft, costs=salaries) if rng.random() < 0.6 else attributes.spread(rng, draft)
    if scope.pins and rng.random() < 0.3:
        draft = replace(draft, pins=dict.fromkeys(rng.sample(names, n // 100), True))
    return draft


def _rule(rng: Random, draft: Draft, kind: str, has_shares: bool) -> Rule:
    """Everyone together meets each rule that minimizes."""
    if kind == "plain":
        return Bounds()
    if kind == "bounds":
        at_most = dict.fromkeys(draft.palette, "1%") if has_shares else {}
        return Bounds(dict.fromkeys(draft.palette, 1), at_most)
    if kind == "proportional":
        alpha, beta = rng.choice([("1/2", "2"), ("4/5", "6/5")])
        return Proportional(alpha, beta, rounded=has_shares, of=rng.choice(SIDES) if has_shares else "chosen")
    budget = draft.counts([v for v in draft.colors if rng.random() < 0.9])
    return Exact(budget) if kind == "exact" else Relaxed(budget, "1/2", 2)
