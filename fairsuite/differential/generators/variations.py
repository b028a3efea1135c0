"""Small random changes to an instance, for steering a campaign and for shrinking.

None brings in a loop, a vertex of several colors, a cost or a pin where the instance has none.
"""

from dataclasses import replace
from random import Random

from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.gadgets import GADGETS
from fairsuite.differential.generators.rules import RULES, small_solution
from fairsuite.model.rules import Proportional


def varied(rng: Random, draft: Draft) -> Draft:
    """With an edge moved, or with one vertex's colors or cost taken from another. Nothing grows."""
    vertices, edges = [*draft.colors], [*draft.edges]
    if len(vertices) < 2:
        return draft
    u, v = rng.sample(vertices, 2)
    choice = rng.random()
    if choice < 0.25 and draft.colors[u] != draft.colors[v]:
        return replace(draft, colors={**draft.colors, u: draft.colors[v]})
    if choice > 0.8 and draft.costs is not None:
        return replace(draft, costs={**draft.costs, u: draft.costs[v]})
    if edges:
        end = rng.choice(edges.pop(rng.randrange(len(edges))))
        edges.append((end, u if end != u else v))
    return replace(draft, edges=edges)


def grown(rng: Random, draft: Draft, most_vertices: int) -> Draft:
    """With a gadget of the classical rules if there is room, or else with another edge."""
    names = [*draft.colors]
    if (n := len(names)) < 2:
        return draft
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
    """With a new rule of this kind, and the solution of the plain problem that it was made near."""
    solution = small_solution(rng, draft, [v for v, is_required in draft.pins.items() if not is_required])
    solution += [v for v, is_required in draft.pins.items() if is_required and v not in solution]
    rule = RULES[kind](rng, draft, solution, near_ties)
    if isinstance(rule, Proportional) and isinstance(draft.rule, Proportional):
        rule = replace(rule, exempt=draft.rule.exempt)
    return replace(draft, rule=rule), solution
