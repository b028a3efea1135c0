"""Everything that an audit has found and proved, and what follows from it.

A witness found for one question answers every other whose limits it meets, and a bound proved under some
limits holds under all stricter ones. The audit is written from the ledger alone, so whenever the search
is stopped, it says no more than is known.
"""

import math
from array import array
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Literal

from fairsuite.auditing.analysis.limits import Limits
from fairsuite.model.errors import SolverError
from fairsuite.model.graph import Graph


@dataclass(frozen=True)
class Witness:
    """A cover or feedback vertex set, fair or not."""

    vertices: "array[int]"
    counts: tuple[int, ...]

    @classmethod
    def of(cls, graph: Graph, vertices: Collection[int]) -> "Witness":
        return cls(array("i", sorted(vertices)), graph.counts(vertices))

    @property
    def size(self) -> int:
        return len(self.vertices)


@dataclass(frozen=True)
class Bound:
    """No solution within the limits has fewer than `size` vertices."""

    limits: Limits
    size: float


Fact = Witness | Bound


class Ledger:
    """This class only looks things up. `Inquiry` also finds them out."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.witnesses = [Witness(array("i", range(graph.n)), graph.population)]
        self._bounds: list[Bound] = []

    def record(self, fact: Fact) -> None:
        if isinstance(fact, Witness):
            self.witnesses.append(fact)
        else:
            self._bounds.append(fact)

    def facts(self) -> list[Fact]:
        """What was recorded."""
        return [*self.witnesses[1:], *self._bounds]

    def allot(self, part: float, solves: int) -> None:
        """The next questions get this part of the time left, and each at most 1/`solves` of that."""

    def pursue(self, limits: Limits, cap: int, enough: int) -> None:
        """Look for the smallest solution of at most `cap` vertices, or any of at most `enough`."""

    def known(self, limits: Limits) -> tuple[float, Witness | None]:
        """The greatest lower bound and the smallest witness under the limits."""
        low: float = 0
        for bound in self._bounds:
            if bound.size > low and limits.imply(bound.limits):
                low = bound.size
        best = None
        for witness in self.witnesses:
            if (best is None or witness.size < best.size) and limits.allow(witness.size, witness.counts):
                best = witness
        if best is not None and best.size < low:
            raise SolverError(f"the solver claimed the lower bound {low}, but has a witness of {best.size}")
        return low, best

    def smallest(self, limits: Limits, cap: int, enough: int = 0) -> tuple[float, Witness | None]:
        """As `known`, for solutions of at most `cap` vertices. The bound is infinite if there is none."""
        self.pursue(limits, cap, enough)
        low, best = self.known(limits)
        return low if low <= cap else math.inf, best if best is not None and best.size <= cap else None

    def find(self, limits: Limits, cap: int) -> Witness | Literal["none", "unknown"]:
        """Any solution of at most `cap` vertices within the limits."""
        cap = min(cap, self.graph.n)
        low, best = self.smallest(limits, cap, cap)
        return best or ("none" if low == math.inf else "unknown")

    def least(
        self, question: Callable[[int], tuple[Limits, int]], measure: Callable[[Witness], float], low: int = 0
    ) -> tuple[int, Witness]:
        """Minimize a measure, given that `question(t)` asks for the solutions that measure at most t.

        Returns a lower bound and the best witness. The best on record is often right, so the steps away
        from it start small.
        """
        best = min(self.witnesses, key=measure)
        ceiling, step = int(measure(best)), 1
        while low < ceiling:
            attempt = max(ceiling - step, (low + ceiling - 1) // 2)
            answer = self.find(*question(attempt))
            if answer == "none":
                low = attempt + 1
                continue
            best = answer if isinstance(answer, Witness) else best
            ceiling, step = min(attempt, int(measure(best))), 2 * step
        return low, best
