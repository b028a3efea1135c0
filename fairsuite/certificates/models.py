"""Complete models of an instance for other solvers. The first n variables are the vertices.

A graph is a forest exactly if its edges can point so that each vertex has at most one parent, on a lower
level. The models of FVS say this of what remains of the 2-core, and so need no list of cycles.
"""

from fairsuite.certificates.graphs import two_core
from fairsuite.checking.encoding import add_up, encode
from fairsuite.formats.models.cnf import Cnf
from fairsuite.formats.models.linear import LinearProgram
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.quota import Quota


def cnf_model(instance: Instance, max_size: int) -> Cnf:
    cnf = encode(instance, max_size)
    if instance.problem == Problem.FVS:
        _forest_clauses(cnf, two_core(instance.graph, range(instance.graph.n)))
    return cnf


def _forest_clauses(cnf: Cnf, core: dict[int, set[int]]) -> None:
    level = {v: cnf.new_variables((len(core) - 1).bit_length()) for v in core}
    arc = {(v, u): cnf.new_variables(1)[0] for v in core for u in sorted(core[v])}
    for v, near in core.items():
        cnf.add(-add_up(cnf, [[v + 1], *([arc[v, u]] for u in sorted(near))], 2)[1])
    for (v, u), points in arc.items():
        if v < u:
            cnf.add(v + 1, u + 1, points, arc[u, v])
        # `greater` says that the bits from here on make a greater number at v than at u.
        greater = points
        for high, low in zip(level[v], level[u], strict=True):
            (rest,) = cnf.new_variables(1)
            cnf.add(-greater, high, -low)
            cnf.add(-greater, high, rest)
            cnf.add(-greater, -low, rest)
            greater = rest
        cnf.add(-greater)


def linear_model(instance: Instance, max_size: int, *, binary: bool) -> LinearProgram:
    """With `binary`, the levels are spelled in bits."""
    graph = instance.graph
    # Readers want at least one variable and one row, so the empty graph gets a variable that must be 0.
    program = LinearProgram([1] * max(graph.n, 1), graph.n if instance.minimizes else 0)
    _fairness_rows(program, instance, max_size)
    for v in graph.loops:
        program.require({v: 1}, 1)
    if instance.problem == Problem.VC:
        for u, v in graph.edges():
            program.require({u: 1, v: 1}, 1)
    else:
        _forest_rows(program, two_core(graph, range(graph.n)), binary)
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


def _forest_rows(program: LinearProgram, core: dict[int, set[int]], binary: bool) -> None:
    bits = (len(core) - 1).bit_length()
    levels = 2**bits if binary else len(core)
    level = {
        v: {program.new_variable(): 2**i for i in range(bits)}
        if binary
        else {program.new_variable(levels - 1): 1}
        for v in core
    }
    arc = {(v, u): program.new_variable() for v in core for u in sorted(core[v])}
    for v, near in core.items():
        program.require(dict.fromkeys([v, *(arc[v, u] for u in sorted(near))], -1), -1)
    for (v, u), points in arc.items():
        if v < u:
            program.require(dict.fromkeys([v, u, points, arc[u, v]], 1), 1)
        program.require(level[v] | {j: -a for j, a in level[u].items()} | {points: -levels}, 1 - levels)
