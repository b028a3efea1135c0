"""The search: first over the size, which fixes the colors' ranges, and then over vertices and counts."""

import math
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from fairsuite.certificates.graphs import two_core
from fairsuite.certificates.outcomes import InexactError, SolutionExistsError
from fairsuite.certificates.vipr.box import Box, model_step
from fairsuite.certificates.vipr.branching import Brancher
from fairsuite.certificates.vipr.relaxation import Relaxation
from fairsuite.certificates.vipr.rounding import rounding_cuts
from fairsuite.certificates.vipr.separation import Separator
from fairsuite.certificates.vipr.steps import Step, Sum
from fairsuite.certificates.vipr.writer import vipr_lines
from fairsuite.checking.rows import Rows
from fairsuite.checking.witness import verify_vertices
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.quota import Quota
from fairsuite.model.rules import Exact
from fairsuite.model.run import Run

# In a 2-core with more edges a vertex than this, cliques say more than orientations do.
_SPARSE = 2
# Rows are added while this many rounds close this share of the gap.
_ROUNDS, _PROGRESS = 8, 0.05


def write_proof(instance: Instance, max_size: int, folder: Path, run: Run) -> None:
    """Prove that no fair solution has at most `max_size` vertices."""
    rows = Rows(instance, max_size)
    search = Search(rows, run)
    contradiction = search.refute()
    with (folder / "proof.vipr").open("w", encoding="ascii", newline="") as file:
        file.writelines(f"{line}\n" for line in vipr_lines(rows, contradiction))
    run.stats["nodes"] = search.nodes


class Search:
    def __init__(self, rows: Rows, run: Run) -> None:
        graph = rows.graph
        self._instance, self._size, self._max_size = rows.instance, graph.n, rows.max_size
        sums = range(graph.n, rows.first_arc)
        orientation = _orientation_rows(rows)
        self._box = Box(rows, rows.first_arc + (2 * graph.m if orientation else 0))
        for v in graph.loops:
            self._box.tighten(model_step(rows, "loop", [v]))
        self._shares = [*_share_rows(rows)]
        definitions = [model_step(rows, kind, [j]) for j in sums for kind in ("sumlow", "sumhigh")]
        padded = [*sums] if isinstance(rows.instance.rule, Exact) else [self._size]
        self._lp = Relaxation(self._box, self._size, padded, definitions + self._shares + orientation, run)
        self._separator = Separator(rows)
        self._lp.add(self._separator.violated(self._box.lower.tolist()))
        # The LP may not see a lower bound on a padded variable, so a branch on one might change nothing.
        self._brancher = Brancher(
            [*map(len, graph.neighbors), *(-1 if j in padded else graph.n for j in sums)]
        )
        self._depth = 0
        self.nodes = 0

    def refute(self) -> Step:
        """A contradiction. The range of sizes is halved until the colors' shares are whole bounds."""
        for share in self._shares:
            of_count, of_size = share.terms.values()
            size_bound = self._box.step(self._size, -1 if of_size > 0 else 1)
            self._box.tighten(Sum({share: 1, size_bound: abs(of_size)}).step(abs(of_count)))
        least, most = int(self._box.lower[self._size]), int(self._box.upper[self._size])
        if not self._shares or least >= most:
            return self._strengthen() or self._refute_node(strict=False)
        # The largest size comes first. Until then the LP has too few rows to be worth solving.
        contradiction = self._lp.solve(strict=False) if most < self._max_size else None
        return contradiction or self._split(self._size, (least + most) // 2, lambda sign: self.refute())

    def _strengthen(self) -> Step | None:
        """Add rows of the graph, and rounding cuts when those run out, for as long as the bound moves."""
        lp, rounding = self._lp, False
        values: list[float] = []
        while not (contradiction := lp.solve(strict=False)):
            values.append(lp.value)
            stalled = len(values) > _ROUNDS and values[-1] - values[-1 - _ROUNDS] < _PROGRESS * self._gap()
            if stalled and rounding:
                break
            found = lp.pool.violated(lp.point, len(lp.point)) + self._separator.violated(lp.point.tolist())
            if not rounding and (not found or (stalled and len(values) > 2 * _ROUNDS)):
                if contradiction := lp.solve(strict=True):
                    break
                rounding, values = True, []
                continue
            found += rounding_cuts(lp) if rounding else []
            if not found:
                break
            lp.drop_idle(3)
            lp.add(found)
        return contradiction

    def _refute_node(self, strict: bool, on_bound: Callable[[float], None] | None = None) -> Step:
        self.nodes += 1
        lp, separated = self._lp, False
        while True:
            contradiction = lp.solve(strict)
            if on_bound is not None:
                on_bound(self._box.upper[self._size] if contradiction else lp.value)
                on_bound = None
            if contradiction:
                return contradiction
            x = lp.point[: self._size]
            whole = bool(np.all(np.abs(x - np.rint(x)) <= 1e-6))
            found = lp.pool.violated(lp.point, 100)
            if not found and (whole or not separated):
                separated = True
                found = self._separator.violated(lp.point.tolist())
            if found:
                lp.drop_idle(10)
                lp.add(found)
            elif not whole:
                return self._branch(strict)
            elif verify_vertices(self._instance, chosen := set(np.flatnonzero(x > 0.5).tolist())):
                raise SolutionExistsError(chosen)
            elif strict:
                raise InexactError
            else:
                strict = True

    def _branch(self, strict: bool) -> Step:
        variable = self._brancher.choose(self._lp, self._gap())
        assert variable is not None
        value, bound = self._lp.point[variable], self._lp.value

        def child(sign: int) -> Step:
            distance = -sign * value % 1
            return self._refute_node(
                strict, lambda new: self._brancher.learn(variable, sign, distance, new - bound)
            )

        return self._split(variable, math.floor(value), child)

    def _split(self, variable: int, floor: int, refute: Callable[[int], Step]) -> Step:
        """Refute variable ≥ floor + 1, and then variable ≤ floor.

        The largest size is the hardest, and the rows found there make short work of the others.
        """
        bit, mark = 1 << self._depth, len(self._box.trail)
        parents: list[Step] = []
        for sign, bound in ((1, floor + 1), (-1, -floor)):
            assumption = Step({variable: sign}, bound, "asm", assumed=bit)
            self._box.tighten(assumption)
            self._depth += 1
            contradiction = refute(sign)
            self._depth -= 1
            self._box.undo(mark)
            self._lp.drop_assuming(bit)
            if not contradiction.assumed & bit:
                return contradiction
            parents += (contradiction, assumption)
        return Step({}, 1, "uns", parents, assumed=(parents[0].assumed | parents[2].assumed) & ~bit)

    def _gap(self) -> float:
        return float(self._box.upper[self._size]) - self._lp.value + 0.01


def _share_rows(rows: Rows) -> Iterator[Step]:
    quota = Quota.of(rows.instance)
    for kind, shares, idle in (("sharelow", quota.low_share, 0), ("sharehigh", quota.high_share, 1)):
        for color, share in enumerate(shares):
            if share != idle:
                yield model_step(rows, kind, (color, *share.as_integer_ratio()))


def _orientation_rows(rows: Rows) -> list[Step]:
    graph = rows.graph
    core = two_core(graph, range(graph.n)) if rows.instance.problem == Problem.FVS else {}
    edges = [e for e, (u, v) in enumerate(graph.edges()) if u in core and v in core]
    if len(edges) > _SPARSE * len(core):
        return []
    return [
        *(model_step(rows, "orient", [e]) for e in edges),
        *(model_step(rows, "parent", [v]) for v in core),
    ]
