"""Checking an answer that comes without a proof. At best it is valid."""

from fairsuite.checking.finding import Finding
from fairsuite.checking.witness import verify
from fairsuite.formats.stored.answers import Answer
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.costs import Cost, cost_text
from fairsuite.model.errors import brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status


def check_answer(instance: Instance, answer: Answer) -> Finding:
    if answer.solution is None:
        lack = "gives no proof; `fairsuite certify` makes one"
        lack = lack if answer.status == Status.INFEASIBLE else "has no solution"
        return Finding(Status.UNKNOWN, f"not established: the answer says {answer.status}, and {lack}")
    graph, size = instance.graph, len(answer.solution)
    own_name = dict(zip(names_as_text(graph.names), graph.names, strict=True))
    solution = [own_name.get(name, name) for name in answer.solution]
    if not (verdict := verify(instance, solution)):
        return Finding(Status.UNKNOWN, f"invalid: {verdict}")
    chosen = [graph.index[name] for name in solution]
    counts = dict(zip(graph.colors, graph.counts(chosen), strict=True))
    cost = None if instance.costs is None else instance.costs.total(chosen)
    if fault := _false_statement(answer, size, cost, counts):
        return Finding(Status.UNKNOWN, f"invalid: {fault}")
    message = f"valid: {fair_solution(size, cost)}"
    if answer.status == Status.OPTIMAL:
        message += (
            f"; the answer calls it {superlative(instance)}, which was not checked (that takes a certificate)"
        )
    elif instance.minimizes:
        message += f"; whether it is {superlative(instance)} was not checked"
    return Finding(Status.FEASIBLE, message, size, cost)


def fair_solution(size: int, cost: Cost | None) -> str:
    price = "" if cost is None else f" at a cost of {cost_text(cost)}"
    return f"a fair solution of {size} {'vertex' if size == 1 else 'vertices'}{price}"


def superlative(instance: Instance) -> str:
    return "smallest" if instance.costs is None else "cheapest"


def _false_statement(answer: Answer, size: int, cost: Cost | None, counts: dict[str, int]) -> str | None:
    if answer.size not in (None, size):
        return f"the answer states the size {answer.size}, but lists {size}"
    if answer.cost is not None and answer.cost != cost:
        truth = "the instance has no costs" if cost is None else f"its vertices cost {cost_text(cost)}"
        return f"the answer states the cost {cost_text(answer.cost)}, but {truth}"
    if answer.lower_bound and answer.lower_bound > (size if cost is None else cost):
        bound = cost_text(answer.lower_bound)
        return f"the answer states the lower bound {bound}, but has {fair_solution(size, cost)}"
    for color, stated in (answer.counts or {}).items():
        if stated != counts.get(color, 0):
            return (
                f"the answer counts {brief(stated)} of color {brief(color)}, but has {counts.get(color, 0)}"
            )
    return None
