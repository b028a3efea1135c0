"""What the techniques share while they work on one core: its best solution and its bound."""

import threading
from array import array
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from fairsuite.engine import parameters, vectors
from fairsuite.engine.core import Core
from fairsuite.engine.padding import Padded, cheapest_padding
from fairsuite.engine.sizes import SizeBounds
from fairsuite.model.arrays import Flags, Longs, Reals, reals


@dataclass(frozen=True)
class Context:
    """What all searches of one run share. Compiled loops return early once `stop[0]` is set."""

    enabled: frozenset[str]
    seed: int
    stop: Flags
    stats: dict[str, Any]

    def count(self, counter: str, amount: int = 1) -> None:
        self.stats[counter] = self.stats.get(counter, 0) + amount


class Prices(NamedTuple):
    """Under these a solution weighs scale·value + per_color·vector, and the rule is gone."""

    scale: int
    per_color: Longs


# A solution, its counts of each kind with padding (None on a plain core), and the technique that found it.
OnSolution = Callable[[Flags, Longs | None, str], object]
OnBound = Callable[[int, str], object]


class Search:
    """Only the values from `floor` to `ceiling` are still of interest.

    `guide` is the last fractional solution that meets the rule, and `prices` the best that are known.
    `trees` has the branch-and-cut trees that are past their root, by technique. While a bound is reported,
    `bound_color` is the color that it comes from, if all other vertices were free of charge.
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
        self.on_solution, self.on_bound = on_solution, on_bound
        self.floor, self.ceiling = (
            0,
            core.total_weight if ceiling is None else min(ceiling, core.total_weight),
        )
        self.best: Flags | None = None
        self.best_counts: Longs | None = None
        self.guide: Reals | None = None
        self.prices: Prices | None = None
        self.trees = WeakValueDictionary[str, Any]()
        self.bound_color: int | None = None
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
        return self.is_settled or bool(self.context.stop[0])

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
        return self.pad(self.greedy, "greedy", parameters.FIRST_PADDING_WORK).work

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

    def prove(self, bound: int, technique: str) -> None:
        """Report that no fair solution has a lower value, and take in what `sizes` has learned."""
        with self._lock:
            bound = max(bound, self.floor)
            if not self.core.is_plain:
                bound = self.sizes.narrow(bound, self.ceiling)
            if bound > self.floor:
                if self.on_bound is not None:
                    self.on_bound(bound, technique)
                self.floor = bound

    def prove_by_prices(self, prices: Prices, least: int, technique: str) -> None:
        """Report that no solution weighs less under these prices."""
        with self._lock:
            self.sizes.raise_by_prices(*prices, least)
            dear = [c for c, price in enumerate(prices.per_color) if price > 0]
            if self.core.is_unit and len(dear) == 1 and prices.scale + prices.per_color[-1] <= 0:
                self.bound_color = dear[0]
            self.prove(0, technique)
            self.bound_color = None

    def lower_ceiling(self, ceiling: int) -> None:
        """A solution just above this is known elsewhere."""
        with self._lock:
            if ceiling < self.ceiling:
                self.ceiling = ceiling
                self.prove(self.floor, "rounding")
