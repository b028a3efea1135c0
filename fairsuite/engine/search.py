"""What the techniques share while they work on one core: its best solution and its bound."""

import threading
from array import array
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from fairsuite.engine import vectors
from fairsuite.engine.checked import CHECKED
from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.sizes import SizeBounds
from fairsuite.engine.spares import Spares
from fairsuite.model.arrays import Flags, Longs, Reals, reals


class Prices(NamedTuple):
    """Under these prices a solution weighs scale·value + per_color·vector, and the rule is gone."""

    scale: int
    per_color: Longs


class Root(NamedTuple):
    """A root LP's exact bound, without the core's offset.

    Given a value from the bound on, `fixings` has the narrower bounds on columns that solutions up to it
    meet.
    """

    bound: Fraction
    fixings: Callable[[int], list[tuple[int, float, float]]]


# A solution, its counts of each kind with padding (None on a plain core), and the technique that found it.
OnSolution = Callable[[Flags, Longs | None, str], object]
# A bound, the technique that proved it, and the color whose needs alone give it, if there is one.
OnBound = Callable[[int, str, int | None], object]


class Search:
    """The state of the work on one core. Only the values from `floor` to `ceiling` are still of interest.

    `guide` is the last fractional solution that meets the rule, and `prices` are the best that are known.
    `near_miss` solves the problem for less than the best solution does, but misses the rule by a little.
    `trees` has the branch-and-cut trees that are past their root, by technique, and `root` is the best of
    their roots. `histories` has each tree's own bounds, with its work up to them. `unpaddable` names
    solutions that no padding makes fair. After a restart, `successor` is a search on a smaller core that
    reports to this one, and the portfolio moves all techniques there.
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
        self.core = core
        self.context = context
        self.parameters = context.parameters
        self.minimizes = minimizes
        self.on_solution = on_solution
        self.on_bound = on_bound
        self.floor = 0
        self.ceiling = core.total_weight if ceiling is None else min(ceiling, core.total_weight)
        self.best: Flags | None = None
        self.best_counts: Longs | None = None
        self.guide: Reals | None = None
        self.near_miss: Flags | None = None
        self.prices: Prices | None = None
        self.root: Root | None = None
        self.successor: Search | None = None
        self.trees = WeakValueDictionary[str, Any]()
        self.histories: dict[str, list[tuple[float, int]]] = {}
        self.unpaddable: set[bytes] = set()
        self._lock = threading.RLock()

    @cached_property
    def sizes(self) -> SizeBounds:
        """The bound for each size of a solution. A plain core has none."""
        core = self.core
        limits = core.fairness.limits
        weights = core.weights + core.padding.weights
        if not core.is_unit:
            weights = array("q", sorted(weights))
        return SizeBounds(limits, limits.by_color(core.taken), core.offset, weights, core.is_unit)

    @cached_property
    def spares(self) -> Spares:
        return Spares(self.core)

    @cached_property
    def greedy(self) -> Flags:
        """A minimal solution of the problem, whatever the rule says."""
        return self.core.greedy(vectors.release_keys(self.core, reals(self.core.n), 0.0, 0))

    @property
    def is_settled(self) -> bool:
        return self.floor > self.ceiling or (self.best is not None and not self.minimizes)

    @property
    def is_over(self) -> bool:
        return self.is_settled or self.context.stop.look()

    def highest_open(self, target: int) -> int:
        """The highest value up to the target that is of interest. The rule may leave no set of some sizes."""
        target = min(target, self.ceiling)
        return self.sizes.open_range(target)[1] if self.core.is_unit and not self.core.is_plain else target

    def restricted(self, core: Core, on_solution: OnSolution | None = None) -> "Search":
        """A search among some of this one's solutions. It starts from this one's bounds, and reports none."""
        inner = Search(core, self.context, self.ceiling, self.minimizes, on_solution)
        inner.prove(self.floor, "presolve")
        return inner

    def offer(self, chosen: Flags, counts: Longs | None, technique: str) -> None:
        """Report a solution that is fair once it is padded to so many vertices of each kind."""
        core = self.core
        chosen = chosen[:]
        if core.is_plain or counts is None:
            counts = None
            value = core.offset + vectors.weight_of(core.weights, chosen)
        else:
            value = vectors.fill(core, chosen, counts)
        with self._lock:
            if value > self.ceiling:
                return
            if CHECKED and not self.context.stop.is_set:
                self._check(chosen, counts, value)
            # The searches above hear first, so that nobody sees this one settled before they have.
            if self.on_solution is not None:
                self.on_solution(chosen, counts, technique)
            self.best = chosen
            self.best_counts = counts
            self.ceiling = value - 1
            self.prove(self.floor, "rounding")

    def _check(self, chosen: Flags, counts: Longs | None, value: int) -> None:
        core = self.core
        limits = core.fairness.limits
        assert core.is_solution(chosen), "an offer solves the problem"
        assert vectors.among(chosen, core.choosable), "an offer has no barred vertex"
        assert core.is_plain or (counts and limits.allows(limits.by_color(counts))), "an offer is fair"
        assert value >= self.floor, "no solution is below a proved bound"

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
        """Report that no solution weighs less than `least` under these prices."""
        with self._lock:
            self.sizes.raise_by_prices(*prices, least)
            dear = [c for c, price in enumerate(prices.per_color) if price > 0]
            are_others_free = (
                self.core.is_unit and len(dear) == 1 and prices.scale + prices.per_color[-1] <= 0
            )
            self.prove(0, technique, dear[0] if are_others_free else None)

    def prove_for_sizes(self, first: int, last: int, bound: int, technique: str) -> None:
        """Report that no fair solution with a size in this range has a lower value."""
        with self._lock:
            self.sizes.raise_to(first, last, bound)
            self.prove(0, technique)

    def offer_root(self, root: Root) -> None:
        """Keep a root LP's bound if it is the best so far."""
        with self._lock:
            if self.root is None or root.bound > self.root.bound:
                self.root = root

    def lower_ceiling(self, ceiling: int) -> None:
        """Take in that a solution just above this value is known elsewhere."""
        with self._lock:
            if ceiling < self.ceiling:
                self.ceiling = ceiling
                self.prove(self.floor, "rounding")
