"""Checking an answer that comes without a proof. At best it is valid."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from fairsuite.checking.conclusion import Conclusion
from fairsuite.checking.reach import count_missed, least_share, reached_people
from fairsuite.checking.witness import verify
from fairsuite.formats.stored.answers import Answer
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.choice import FAIREST, demands_of, reaches_people
from fairsuite.model.errors import brief
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import exact_text
from fairsuite.model.problem import Problem
from fairsuite.model.result import Status


class Wording(NamedTuple):
    """How to say of an instance's solutions that one is best, that none is better, or that none is below."""

    best: str
    none: str
    is_better: str
    is_below: str
    minimizes: bool = True

    @classmethod
    def of(cls, instance: Instance) -> "Wording":
        if instance.choice is not None:
            is_fairest = instance.choice.reach == FAIREST
            none = "none reaches a higher least share, and none with that share" if is_fairest else "none"
            return cls("best", none, "misses fewer", "misses fewer than")
        if instance.costs is not None:
            return cls("cheapest", "none", "is cheaper", "costs less than")
        return cls("smallest", "none", "is smaller", "has fewer than", instance.minimizes)

    @property
    def unchecked(self) -> str:
        """The caveat for a solution that comes with no proof."""
        return f"; whether it is {self.best} was not checked" if self.minimizes else ""


def valid_solution(instance: Instance, chosen: set[int]) -> Conclusion:
    """What a fair solution shows by itself. The message only describes the solution."""
    size = len(chosen)
    message = f"a fair solution of {size} {'vertex' if size == 1 else 'vertices'}"
    if instance.costs is not None:
        cost = instance.costs.total(chosen)
        return Conclusion(Status.FEASIBLE, f"{message} at a cost of {exact_text(cost)}", size, cost)
    if instance.choice is None:
        return Conclusion(Status.FEASIBLE, message, size)
    missed = count_missed(instance, chosen)
    message += f" that misses {missed} of the {demands_of(instance.problem, instance.graph)}"
    if instance.choice.reach == FAIREST:
        message += f" and reaches at least {least_share(instance.graph, chosen)} of each color"
    return Conclusion(Status.FEASIBLE, message, size, missed=missed)


def check_answer(instance: Instance, answer: Answer) -> Conclusion:
    if answer.solution is None:
        is_no = answer.status == Status.INFEASIBLE
        lack = "gives no proof; `fairsuite certify` makes one" if is_no else "has no solution"
        return Conclusion(Status.UNKNOWN, f"not established: the answer says {answer.status}, and {lack}")
    graph = instance.graph
    number = {name: v for v, name in enumerate(names_as_text(graph.names))}
    solution = [graph.names[number[name]] if name in number else name for name in answer.solution]
    if not (verdict := verify(instance, solution)):
        return Conclusion(Status.UNKNOWN, f"invalid: {verdict}")
    chosen = {number[name] for name in answer.solution}
    valid = valid_solution(instance, chosen)
    for fault in _false_statements(instance, answer, chosen, valid):
        return Conclusion(Status.UNKNOWN, f"invalid: the answer {fault}")
    words = Wording.of(instance)
    caveat = words.unchecked
    if answer.status == Status.OPTIMAL:
        caveat = f"; the answer calls it {words.best}, which was not checked (that takes a certificate)"
    return replace(valid, message=f"valid: {valid}{caveat}")


def _false_statements(
    instance: Instance, answer: Answer, chosen: set[int], valid: Conclusion
) -> Iterator[str]:
    graph = instance.graph
    if answer.size not in (None, valid.size):
        yield f"states the size {answer.size}, but lists {valid.size}"
    if answer.cost is not None and answer.cost != valid.cost:
        truth = (
            "the instance has no costs"
            if valid.cost is None
            else f"its vertices cost {exact_text(valid.cost)}"
        )
        yield f"states the cost {exact_text(answer.cost)}, but {truth}"
    if answer.missed not in (None, valid.missed):
        truth = "the instance has no fixed number" if valid.missed is None else f"it misses {valid.missed}"
        yield f"states that it misses {answer.missed}, but {truth}"
    value = next(number for number in (valid.missed, valid.cost, len(chosen)) if number is not None)
    if answer.lower_bound and answer.lower_bound > value:
        yield f"states the lower bound {exact_text(answer.lower_bound)}, but has {valid}"
    yield from _false_counts(graph, answer.counts or {}, chosen, "counts", "has")
    if answer.reached and not reaches_people(instance.problem, graph):
        yield f"states who is reached, which the problem {instance.problem} does not ask"
    elif answer.reached:
        yield from _false_counts(
            graph, answer.reached, reached_people(graph, chosen), "would reach", "reaches"
        )
    if answer.sides is not None:
        yield from _false_sides(instance, answer.sides, chosen)


def _false_counts(
    graph: Graph, stated: Mapping[str, Any], vertices: set[int], says: str, does: str
) -> Iterator[str]:
    counts = dict(zip(graph.colors, graph.counts(vertices), strict=True))
    for color, count in stated.items():
        if count != counts.get(color, 0):
            yield f"{says} {brief(count)} of color {brief(color)}, but {does} {counts.get(color, 0)}"


def _false_sides(instance: Instance, sides: tuple[tuple[str, ...], ...], chosen: set[int]) -> Iterator[str]:
    names = names_as_text(instance.graph.names)
    if instance.problem != Problem.OCT:
        yield f"states two sides, which the problem {instance.problem} does not have"
    if sorted(sides[0] + sides[1]) != sorted(name for v, name in enumerate(names) if v not in chosen):
        yield "has sides that do not hold each remaining vertex once"
    side_of = {name: side for side, members in enumerate(sides) for name in members}
    for u, v in instance.graph.edges():
        if names[u] in side_of and side_of[names[u]] == side_of.get(names[v]):
            yield f"has both ends of the edge {brief(names[u])} - {brief(names[v])} on one side"
