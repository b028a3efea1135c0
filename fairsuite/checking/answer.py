"""Checking an answer that comes without a proof. At best it is valid."""

from fairsuite.checking.finding import Finding
from fairsuite.checking.witness import verify
from fairsuite.formats.stored.answers import Answer
from fairsuite.formats.stored.instance_json import names_as_text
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
    counts = dict(zip(graph.colors, graph.counts(graph.index[name] for name in solution), strict=True))
    if fault := _false_statement(answer, size, counts):
        return Finding(Status.UNKNOWN, f"invalid: {fault}")
    message = f"valid: {fair_solution(size)}"
    if answer.status == Status.OPTIMAL:
        message += "; the answer calls it smallest, which was not checked (that takes a certificate)"
    elif instance.minimizes:
        message += "; whether it is smallest was not checked"
    return Finding(Status.FEASIBLE, message, size)


def fair_solution(size: int) -> str:
    return f"a fair solution of {size} {'vertex' if size == 1 else 'vertices'}"


def _false_statement(answer: Answer, size: int, counts: dict[str, int]) -> str | None:
    if answer.size not in (None, size):
        return f"the answer states the size {answer.size}, but lists {size}"
    if (answer.lower_bound or 0) > size:
        return f"the answer states the lower bound {answer.lower_bound}, but has {fair_solution(size)}"
    for color, stated in (answer.counts or {}).items():
        if stated != counts.get(color, 0):
            return (
                f"the answer counts {brief(stated)} of color {brief(color)}, but has {counts.get(color, 0)}"
            )
    return None
