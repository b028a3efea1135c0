"""Presolve: from a core to a smaller one, and back."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from fairsuite.engine import vectors
from fairsuite.engine.context import Context
from fairsuite.engine.core import Core, Padding
from fairsuite.engine.parameters import REDUCTIONS
from fairsuite.engine.presolve.reducer import Reducer
from fairsuite.model.arrays import Flags, Ints, Reals


@dataclass(frozen=True)
class Reduction:
    """Vertex v of `core` is `origin[v]` of the larger one.

    Each fair solution of the larger core is matched by one of `core`, with padding, that costs no more.
    """

    core: Core
    origin: Ints
    reducer: Reducer
    work: int

    def lift(self, chosen: Flags) -> Flags:
        """A solution of the larger core with the same counts, which costs no more."""
        return self.reducer.lift(self.origin, chosen)

    def project(self, solution: Iterable[int]) -> Reals:
        """Roughly, what a solution of the larger core takes of this one."""
        return Reals("d", map(set(solution).__contains__, self.origin))

    @property
    def counters(self) -> dict[str, int]:
        return {
            f"{rule}_uses": uses for rule, uses in zip(REDUCTIONS, self.reducer.uses, strict=True) if uses
        }


def presolve(core: Core, context: Context, required: Flags, barred: Flags | None = None) -> Reduction | None:
    """Take the `required` vertices, leave the `barred` to padding, and reduce. None if no solution does."""
    rules = core.part("reductions")
    reducer: Reducer = (rules.Reductions if rules else Reducer)(core, context)
    reducer.run(required, barred or Flags())
    if reducer.is_infeasible:
        return None
    origin, fields, spare = reducer.remainder()
    padding = core.padding if core.is_plain else Padding(*vectors.padding_with(core, spare))
    work = context.parameters.presolve_step * reducer.work
    return Reduction(replace(core, padding=padding, **fields), origin, reducer, work)
