"""Hitting set instances made from graphs, so that every family of graphs gives a family of these."""

from dataclasses import replace
from random import Random

from fairsuite.differential.generators.drafts import Draft

# Every vertex cover of the graph hits the sets of these styles, so a planted one stays a solution.
_AROUND_EDGES = ("edges", "wider edges", "wider edges", "wider edges")
_OTHERS = ("closed neighborhoods", "open neighborhoods", "arcs", "arcs", "few large sets")


def as_sets(rng: Random, draft: Draft, is_planted: bool = False) -> Draft:
    """A draft of `hs` from one with edges. Sets may be repeated, lie within others or, seldom, be empty."""
    style = rng.choice(_AROUND_EDGES if is_planted else (*_AROUND_EDGES, *_OTHERS))
    if style == "arcs":
        return replace(draft, edges=_arcs(rng, draft))
    sets = _sets(rng, draft, style)
    if sets and rng.random() < 0.3:
        for members in rng.choices(sets, k=rng.randint(1, 3)):
            sets.append([*members, *rng.choices([*draft.colors], k=rng.randint(0, 2))])
    if not is_planted and rng.random() < 0.02:
        sets.append([])
    return draft.with_sets(rng.sample(sets, len(sets)))


def _arcs(rng: Random, draft: Draft) -> list[tuple[str, str]]:
    mutual = rng.choice([0, 0.3, 0.7])
    arcs = [(u, v) if rng.random() < 0.5 else (v, u) for u, v in draft.edges if u != v]
    return arcs + [(v, u) for u, v in arcs if rng.random() < mutual]


def _sets(rng: Random, draft: Draft, style: str) -> list[list[str]]:
    vertices = [*draft.colors]
    if style == "edges":
        return [[*edge] for edge in draft.edges]
    if style == "wider edges":
        most = rng.choice([1, 1, 2, 4])
        return [[*edge, *rng.choices(vertices, k=rng.randint(0, most))] for edge in draft.edges]
    if style == "few large sets":
        count = rng.randint(2, 8) if vertices else 0
        return [rng.choices(vertices, k=rng.randint(1, 1 + len(vertices) // 2)) for _ in range(count)]
    kept = rng.choice([0.6, 1])
    is_closed = style == "closed neighborhoods"
    sets = ([*others, v] if is_closed else others for v, others in draft.neighbors.items())
    return [members for members in sets if members and rng.random() < kept]
