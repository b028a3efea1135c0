"""The selection of version 1, with which stored campaigns resume.

One random source draws its options and then its relations, so even the solvers' options are frozen here.
"""

import math
import shutil
from collections.abc import Sequence
from random import Random

from fairsuite.differential.campaign.selection import Choices, Selection
from fairsuite.differential.solvers.adapter import Adapter
from fairsuite.differential.solvers.built_in import BuiltIn
from fairsuite.model.instance import Instance


def _switches(names: str) -> Choices:
    return dict.fromkeys(names.split(), (True, False))


_TECHNIQUES = (
    "small_search local_search neighborhoods tables clique_search degree_bound subproblems lp_bound "
    "lp_search branch_and_cut"
)
_TABLES = {
    **_switches("deepening"),
    "rank_reduction": ("needed", "always", "never"),
    **_switches("skip_budgets"),
}
_BRANCHING = "supply_check blocked_edge_check reduction_rule"
_CHOICES: dict[str, Choices] = {
    "auto": {
        "technique": ("all", *_TECHNIQUES.split()),
        **_switches("presolve peel high_degree domination funnel unconfined bypass"),
        **_switches(f"clique_rows cycle_rows degree_rows orientation_rows {_TECHNIQUES}"),
    },
    "fpt": {**_switches(f"{_BRANCHING} approximation_check"), **_TABLES},
    "kernel": _switches(f"large_neighborhood_rule isolated_vertex_rule size_test {_BRANCHING} skip_budgets"),
    "treewidth": _TABLES,
    "sat": {
        "backend": ("cadical195", "glucose4", "minisat22", "maplechrono", "kissat404"),
        "encoding": ("kmtotalizer", "mtotalizer", "cardnetwrk", "sortnetwrk", "totalizer", "seqcounter"),
        "formulation": ("lazy", "compact"),
    },
    "ilp": {
        "backend": ("highs", "cbc") if shutil.which("cbc") else ("highs",),
        "formulation": ("lazy", "compact"),
    },
    "brute": {},
}
_REACH = {
    "vc": {"brute": 12, "fpt": 20, "kernel": 20, "treewidth": 30},
    "fvs": {"brute": 12, "fpt": 15, "treewidth": 18, "ilp": 18},
}


class FirstSelection(Selection):
    relation_share = 0.5

    def beside(self, instance: Instance, rng: Random) -> list[BuiltIn]:
        tested = [subject.name for subject in self.subjects]
        if self.references:
            return super().beside(instance, rng)
        able = [
            BuiltIn(name)
            for name in (("brute", "sat", "ilp") if self.subjects else _CHOICES)
            if name not in tested
            and instance.graph.n <= _REACH[instance.problem].get(name, math.inf)
            and not BuiltIn(name).lacks(instance)
        ]
        return able[:1] if self.subjects and able and able[0].name == "brute" else able

    def relations(self) -> Sequence[str]:
        return ("rename", "add-edge", "remove-edge", "loosen", "union", "kernel", "decomposition")

    def options_source(self, rng: Random) -> Random:
        return rng

    def varied(self, solver: Adapter, rng: Random, family: str) -> Adapter:
        if not isinstance(solver, BuiltIn):
            return solver
        return solver.with_options(self._options(solver, _CHOICES.get(solver.solver.name, {}), rng))
