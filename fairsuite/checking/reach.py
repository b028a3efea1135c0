"""What a fixed number of vertices miss and reach, from the definition and not from the translation."""

from collections.abc import Iterator, Set
from fractions import Fraction
from itertools import compress

from fairsuite.checking.violation import Violation
from fairsuite.model.errors import brief
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.problem import Problem


def count_missed(instance: Instance, chosen: Set[int]) -> int:
    """The edges (`vc`), people (`ds`) or sets (`hs`) that no chosen vertex meets."""
    graph = instance.graph
    if instance.problem == Problem.DS:
        return graph.n - len(reached_people(graph, chosen))
    if instance.problem == Problem.VC:
        return sum(map(chosen.isdisjoint, graph.edges())) + sum(v not in chosen for v in graph.loops)
    return sum(map(chosen.isdisjoint, graph.sets or ()))


def reached_people(graph: Graph, chosen: Set[int]) -> set[int]:
    """The chosen vertices and their neighbors, or those whom they reach along arcs."""
    if graph.reached_by is not None:
        return {v for v, members in enumerate(graph.reached_by) if not chosen.isdisjoint(members)}
    reached = set(chosen)
    reached.update(compress(graph.heads, map(chosen.__contains__, graph.tails)))
    reached.update(compress(graph.tails, map(chosen.__contains__, graph.heads)))
    return reached


def least_share(graph: Graph, chosen: Set[int]) -> Fraction:
    """The share that is reached of the color that is reached least."""
    reached = graph.counts(reached_people(graph, chosen))
    return min(map(Fraction, reached, graph.population), default=Fraction(1))


def choice_violations(instance: Instance, chosen: Set[int]) -> Iterator[Violation]:
    """A wrong number of vertices, and each color of which too few are reached."""
    graph = instance.graph
    choice = instance.choice
    assert choice is not None
    if len(chosen) != choice.size:
        message = f"the solution has {len(chosen)} vertices, but exactly {choice.size} are to be chosen"
        yield Violation("size", (), message)
    if isinstance(choice.reach, Percent):
        reached = graph.counts(reached_people(graph, chosen))
        for color, count, members in zip(graph.colors, reached, graph.population, strict=True):
            if count < choice.reach.share * members:
                message = f"{count} of {members} in color {brief(color)} are reached, below {choice.reach}"
                yield Violation("reach", (color,), message)
