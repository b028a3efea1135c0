"""Slips that a careful programmer could make, each in the real source of a solver."""

from fairsuite.differential.planted.mutation import Mutation

_ENCODINGS = {
    # Large bounds only: the helper variables of two cardinality constraints collide.
    "sat-shared-helpers": Mutation(
        "sat", "oracles/sat/clauses.py", "max(self.top, encoded.nv)", "max(self.top, encoded.nv - 1)"
    ),
    # One bit too few for the depth of a tree.
    "sat-shallow-levels": Mutation(
        "sat", "oracles/sat/clauses.py", "(graph.n // 2).bit_length()", "max(1, (graph.n // 4).bit_length())"
    ),
    # A lazy cycle's clause lacks the vertex where its two paths meet.
    "sat-cycle-without-top": Mutation(
        "sat", "oracles/sat/clauses.py", "yield [*cycle, ends[0] + 1]", "yield cycle"
    ),
    # A range of sizes is asked with the upper limits of its smallest size.
    "sat-narrow-range": Mutation(
        "sat", "oracles/sat/search.py", "self._quota.box(sizes[-1])[1]", "self._quota.box(sizes[0])[1]"
    ),
    # A big M that is too small for a deep tree.
    "ilp-small-big-m": Mutation("ilp", "oracles/ilp/program.py", "- n * arc >= 1 - n", "- 2 * arc >= -1"),
    # The upper share is read as strict.
    "ilp-strict-share": Mutation(
        "ilp",
        "oracles/ilp/program.py",
        "count <= share.numerator * size",
        "count <= (share.numerator - 0.001) * size",
    ),
    # A lazy cycle's row lacks the vertex where its two paths meet.
    "ilp-cycle-without-top": Mutation(
        "ilp", "oracles/ilp/cycles.py", "one[: len(one) - shared + 1]", "one[: len(one) - shared]"
    ),
    # The shares are rounded in floating point.
    "quota-float-share": Mutation(
        "sat", "model/quota.py", "if near <= ratio:", "if float(near) <= float(ratio):"
    ),
}

MUTANTS = _ENCODINGS
