"""Complete models of an instance for other solvers. The first n variables are the vertices."""

from fractions import Fraction

from fairsuite.certificates.problems import models_for
from fairsuite.checking.encoding import encode
from fairsuite.checking.problems import checks_for
from fairsuite.formats.models.cnf import Cnf
from fairsuite.formats.models.linear import LinearProgram
from fairsuite.model.costs import MAX_TOTAL_WEIGHT, Costs
from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota

# Finer costs would drown in a solver's tolerances.
_FINEST = 10**4


def cnf_model(instance: Instance, max_size: int, max_weight: int | None = None) -> Cnf:
    cnf = encode(instance, max_size, max_weight=max_weight)
    models_for(instance.problem).add_clauses(cnf, instance.graph)
    return cnf


def objective_unit(costs: Costs, *, binary: bool) -> Fraction:
    """The cost that 1 in a linear objective stands for: 1, unless the format cannot hold the costs."""
    fits = (1 if binary else _FINEST) % costs.unit.denominator == 0
    return Fraction(1) if fits and sum(costs.weights) * costs.unit <= MAX_TOTAL_WEIGHT else costs.unit


def linear_model(
    instance: Instance, max_size: int, max_weight: int | None = None, *, binary: bool
) -> LinearProgram:
    """With `binary`, each variable is 0 or 1, and each number is whole."""
    graph, costs = instance.graph, instance.costs
    # Readers want at least one variable and one row, so the empty graph gets a variable that must be 0.
    program = LinearProgram([1] * max(graph.n, 1), [1] * graph.n if instance.minimizes else [], "size")
    _fairness_rows(program, instance, max_size)
    if costs is not None:
        factor = costs.unit / objective_unit(costs, binary=binary)
        program.objective, program.goal = [weight * factor for weight in costs.weights], "cost"
        if max_weight is not None and max_weight < sum(costs.weights):
            program.require({v: -weight for v, weight in enumerate(costs.weights)}, -max_weight)
    for v in instance.required:
        program.require({v: 1}, 1)
    for v in instance.forbidden:
        program.require({v: -1}, 0)
    for clause in checks_for(instance.problem).clauses(graph):
        program.require(dict.fromkeys(clause, 1), 1)
    models_for(instance.problem).add_rows(program, graph, binary)
    return program


def _fairness_rows(program: LinearProgram, instance: Instance, max_size: int) -> None:
    graph, quota = instance.graph, Quota.of(instance)
    program.require(dict.fromkeys(range(len(program.upper)), -1), -min(max_size, quota.max_size))
    members: list[list[int]] = [[] for _ in graph.colors]
    for v, colors in enumerate(graph.vertex_colors):
        for c in colors:
            members[c].append(v)
    for c, group in enumerate(members):
        if quota.low[c] > 0:
            program.require(dict.fromkeys(group, 1), quota.low[c])
        if quota.high[c] < len(group):
            program.require(dict.fromkeys(group, -1), -quota.high[c])
        for sign, share, idle in ((1, quota.low_share[c], 0), (-1, quota.high_share[c], 1)):
            if share != idle:
                p, q = share.as_integer_ratio()
                terms = dict.fromkeys(range(graph.n), -sign * p) | dict.fromkeys(group, sign * (q - p))
                program.require(terms, 0)
