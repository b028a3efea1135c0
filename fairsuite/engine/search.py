"""What the techniques share while they work on one core: its best solution and its bound."""

import threading
from array import array
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from fairsuite.engine import vectors
from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.lp.duality import DualBound
from fairsuite.engine.padding import Padded, cheapest_padding
from fairsuite.engine.sizes import SizeBounds
from fairsuite.model.arrays import Flags, Longs, Reals, reals


class Prices(NamedTuple):
    """Under these a solution weighs scale·value + per_color·vector, and the rule is gone."""

    scale: int
    per_color: Longs


class Root(NamedTuple):
    """A root LP's exact bound, without the core's offset, and the columns' bounds under which it holds."""

    proof: DualBound
    lower: Reals
    upper: Reals


# A solution, its counts of each kind with padding (None on a plain core), and the technique that found it.
OnSolution = Callable[[Flags, Longs | None, str], object]
# A bound, the technique that proved it, and the color whose needs alone give it, if there is one.
OnBound = Callable[[int, str, int | None], object]


class Search:
    """Only the values from `floor` to `ceiling` are still of interest.

    `guide` is the last fractional solution that meets the rule, and `prices` the best that are known.
    `trees` has the branch-and-cut trees that are past their root, by technique, and `root` is the best of
    their roots. A technique may set `successor` to a search on a smaller core that reports to this one. The
    portfolio then moves all techniques there.
    """

    def __init__(
        self,
        core: Core,
        context: Context,
        ceiling: int | None = None,
        minimizes: bool = True,
        on_solution: OnSolution | None = None,
        on_bound: OnBound | None = None,
    ) -> None:
        self.core, self.context, self.minimizes = core, context, minimizes
        self.parameters = context.parameters
        self.on_solution, self.on_bound = on_solution, on_bound
        self.floor, self.ceiling = (
            0,
            core.total_weight if ceiling is None else min(ceiling, core.total_weight),
        )
        self.best: Flags | None = None
        self.best_counts: Longs | None = None
        self.guide: Reals | None = None
        self.prices: Prices | None = None
        self.root: Root | None = None
        self.successor: Search | None = None
        self.trees = WeakValueDictionary[str, Any]()
        self.padded_before: set[bytes] = set()
        self._lock = threading.RLock()

    @cached_property
    def sizes(self) -> SizeBounds:
        """For a core that is not plain."""
        core, limits = self.core, self.core.fairness.limits
        weights = core.weights + core.padding.weights
        if not core.is_unit:
            weights = array("q", sorted(weights))
        return SizeBounds(limits, limits.by_color(core.taken), core.offset, weights, core.is_unit)

    @property
    def is_settled(self) -> bool:
        return self.floor > self.ceiling or (self.best is not None and not self.minimizes)

    @property
    def is_over(self) -> bool:
        return self.is_settled or self.context.stop.look()

    def restricted(self, core: Core, on_solution: OnSolution | None = None) -> "Search":
        """A search among some of this one's solutions. Its bounds are its own."""
        inner = Search(core, self.context, self.ceiling, self.minimizes, on_solution)
        inner.prove(self.floor, "presolve")
        return inner

    def begin(self) -> int:
        """Prove what counting does, and offer a greedy solution. Returns the work."""
        core = self.core
        self.prove(core.offset if core.is_solution(core.choosable) else self.ceiling + 1, "presolve")
        if self.is_settled or "local_search" not in self.context.enabled:
            return 0
        return self.pad(self.greedy, "greedy", self.parameters.first_padding_work).work

    @cached_property
    def greedy(self) -> Flags:
        return self.core.greedy(vectors.release_keys(self.core, reals(self.core.n), 0.0, 0))

    def offer(self, chosen: Flags, counts: Longs | None, technique: str) -> None:
        """Report a solution that is fair with so many vertices of each kind."""
        core, chosen = self.core, chosen[:]
        if core.is_plain or counts is None:
            value, counts = core.offset + vectors.weight_of(core.weights, chosen), None
        else:
            value = vectors.fill(core, chosen, counts)
        with self._lock:
            if value <= self.ceiling:
                # Those above hear first, so that nobody sees the search settled before they have.
                if self.on_solution is not None:
                    self.on_solution(chosen, counts, technique)
                self.best, self.best_counts, self.ceiling = chosen, counts, value - 1
                self.prove(self.floor, "rounding")

    def pad(self, chosen: Flags, technique: str, most_work: int = 0) -> Padded:
        """Report a solution of the problem, with the cheapest padding that makes it fair, if any does."""
        padded = Padded(None) if self.core.is_plain else cheapest_padding(self, chosen, most_work)
        if self.core.is_plain or padded.counts is not None:
            self.offer(chosen, padded.counts, technique)
        return padded

    def prove(self, bound: int, technique: str, color: int | None = None) -> None:
        """Report that no fair solution has a lower value, and take in what `sizes` has learned."""
        with self._lock:
            bound = max(bound, self.floor)
            if not self.core.is_plain:
                bound = self.sizes.narrow(bound, self.ceiling)
            if bound > self.floor:
                if self.on_bound is not None:
                    self.on_bound(bound, technique, color)
                self.floor = bound

    def prove_by_prices(self, prices: Prices, least: int, technique: str) -> None:
        """Report that no solution weighs less under these prices."""
        with self._lock:
            self.sizes.raise_by_prices(*prices, least)
            dear = [c for c, price in enumerate(prices.per_color) if price > 0]
            are_others_free = (
                self.core.is_unit and len(dear) == 1 and prices.scale + prices.per_color[-1] <= 0
            )
            self.prove(0, technique, dear[0] if are_others_free else None)

    def offer_root(self, proof: DualBound, lower: Reals, upper: Reals) -> None:
        """Keep a root LP's proof if it is the best so far."""
        with self._lock:
            best = None if self.root is None else self.root.proof
            if best is None or proof.total * best.scale > best.total * proof.scale:
                self.root = Root(proof, lower[:], upper[:])

    def lower_ceiling(self, ceiling: int) -> None:
        """A solution just above this is known elsewhere."""
        with self._lock:
            if ceiling < self.ceiling:
                self.ceiling = ceiling
                self.prove(self.floor, "rounding")
