"""Slips that a careful programmer could make, each in the real source of a solver."""

from fairsuite.differential.planted.mutation import Mutation

_ENCODINGS = {
    # Two cardinality constraints share one helper variable.
    "sat-shared-helpers": Mutation(
        "sat", "oracles/sat/clauses.py", "max(self.top, encoded.nv)", "max(self.top, encoded.nv - 1)"
    ),
    # One bit too few for the depth of a tree.
    "sat-shallow-levels": Mutation(
        "sat",
        "oracles/sat/problems/fvs.py",
        "(graph.n // 2).bit_length()",
        "max(1, (graph.n // 4).bit_length())",
    ),
    # The clause of a lazy cycle is cut off after three vertices.
    "sat-cycle-cut-short": Mutation(
        "sat", "oracles/sat/problems/fvs.py", "in sorted(cycle)]", "in sorted(cycle)[:3]]"
    ),
    # A range of sizes is asked with the upper limits of its smallest size.
    "sat-narrow-range": Mutation(
        "sat", "oracles/sat/search.py", "self._quota.box(sizes[-1])[1]", "self._quota.box(sizes[0])[1]"
    ),
    # The heights in a forest have the bounds of the other variables, 0 and 1.
    "ilp-shallow-heights": Mutation("ilp", "oracles/ilp/problems/fvs.py", '{v}", 0, n - 1)', '{v}", 0, 1)'),
    # The upper share is read as strict.
    "ilp-strict-share": Mutation(
        "ilp",
        "oracles/ilp/program.py",
        "row.size_factor * size",
        "(row.size_factor - 0.001 * (row.count_factor < 0)) * size",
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

_TABLES = {
    # Adding two count vectors carries from one color into the next.
    "dp-count-carry": Mutation("treewidth", "fpt/dp/count_sets.py", "if amount:", "if amount > 1:"),
    # A run of consecutive counts loses its last member, if it has three or more.
    "dp-short-run": Mutation(
        "treewidth", "fpt/dp/count_sets.py", "while reach < length:", "while 2 * reach <= length:"
    ),
    # A vertex with several colors is checked for room in the first only.
    "dp-first-color-room": Mutation(
        "treewidth",
        "fpt/dp/count_sets.py",
        "for c in colors:\n                mask &=",
        "for c in colors[:1]:\n                mask &=",
    ),
    # The forget node keeps one of its two terms, not their union.
    "dp-forget-overwrites": Mutation(
        "treewidth",
        "fpt/dp/labels.py",
        "merged[rest] | counts if rest in merged else counts",
        "counts",
    ),
    # A join does not see a cycle that runs through both sides.
    "dp-join-misses-cycle": Mutation(
        "treewidth",
        "fpt/dp/problems/fvs.py",
        "if len(joined) == pieces else",
        "if len(joined) >= pieces else",
    ),
    # A join refuses to connect everything into one piece.
    "dp-join-one-piece": Mutation("treewidth", "fpt/dp/problems/fvs.py", "if pieces < 1:", "if pieces <= 1:"),
    # A table is used for one size more than it was made for.
    "dp-stale-table": Mutation(
        "treewidth", "fpt/dp/one_table.py", "size > self._largest_size:", "size > self._largest_size + 1:"
    ),
}

_BUDGETS = {
    # The reduction rule fires one vertex early.
    "fpt-nearly-tight": Mutation(
        "fpt", "fpt/vc/branching.py", "residual.supply[c] == k > 0", "residual.supply[c] - 1 <= k > 2"
    ),
    # A color is left uncounted though its upper limit is one below what a solution can have.
    "fpt-color-skipped": Mutation(
        "fpt",
        "fpt/budgets/enumeration.py",
        "quota.high[color] >= min(members, quota.max_size)",
        "quota.high[color] + 1 >= min(members, quota.max_size)",
    ),
}

_KERNEL = {
    # The large-neighborhood rule fires at equality.
    "kernel-large-at-equality": Mutation(
        "kernel", "fpt/vc/kernel_rules.py", "return neighbors > budget", "return neighbors >= max(budget, 1)"
    ),
    # Isolated vertices stand in for one another if they share their first color.
    "kernel-alike-by-first-color": Mutation(
        "kernel",
        "fpt/vc/kernel_rules.py",
        "alike.setdefault(residual.graph.coloring[v], [])",
        "alike.setdefault(residual.graph.coloring[v][:1], [])",
    ),
    # Neighborhood sizes are not lowered when a vertex is taken.
    "kernel-stale-sizes": Mutation(
        "kernel", "fpt/vc/kernel_rules.py", "sizes[c].subtract(graph.neighbors[v])", "pass"
    ),
    # The size test refuses exactly k² edges.
    "kernel-strict-size-test": Mutation(
        "kernel", "fpt/vc/kernel_rules.py", "> 2 * k * k or", ">= 2 * k * k > 2 or"
    ),
}

_COVER_RULES = "engine/problems/vc/reductions.py"
_FOREST_RULES = "engine/problems/fvs/reductions.py"

_PRESOLVE = {
    # The classical domination rule, which trades a vertex for one of another color.
    "presolve-colorblind-domination": Mutation(
        "auto", _COVER_RULES, ">= count and self.may_replace(u, v):", ">= count:"
    ),
    # A funnel's mouth may be of another color.
    "presolve-mixed-funnel": Mutation("auto", _COVER_RULES, "self.kinds[mouth] == self.kinds[v] and ", ""),
    # The classical rule for unconfined vertices.
    "presolve-colorblind-unconfined": Mutation("auto", _COVER_RULES, " and self.may_replace(kept, u)", ""),
    # The classical rule that bypasses every vertex of degree 2.
    "presolve-colorblind-bypass": Mutation(
        "auto", _FOREST_RULES, "if u == v or self.may_replace(u, v):", "if True:"
    ),
    # A bypass beside an edge makes no double edge, and so loses a cycle.
    "presolve-no-double-edge": Mutation(
        "auto", _FOREST_RULES, "edges_between(a, b) < 2", "edges_between(a, b) < 1"
    ),
    # A vertex is forced though its neighbors of one color just fit.
    "presolve-degree-at-equality": Mutation(
        "auto", _COVER_RULES, "self.near_colors[c] > room", "self.near_colors[c] >= max(room, 1)"
    ),
}

# These change an answer very seldom.
_RARE = {
    # The rank-based reduction discards every partition.
    "dp-rank-discards-all": Mutation("treewidth", "fpt/dp/rank.py", "    return basis", "    return {}"),
    # In the rank-based reduction, a block's cuts land on the wrong columns.
    "dp-rank-wrong-columns": Mutation(
        "treewidth", "fpt/dp/rank.py", "_ranks(block, everything) >> 1", "_ranks(block, everything) >> 2"
    ),
    # A big M that is too small for a deep tree.
    "ilp-small-big-m": Mutation(
        "ilp", "oracles/ilp/problems/fvs.py", "- n * arc >= 1 - n", "- 2 * arc >= -1"
    ),
    # A join keeps only the last pair of partitions that gives the same result.
    "dp-join-overwrites": Mutation(
        "treewidth", "fpt/dp/problems/fvs.py", "result.get(joined, 0) | total", "total"
    ),
    # The rank-based reduction calls a row dependent if its leading column is taken.
    "dp-rank-leading-column": Mutation(
        "treewidth", "fpt/dp/rank.py", "if rest := row ^ pivot:", "if rest := 0:"
    ),
    # Half of the 2-approximation is rounded up too far.
    "fpt-bound-rounded-up": Mutation(
        "fpt",
        "fpt/fvs/by_budget.py",
        "(approximation - loops + 1) // 2",
        "(approximation - loops + 1) // 2 + (approximation > loops)",
    ),
}

MUTANTS = _ENCODINGS | _TABLES | _BUDGETS | _KERNEL | _PRESOLVE | _RARE
