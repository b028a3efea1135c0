"""What every search for a proof shares: the rule's rows, the variables' bounds, and branching on them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from fairsuite.certificates.attempt import Attempt
from fairsuite.certificates.derivation.box import Box, model_step
from fairsuite.certificates.derivation.cliques import CliqueRows
from fairsuite.certificates.derivation.steps import ProofStep, Sum, combination
from fairsuite.checking.rows import ModelRows
from fairsuite.model.errors import SolverError
from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota


class ProofTree:
    """`sums` are the variables of the size and the counts. `limit` is the row of the attempt's cutoff."""

    attempt: Attempt
    limit: ProofStep

    def __init__(self, instance: Instance, auxiliaries: int) -> None:
        self.instance = instance
        self.size = instance.graph.n
        rows = ModelRows(instance, 0)
        self.rows = rows
        self.sums = range(self.size, rows.first_auxiliary)
        self.box = Box(rows, rows.first_auxiliary + auxiliaries)
        for v in instance.graph.loops if "loop" in rows.checks.ROWS else ():
            self.box.tighten(model_step(rows, "loop", [v]))
        for d, members in enumerate(instance.graph.sets or ()):
            if len(members) == 1:
                self.box.tighten(model_step(rows, "set", [d]))
        self.box.trail.clear()
        self.shares = [*_share_rows(instance)]
        kinds = ((1, "sumlow"), (-1, "sumhigh"))
        self.definitions = {(j, sign): model_step(rows, kind, [j]) for j in self.sums for sign, kind in kinds}
        self.nodes = 0
        self.depth = 0

    def begin(self, attempt: Attempt, check: Callable[[], None], fixings: Iterable[ProofStep] = ()) -> None:
        """Go back to the root, under a new cutoff. The search calls `check` many times a second."""
        self.attempt = attempt
        self.check = check
        self.depth = 0
        self.box.undo(0)
        for step in fixings:
            self.box.tighten(step)
        rows = ModelRows(self.instance, attempt.cutoff)
        self.box.set(largest := model_step(rows, "upper", [self.size]))
        self.limit = largest if self.instance.costs is None else model_step(rows, "cost", [])
        self._round_shares()

    def split(self, variable: int, floor: int, refute: Callable[[int], ProofStep]) -> ProofStep:
        """Refute variable ≥ floor + 1, and then variable ≤ floor.

        The largest size is the hardest, and the rows found there make short work of the others.
        """
        self.depth += 1
        bit = 1 << self.depth
        mark = len(self.box.trail)
        parents: list[ProofStep] = []
        for sign, bound in ((1, floor + 1), (-1, -floor)):
            assumption = ProofStep({variable: sign}, bound, "asm", assumed=bit)
            self.assume(assumption)
            self.nodes += 1
            contradiction = refute(sign)
            self.box.undo(mark)
            if not contradiction.assumed & bit:
                break
            parents += (contradiction, assumption)
        else:
            contradiction = ProofStep(
                {}, 1, "uns", parents, assumed=(parents[0].assumed | parents[2].assumed) & ~bit
            )
        self.depth -= 1
        return contradiction

    def assume(self, bound: ProofStep) -> None:
        """Narrow the box by a bound on one variable, and for the size by the shares that it rounds."""
        self.box.tighten(bound)
        if self.size in bound.terms:
            self._round_shares()

    @property
    def has_guide(self) -> bool:
        """Whether there are edges that tell a good branch. Among sets, only the LP's gains do."""
        return self.instance.problem.hereditary or self.rows.cover_graph is not None

    def forced_by(self, variable: int) -> Sequence[int]:
        """The vertices that every solution takes if this variable is 0: for a cover, the neighbors."""
        graph = self.rows.cover_graph
        return graph.neighbors[variable] if graph is not None and variable < self.size else ()

    def propagate(self, since: int) -> None:
        """Take what the vertices force that were left out since the box's trail had this length."""
        box = self.box
        for old in box.trail[since:]:
            ((v, sign),) = old.terms.items()
            for u in self.forced_by(v) if sign < 0 else ():
                if not box.lower[u]:
                    edge = self.cliques.step((min(u, v), max(u, v)))
                    box.tighten(combination({u: 1}, 1, [edge, box.step(v, -1)], [1, 1], 1))

    @cached_property
    def cliques(self) -> CliqueRows:
        return CliqueRows(self.instance.graph)

    def _round_shares(self) -> None:
        for share in self.shares:
            of_count, of_size = share.terms.values()
            size_bound = self.box.step(self.size, -1 if of_size > 0 else 1)
            self.box.tighten(Sum({share: 1, size_bound: abs(of_size)}).step(abs(of_count)))

    def fairness_rows(self) -> list[ProofStep]:
        """All that the rule and the branches say of the sums."""
        return [*(self.box.step(j, sign) for j in self.sums for sign in (1, -1)), *self.shares]

    def in_vertices(self, total: Sum) -> Sum:
        """Spell out the size and the counts."""
        for j in self.sums:
            if a := total.terms.get(j):
                total.add(self.definitions[j, -1 if a > 0 else 1], abs(a))
        return total

    def refute_blindly(
        self, violated: Callable[[set[int]], Iterable[ProofStep]], refute: Callable[[], ProofStep]
    ) -> ProofStep:
        """Where floating point cannot tell, fix one more vertex. With all fixed, some row fails exactly."""
        lower = self.box.lower[: self.size]
        upper = self.box.upper[: self.size]
        if len(free := np.flatnonzero(lower < upper)):
            return self.split(
                int(max(free.tolist(), key=lambda v: -self.limit.terms.get(v, 0))), 0, lambda sign: refute()
            )
        chosen = set(np.flatnonzero(lower).tolist())
        if self.attempt.is_counterexample(chosen):
            self.attempt.concede(chosen)
        for step in (self.limit, *self.fairness_rows(), *violated(chosen)):
            if contradiction := self.box.refute(self.in_vertices(Sum({step: 1}))):
                return contradiction
        raise SolverError("the prover met a set that is no solution, and no row that says so")


def _share_rows(instance: Instance) -> Iterator[ProofStep]:
    """The quota's rows. The checker tries each at every size, when it checks the whole proof."""
    n = instance.graph.n
    for color, of_count, of_size, least in Quota.of(instance).rows:
        numbers = color, abs(of_size), abs(of_count), *([-least] if least else [])
        name = "_".join(("sharelow" if of_count > 0 else "sharehigh", *map(str, numbers)))
        yield ProofStep({n + 1 + color: of_count, n: of_size}, least, name)
