"""The solvers' names and options as types, so that a type checker catches a misspelling.

The solvers themselves say what they take; a test holds this file to that.
"""

from typing import TYPE_CHECKING, Literal, TypedDict

if TYPE_CHECKING:
    from fairsuite.decomposition.tree import TreeDecomposition
    from fairsuite.engine.parameters import Parameters

SolverName = Literal["auto", "fpt", "kernel", "treewidth", "sat", "ilp", "brute"]


class _EngineOptions(TypedDict, total=False):
    technique: str
    parameters: "Parameters"
    presolve: bool
    peel: bool
    domination: bool
    high_degree: bool
    funnel: bool
    unconfined: bool
    bypass: bool
    weight_transfer: bool
    clique_rows: bool
    cycle_rows: bool
    degree_rows: bool
    orientation_rows: bool
    rank_rows: bool
    local_rows: bool
    zero_half_rows: bool
    small_search: bool
    degree_bound: bool
    subproblems: bool
    lp_search: bool
    branch_and_cut: bool
    neighborhoods: bool
    tables: bool
    weighting: bool
    swaps: bool
    coverage_search: bool
    bit_search: bool
    sat_search: bool
    local_search: bool
    clique_search: bool
    lp_bound: bool
    large_bound: bool
    beliefs: bool
    restarts: bool
    capped_part: bool
    semidefinite: bool


class _PaperOptions(TypedDict, total=False):
    memory_limit: float
    decomposition: "TreeDecomposition | None"
    supply_check: bool
    blocked_edge_check: bool
    reduction_rule: bool
    large_neighborhood_rule: bool
    isolated_vertex_rule: bool
    size_test: bool
    approximation_check: bool
    deepening: bool
    rank_reduction: Literal["needed", "always", "never"]
    skip_budgets: bool


class _OracleOptions(TypedDict, total=False):
    backend: Literal["cadical195", "glucose4", "minisat22", "maplechrono", "kissat404", "highs", "cbc"]
    encoding: Literal["kmtotalizer", "mtotalizer", "cardnetwrk", "sortnetwrk", "totalizer", "seqcounter"]
    formulation: Literal["lazy", "compact"]


class SolverOptions(_EngineOptions, _PaperOptions, _OracleOptions, total=False):
    """The options of all solvers. Each solver refuses those of the others when it is called."""
