"""The question of a fixed number, with a reach that some vertices just have or just lack."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from fairsuite.checking.reach import least_share
from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.shares import percent_near
from fairsuite.model.choice import FAIREST, Choice, reaches_people


def choosing(rng: Random, draft: Draft, solution: Sequence[str], near_ties: bool) -> tuple[Draft, list[str]]:
    """With a fixed number, mostly too few to meet every demand, and that many vertices to fit a rule to."""
    n = len(draft.colors)
    size = rng.randint(0, n) if rng.random() < 0.2 else min(n, rng.randint(1, max(1, len(solution))))
    others = [v for v in draft.colors if v not in solution]
    chosen = [*rng.sample(solution, len(solution)), *rng.sample(others, len(others))][:size]
    choice = Choice(size)
    instance = draft.instance()
    graph = instance.graph
    if reaches_people(instance.problem, graph):
        share = least_share(graph, {graph.index[v] for v in chosen})
        choice = rng.choice(
            [choice, Choice(size, FAIREST), Choice(size, percent_near(rng, share, 1, near_ties))]
        )
    return replace(draft, choice=choice, costs=None), chosen
