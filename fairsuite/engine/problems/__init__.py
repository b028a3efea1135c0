"""What the engine knows of each problem. A problem is a package of this name, with these modules:

| Module | Has | For |
|---|---|---|
| `greedy` | `release(core, order)` | first solutions, and the test of one |
| `separation` | `Formulation`, see `lp/formulation.py` | the LP techniques |
| `reductions`, optional | `Reductions`, a `Reducer` | presolve |
| `states`, optional | `States`, a `Codec` | `tables` |
| `moves`, optional | `Moves`, a `Walk` | `local_search` |
| `beliefs`, optional | `Beliefs`, a `Propagation` | `beliefs` |
| `doubling`, optional | `Doubling`, the core as a vertex cover | `weighting` |
| `bit_search`, optional | `BitSearch` | `bit_search` |
| `coverage`, `coverage_lp`, optional | `coverage_of(core)`, `CoverageLp` | `swaps`, `coverage_search` |
| `large_lp`, optional | `LargeLp`, such as a `RowAction` | `large_bound` |

`release` starts with all vertices taken, and leaves out each vertex of `order` that can then be spared.
A hitting set has no package, since `Core.of` poses it as a dominating set or a vertex cover.
"""
