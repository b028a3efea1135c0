"""The rows that hold for every solution of a core, whatever the rule.

Variable v < n says that vertex v is taken. An oriented model of FVS has two more for each edge, one for each
direction: in a forest, every kept edge can point away from a different kept vertex, toward the root.
"""

from collections.abc import Container
from typing import Any

import numpy as np

from fairsuite.engine.core import Core
from fairsuite.engine.degree_bound import components
from fairsuite.engine.linear.cliques import CliqueWorth, grow_cliques
from fairsuite.engine.linear.cycles import Search, light_cycles
from fairsuite.engine.linear.rows import (
    Rows,
    Sets,
    covering_rows,
    from_entries,
    new_sets,
    stacked,
    uniform_rows,
)
from fairsuite.engine.native.arrays import Flags, Floats, flags, floats, ints
from fairsuite.model.problem import Problem

_VIOLATION = 0.03
_CYCLE_REACH, _EVERYWHERE = 2000, 2**40
_MOST_CYCLE_SOURCES = 10_000
_MEMBERS_PER_EDGE = 6


class Relaxation:
    def __init__(self, core: Core, enabled: Container[str], seed: int, oriented: bool) -> None:
        self.core, self.enabled, self.random = core, enabled, np.random.default_rng(seed)
        self.is_forest = core.problem == Problem.FVS
        self.oriented = oriented and self.is_forest and "orientation_rows" in enabled
        self.columns = core.n + 2 * core.m * self.oriented
        self.found = new_sets(core.m + 1, _MEMBERS_PER_EDGE * core.m + 2 * core.n + 1)

    def first_rows(self) -> Rows:
        """For VC these are a complete model."""
        core = self.core
        worth = self.random.random(core.n) * 0.1 + 1 / (1 + core.degrees) + 1
        cliques, in_clique = self._cliques(worth, -1.0)
        if not self.is_forest:
            bare = ~in_clique
            return stacked([cliques, uniform_rows([core.tails[bare], core.heads[bare]])])
        keys = self._edge_keys(core.tails, core.heads)
        doubled = np.flatnonzero(keys[1:] == keys[:-1])
        blocks = [cliques, uniform_rows([core.tails[doubled], core.heads[doubled]])]
        if "degree_rows" in self.enabled:
            blocks.append(self._degree_rows())
        if self.oriented:
            blocks += self._orientation_rows()
        return stacked(blocks)

    def violated_rows(self, values: Floats) -> Rows:
        """Some rows that these values of the variables violate."""
        taken = np.ascontiguousarray(values[: self.core.n])
        kept = 1 - taken + self.random.random(len(taken)) * 1e-3
        blocks = [self._cliques(kept, 1 + self.is_forest + _VIOLATION)[0]]
        if "cycle_rows" in self.enabled:
            blocks.append(self.cycle_rows(taken, _CYCLE_REACH))
        if self.oriented and "clique_rows" in self.enabled:
            blocks.append(self._clique_edge_rows(kept, values[self.core.n :].reshape(-1, 2).sum(axis=1)))
        return stacked(blocks)

    def is_solution(self, chosen: Flags) -> bool:
        if self.is_forest:
            return not len(self.cycle_rows(chosen.astype(np.float64)).least)
        return bool((chosen[self.core.tails] | chosen[self.core.heads]).all())

    def cycle_rows(self, taken: Floats, reach: int = _EVERYWHERE) -> Rows:
        core, n = self.core, self.core.n
        among = taken < 0.5 if self.is_forest else (taken > 0.05) & (taken < 0.95)
        sources = self.random.permutation(np.flatnonzero(among)).astype(np.int32)
        sources = sources if reach == _EVERYWHERE else sources[:_MOST_CYCLE_SOURCES]
        heap = floats(2 * core.m + 1), ints(2 * core.m + 1)
        search = Search(floats(n), ints(n), ints(n), ints(n), ints(n), flags(n), *heap)
        count = light_cycles(core.adjacency, taken, not self.is_forest, reach, sources, self.found, search)
        return covering_rows(
            self.found, count, np.ones_like if self.is_forest else lambda size: (size + 1) // 2
        )

    def _edge_keys(self, tails: Any, heads: Any) -> Any:
        return np.minimum(tails, heads).astype(np.int64) * self.core.n + np.maximum(tails, heads)

    def _grow(self, worth: CliqueWorth, promise: Floats) -> tuple[Sets, int, Any]:
        """Grow cliques from the edges of positive promise, best first. Also says which edges are in one."""
        core = self.core
        edges = np.flatnonzero(promise > 0) if "clique_rows" in self.enabled else ints(0)
        edges = edges[np.argsort(-promise[edges], kind="stable")]
        seeds = np.stack([core.tails[edges], core.heads[edges]], axis=1).ravel()
        covered = flags(2 * core.m)
        count = grow_cliques(core.adjacency, seeds, worth, self.found, covered, ints(core.n), floats(core.n))
        return self.found, count, covered[self._arc_is_forward()] != 0

    def _arc_is_forward(self) -> Any:
        """The arcs to a larger vertex, which come in the order of the edges."""
        return np.repeat(np.arange(self.core.n, dtype=np.int32), self.core.degrees) < self.core.adjacency.near

    def _cliques(self, kept: Floats, threshold: float) -> tuple[Rows, Any]:
        core = self.core
        promise = np.minimum(kept[core.tails], kept[core.heads]) - 0.02
        sets, count, in_clique = self._grow(
            CliqueWorth(kept, floats(2 * core.m), threshold, 3, -1.0), promise
        )
        return covering_rows(sets, count, lambda size: size - 1 - self.is_forest), in_clique

    def _clique_edge_rows(self, kept: Floats, kept_edge: Floats) -> Rows:
        """If j vertices of a clique are kept, so are j − 1 of its edges at least."""
        core, forward = self.core, self._arc_is_forward()
        toll = floats(2 * core.m)
        toll[forward], toll[~forward] = kept_edge, kept_edge[np.argsort(core.heads, kind="stable")]
        promise = kept[core.tails] + kept[core.heads] - kept_edge - 0.3
        sets, count, _ = self._grow(CliqueWorth(kept, toll, 1 + _VIOLATION, 3, 0.01), promise)
        start = sets.start[: count + 1]
        members, sizes = sets.members[: start[-1]], np.diff(start)
        row = np.repeat(np.arange(count), sizes)
        earlier = np.arange(len(members)) - start[row]
        second = np.repeat(np.arange(len(members)), earlier)
        first = start[row[second]] + np.arange(len(second)) - np.repeat(np.cumsum(earlier) - earlier, earlier)
        edges = np.searchsorted(
            self._edge_keys(core.tails, core.heads), self._edge_keys(members[first], members[second])
        )
        columns = np.concatenate([members, core.n + 2 * edges, core.n + 2 * edges + 1])
        return from_entries(
            np.concatenate([row, row[second], row[second]]), columns, ints(len(columns), 1), sizes - 1
        )

    def _degree_rows(self) -> Rows:
        """Σ (deg(v) − 1)·x ≥ m − n + 1 in each component, as in `prove_by_degrees`."""
        core, label = self.core, components(self.core)
        sizes = np.bincount(label)
        excess = np.bincount(label[core.tails], minlength=len(sizes)) - sizes + 1
        return from_entries(label, np.arange(core.n), np.maximum(core.degrees - 1, 0), excess)

    def _orientation_rows(self) -> list[Rows]:
        core, vertices = self.core, np.arange(self.core.n, dtype=np.int32)
        from_tail = core.n + 2 * np.arange(core.m, dtype=np.int32)
        owners = np.concatenate([vertices, core.tails, core.heads])
        one_way_out = from_entries(
            owners,
            np.concatenate([vertices, from_tail, from_tail + 1]),
            ints(len(owners), -1),
            ints(core.n, -1),
        )
        return [uniform_rows([core.tails, core.heads, from_tail, from_tail + 1]), one_way_out]
