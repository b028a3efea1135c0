"""The question of a fixed number, with a reach that some vertices just have or just lack."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from fairsuite.checking.reach import least_share
from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.shares import percent_near
from fairsuite.model.choice import FAIREST, Choice, reaches_people
from fairsuite.model.problem import Problem


def choosing(rng: Random, draft: Draft, solution: Sequence[str], near_ties: bool) -> tuple[Draft, list[str]]:
    """The draft with a fixed number, mostly too few for all demands, and a team of that size."""
    n = len(draft.colors)
    size = rng.randint(0, n) if rng.random() < 0.1 else min(n, rng.randint(1, max(1, len(solution) - 1)))
    others = [v for v in draft.colors if v not in solution]
    team = [*rng.sample(solution, len(solution)), *rng.sample(others, len(others))][:size]
    return _with_choice(rng, draft, team, near_ties), team


def neglecting(rng: Random, draft: Draft, near_ties: bool) -> tuple[Draft, list[str]]:
    """As `choosing`, where fairness costs reach: those whom a greedy team misses get a color of their own.

    The draft is one of `ds`, or of `hs` along arcs. The team that is returned has one of the missed in it.
    """
    n = len(draft.colors)
    draft = replace(draft, edges=rng.sample(draft.edges, min(len(draft.edges), n * rng.randint(3, 6) // 4)))
    reaches = {v: {v} for v in draft.colors}
    for u, v in draft.edges:
        reaches[u].add(v)
        if draft.problem == Problem.DS:
            reaches[v].add(u)
    team: list[str] = []
    missed = [*draft.colors]
    for _ in range(rng.randint(1, 1 + n // 4)):
        best = max(reaches, key=lambda v: len(reaches[v].intersection(missed)), default=None)
        if best is None or reaches[best].issuperset(missed):
            break
        team.append(best)
        missed = [v for v in missed if v not in reaches[best]]
    neglected = rng.sample(missed, min(len(missed), rng.randint(1, 3)))
    draft = replace(draft, colors={**draft.colors, **dict.fromkeys(neglected, ("e",))})
    team[-1:] = neglected[:1]
    return _with_choice(rng, draft, team, near_ties), team


def _with_choice(rng: Random, draft: Draft, team: Sequence[str], near_ties: bool) -> Draft:
    choice = Choice(len(team))
    instance = draft.instance()
    graph = instance.graph
    if reaches_people(instance.problem, graph):
        share = least_share(graph, {graph.index[v] for v in team})
        given = Choice(len(team), percent_near(rng, share, 1, near_ties))
        fairest = Choice(len(team), FAIREST)
        choice = rng.choice([choice, given, given, fairest, fairest])
    return replace(draft, choice=choice, costs=None)
