"""Small random changes to an instance, for steering a campaign and for shrinking.

None brings in a loop, a vertex of several colors, a cost, a pin or shares where the instance has none.
"""

from dataclasses import replace
from random import Random

from fairsuite.differential.generators.choices import choosing
from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.gadgets import GADGETS
from fairsuite.differential.generators.rule_edits import has_shares
from fairsuite.differential.generators.rules import RULES, small_solution
from fairsuite.differential.generators.shares import with_shares
from fairsuite.model.rules import Proportional, parts_of


def varied(rng: Random, draft: Draft) -> Draft:
    """The draft with an edge or a set's member moved, or with one vertex's colors or cost from another."""
    vertices = [*draft.colors]
    edges = [*draft.edges]
    if len(vertices) < 2:
        return draft
    u, v = rng.sample(vertices, 2)
    choice = rng.random()
    if choice < 0.25 and draft.colors[u] != draft.colors[v]:
        return replace(draft, colors={**draft.colors, u: draft.colors[v]})
    if choice > 0.8 and draft.costs is not None:
        return replace(draft, costs={**draft.costs, u: draft.costs[v]})
    if draft.sets:
        name = rng.choice([*draft.sets])
        others = rng.sample(draft.sets[name], len(draft.sets[name]))[1:]
        return replace(draft, sets={**draft.sets, name: tuple(dict.fromkeys([*others, u]))})
    if edges:
        end = rng.choice(edges.pop(rng.randrange(len(edges))))
        edges.append((end, u if end != u else v))
    return replace(draft, edges=edges)


def grown(rng: Random, draft: Draft, most_vertices: int) -> Draft:
    """The draft with a gadget of the classical rules if there is room, or else with another edge or set."""
    names = [*draft.colors]
    if (n := len(names)) < 2:
        return draft
    if draft.sets is not None:
        return draft.with_sets([*draft.sets.values(), rng.choices(names, k=rng.randint(2, 4))])
    if n >= most_vertices or rng.random() < 0.5:
        u, v = rng.sample(names, 2)
        return replace(draft, edges=[*draft.edges, (u, v)])
    number = {name: v for v, name in enumerate(names)}
    plain = [(number[u], number[v]) for u, v in draft.edges if u != v]
    edges, size = rng.choice([*GADGETS.values()])(rng, plain, n, most_vertices - n)
    unused = (name for name in map(str, range(2 * size)) if name not in number)
    models = {next(unused): rng.choice(names) for _ in range(n, size)}
    names += models
    return replace(
        draft,
        colors={v: draft.colors[models.get(v, v)] for v in names},
        edges=[*((names[u], names[v]) for u, v in edges), *((u, v) for u, v in draft.edges if u == v)],
        costs=None if draft.costs is None else {v: draft.costs[models.get(v, v)] for v in names},
    )


def refitted(rng: Random, draft: Draft, kind: str, near_ties: bool) -> tuple[Draft, list[str]]:
    """The draft with a new rule of this kind, and the solution that the rule was made near."""
    solution = small_solution(rng, draft, [v for v, is_required in draft.pins.items() if not is_required])
    solution += [v for v, is_required in draft.pins.items() if is_required and v not in solution]
    if draft.choice is not None:
        draft, solution = choosing(rng, draft, solution, near_ties)
    old = parts_of(draft.rule)
    rule = RULES[kind](rng, draft, solution, near_ties)
    if isinstance(rule, Proportional) and isinstance(old[0], Proportional):
        rule = replace(rule, exempt=old[0].exempt)
    if has_shares(draft.rule):
        rule = with_shares(rng, replace(draft, rule=rule), solution, [part.kind for part in old], near_ties)
    return replace(draft, rule=rule), solution
