"""Slips in costs, pins, exempt colors, the further problems and a fixed number. A campaign must ask."""

from fairsuite.differential.planted.mutation import Mutation

_ORACLES = {
    # The limit on the cost looks only at the highest 1 of its binary number.
    "sat-limit-one-bit": Mutation("sat", "oracles/sat/adders.py", "*higher_ones])", "*higher_ones[:1]])"),
    # A size is taken to cost at least what its first vertices do, not its cheapest.
    "sat-unsorted-costs": Mutation(
        "sat", "oracles/sat/search.py", "sorted(instance.weights or", "list(instance.weights or"
    ),
    # Only one forbidden vertex gets its clause.
    "sat-one-forbidden": Mutation(
        "sat", "oracles/sat/query.py", "in instance.forbidden]", "in instance.forbidden[:1]]"
    ),
    # The sides of a bipartition are kept apart in one direction only.
    "sat-oct-one-side": Mutation(
        "sat", "oracles/sat/problems/oct.py", "-side[u], -side[v]]]", "-side[u], side[u]]]"
    ),
    # A loop forces its vertex in every problem.
    "sat-ds-loop-forces": Mutation("sat", "oracles/sat/query.py", " if instance.problem.loop_forces]", "]"),
    # From one digit of the costs to the next, the rounded optimum is taken for granted.
    "ilp-no-excess": Mutation("ilp", "oracles/ilp/objective.py", "witness_value // self.unit - least)", "0)"),
    # The vertex 0 cannot be forbidden.
    "ilp-forbidden-zero": Mutation(
        "ilp", "oracles/ilp/program.py", "int(v not in forbidden)", "int(not v or v not in forbidden)"
    ),
    # An edge between two layers is taken to close an odd cycle too.
    "ilp-oct-even-cycle": Mutation(
        "ilp", "oracles/ilp/problems/oct.py", "layer[v] == layer[u]:", "layer[v] >= layer[u]:"
    ),
    # A vertex of high degree cannot dominate itself.
    "ilp-ds-open-row": Mutation(
        "ilp",
        "oracles/ilp/problems/ds.py",
        "sorted((v, *others))",
        "sorted(others if len(others) > 3 else (v, *others))",
    ),
    # The search ends with the first size that has a solution, as it may without costs.
    "brute-first-size": Mutation(
        "brute", "oracles/brute/__init__.py", "if run.value <= least:", "if run.witness:"
    ),
    # An exempt color keeps its upper limit.
    "quota-exempt-ceiling": Mutation(
        "sat",
        "model/quota.py",
        "in () if graph.colors[c] in exempt",
        "in [each for each in factors_for[members] if each[0] < 0] if graph.colors[c] in exempt",
    ),
}

_CHECKER = {
    # Only the component of the first vertex is searched for an odd cycle.
    "checker-oct-one-root": Mutation(
        "checker",
        "checking/problems/oct.py",
        "for root in range(graph.n):",
        "for root in range(min(1, graph.n)):",
    ),
    # An isolated vertex needs no dominator.
    "checker-ds-isolated": Mutation(
        "checker",
        "checking/problems/ds.py",
        "not is_dominated[v]",
        "graph.neighbors[v] and not is_dominated[v]",
    ),
    # The last required vertex is not looked at.
    "checker-last-required": Mutation(
        "checker",
        "checking/witness.py",
        "for v in instance.required if",
        "for v in instance.required[:-1] if",
    ),
    # Only the first exempt color is exempt.
    "checker-one-exempt": Mutation(
        "checker", "checking/witness.py", "(name, rule.exempt):", "(name, rule.exempt[:1]):"
    ),
}

_TABLES = {
    # Both ends of an edge may be on the right side.
    "dp-oct-one-side": Mutation(
        "treewidth", "fpt/dp/problems/oct.py", "for side in (LEFT, RIGHT)]", "for side in (LEFT,)]"
    ),
    # Two states that an edge makes equal keep only the later one's counts.
    "dp-ds-edge-overwrites": Mutation(
        "treewidth",
        "fpt/dp/problems/ds.py",
        "result[after] | counts if after in result else counts",
        "counts",
    ),
    # A join keeps only the last pair of states that gives the same result.
    "dp-ds-join-overwrites": Mutation(
        "treewidth", "fpt/dp/problems/ds.py", "result.get(joined, 0) | total", "total"
    ),
}

_REDUCER = "engine/presolve/reducer.py"
_ENGINE = {
    # A reduction may trade a vertex for a dearer one.
    "presolve-costblind-trade": Mutation(
        "auto", _REDUCER, " or self.weights[newcomer] > self.weights[v]:", ":"
    ),
    # A reduction may trade a vertex for a forbidden one.
    "presolve-forbidden-trade": Mutation("auto", _REDUCER, "if self.marks[newcomer] & BARRED or ", "if "),
    # A bypass that closes a triangle leaves it unhit.
    "presolve-oct-lost-triangle": Mutation(
        "auto", "engine/problems/oct/reductions.py", "self.take(a)", "pass"
    ),
    # The classical rule that never takes a vertex of degree 2.
    "presolve-oct-colorblind": Mutation(
        "auto",
        "engine/problems/oct/reductions.py",
        " and (self.may_replace(a, v) or self.may_replace(b, v))",
        "",
    ),
    # The classical rule that drops a vertex whose demands another one meets, whatever its color or cost.
    "presolve-ds-colorblind": Mutation(
        "auto", "engine/problems/ds/reductions.py", " and self.may_replace(u, v)", ""
    ),
}

_FIXED_NUMBER = {
    # The people of a color who may be missed are rounded up.
    "choose-reach-rounded": Mutation(
        "auto",
        "model/translation.py",
        "left.numerator * members // left.denominator",
        "-(-left.numerator * members // left.denominator)",
    ),
    # The search for the fairest reach ends at the first share that cannot be reached.
    "choose-fairest-too-low": Mutation(
        "auto", "running/choosing.py", "following >= refuted:", "refuted <= 1:"
    ),
}

EXTENSION_MUTANTS = _ORACLES | _CHECKER | _TABLES | _ENGINE | _FIXED_NUMBER

# These show only in a campaign that asks for `limits`.
LIMIT_MUTANTS = {
    # The solver is told a later deadline than the caller gave.
    "limits-late-deadline": Mutation("auto", "running/settings.py", "limit - _CHECK", "limit + 60 - _CHECK"),
}
