"""The hitting set instance that the proofs for a fixed number are about, as the certificate format has it.

Stored proofs refer to its vertices, sets and colors by number, so it must never change. The solvers have a
translation of their own, in `model`, which the checker does not use.
"""

import math
from array import array
from collections.abc import Sequence
from fractions import Fraction

from fairsuite.checking.problems import checks_for
from fairsuite.checking.witness import allowed_range, allowed_size
from fairsuite.model.costs import Costs
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.rules import Bounds
from fairsuite.model.sets import Sets


def translation(instance: Instance, share: Fraction = Fraction(0)) -> Instance:
    """An instance with no fixed number is its own. `share` is the least to reach, if the reach is fairest."""
    if instance.choice is None:
        return instance
    reach = instance.choice.reach
    share = reach.share if isinstance(reach, Percent) else share
    floors = [math.ceil(share * members) for members in instance.graph.population]
    return _translated(instance, floors if reach else [])


def reaching_more_than(instance: Instance, share: Fraction) -> Instance:
    """The translation whose solutions reach more than this share, which is below 1, of each color."""
    return _translated(instance, [math.floor(share * members) + 1 for members in instance.graph.population])


def _translated(instance: Instance, floors: Sequence[int]) -> Instance:
    """The translation with these `floors` by color, or none. Each demand gets a vertex of its own."""
    assert instance.choice is not None
    graph = instance.graph
    size = instance.choice.size
    largest = allowed_size(instance)
    people = len(graph.colors)
    added = people + 1
    ranges = [allowed_range(instance, color, size) for color in range(people)]
    ranges += [(size, size if largest is None else min(size, largest)), (0, None)]
    ranges += [(0, members - floor) for members, floor in zip(graph.population, floors, strict=False)]
    # Padded with zeros, the names sort as the numbers do.
    colors = tuple(f"{color:010}" for color in range(len(ranges)))
    rule = Bounds(
        at_least={name: least for name, (least, _) in zip(colors, ranges, strict=True)},
        at_most={name: most for name, (_, most) in zip(colors, ranges, strict=True) if most is not None},
    )
    demands = [*checks_for(instance.problem).clauses(graph)]
    sets = Sets.build(range(len(demands)), ([*demand, graph.n + d] for d, demand in enumerate(demands)))
    vertex_colors = [(*own, people) for own in graph.vertex_colors]
    if floors:
        vertex_colors += [(added, *(added + 1 + color for color in own)) for own in graph.vertex_colors]
    else:
        vertex_colors += [(added,)] * len(demands)
    names = range(len(vertex_colors))
    return Instance(
        Graph(names, array("i"), array("i"), (), colors, tuple(vertex_colors), sets),
        "hs",
        rule,
        costs=Costs((0,) * graph.n + (1,) * len(demands)),
        required=instance.required,
        forbidden=instance.forbidden,
    )
