"""Complete models of an instance for other solvers. The first n variables are the vertices."""

from fractions import Fraction
from itertools import pairwise

from fairsuite.certificates.problems import models_for
from fairsuite.checking.encoding import encode
from fairsuite.checking.problems import checks_for
from fairsuite.checking.translation import translation
from fairsuite.formats.models.cnf import Cnf
from fairsuite.formats.models.linear import LinearProgram
from fairsuite.model.choice import FAIREST
from fairsuite.model.costs import MAX_TOTAL_WEIGHT, Costs
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota

# Finer costs would drown in a solver's tolerances.
_FINEST = 10**4


def cnf_model(instance: Instance, max_size: int | None = None, max_weight: int | None = None) -> Cnf:
    """A formula of the fair solutions within the limits. A fixed number's weight is what it misses."""
    instance = translation(instance)
    cnf = encode(instance, instance.graph.n if max_size is None else max_size, max_weight=max_weight)
    models_for(instance.problem).add_clauses(cnf, instance.graph)
    return cnf


def objective_unit(costs: Costs, *, binary: bool) -> Fraction:
    """The cost that 1 in a linear objective stands for: 1, unless the format cannot hold the costs."""
    fits = (1 if binary else _FINEST) % costs.unit.denominator == 0
    return Fraction(1) if fits and sum(costs.weights) * costs.unit <= MAX_TOTAL_WEIGHT else costs.unit


def linear_model(
    instance: Instance, max_size: int | None = None, max_weight: int | None = None, *, binary: bool
) -> LinearProgram:
    """With `binary`, each variable is 0 or 1, and each number is whole."""
    if instance.choice is not None:
        program = linear_model(translation(instance), None, max_weight, binary=binary)
        program.goal = "missed"
        if instance.choice.reach == FAIREST:
            _put_least_share_first(program, instance.graph)
        return program
    graph = instance.graph
    costs = instance.costs
    # Readers want at least one variable and one row, so the empty graph gets a variable that must be 0.
    program = LinearProgram([1] * max(graph.n, 1), [1] * graph.n if instance.minimizes else [], "size")
    _fairness_rows(program, instance, graph.n if max_size is None else max_size, binary)
    if costs is not None:
        factor = costs.unit / objective_unit(costs, binary=binary)
        program.objective = [weight * factor for weight in costs.weights]
        program.goal = "cost"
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


def _fairness_rows(program: LinearProgram, instance: Instance, max_size: int, binary: bool) -> None:
    graph = instance.graph
    quota = Quota.of(instance)
    program.require(dict.fromkeys(range(len(program.upper)), -1), -min(max_size, quota.max_size))
    size = _size_terms(program, graph.n, binary) if quota.rows else {}
    for c, group in enumerate(_members(graph)):
        if quota.low[c] > 0:
            program.require(dict.fromkeys(group, 1), quota.low[c])
        if quota.high[c] < len(group):
            program.require(dict.fromkeys(group, -1), -quota.high[c])
        for row in quota.rows_of[c]:
            of_size = {j: row.size_factor * place_value for j, place_value in size.items()}
            program.require(dict.fromkeys(group, row.count_factor) | of_size, row.least)


def _size_terms(program: LinearProgram, n: int, binary: bool) -> dict[int, int]:
    """New variables that sum to the size, so that a color's row need not list every vertex."""
    if binary:
        size = {program.new_variable(): 2**place for place in range(n.bit_length())}
    else:
        size = {program.new_variable(n): 1}
    for sign in (1, -1):
        program.require({j: sign * a for j, a in size.items()} | dict.fromkeys(range(n), -sign), 0)
    return size


def _put_least_share_first(program: LinearProgram, graph: Graph) -> None:
    """Add a variable for each value below 1 that the least share can have, which is 1 unless it is passed.

    Each costs more than all people that could be missed. Variable n + v says that person v is missed.
    """
    shares = sorted({Fraction(k, members) for members in set(graph.population) for k in range(members)})
    program.objective = [*program.full_objective(), *[graph.n + 1] * len(shares)]
    program.goal = "rank"
    is_unpassed = {share: program.new_variable() for share in shares}
    for lower, higher in pairwise(shares):
        program.require({is_unpassed[higher]: 1, is_unpassed[lower]: -1}, 0)
    for group in _members(graph):
        allowed = {is_unpassed[Fraction(k, len(group))]: 1 for k in range(len(group))}
        program.require(allowed | {graph.n + v: -1 for v in group}, 0)


def _members(graph: Graph) -> list[list[int]]:
    members: list[list[int]] = [[] for _ in graph.colors]
    for v, colors in enumerate(graph.vertex_colors):
        for c in colors:
            members[c].append(v)
    return members
