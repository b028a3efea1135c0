"""The nearest limits that work: widen all alike until there is a solution, then take back what can be."""

import math
from dataclasses import dataclass

from fairsuite.auditing.analysis.findings import Change, Nearest
from fairsuite.auditing.analysis.ledger import Ledger, Witness
from fairsuite.auditing.analysis.limits import Box, CountLimits, Limits
from fairsuite.checking.witness import allowed_size
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Exact


@dataclass(frozen=True)
class _Limit:
    """`kind` is "at_least" or "at_most" of a group, or "max_size"."""

    kind: str
    group: int | None
    value: int

    def missed_by(self, witness: Witness) -> int:
        actual = witness.size if self.group is None else witness.counts[self.group]
        return max(0, self.value - actual if self.kind == "at_least" else actual - self.value)

    def widened(self, slack: int) -> int:
        return max(0, self.value - slack) if self.kind == "at_least" else self.value + slack


def nearest_that_works(ledger: Ledger, instance: Instance, limits: Limits) -> Nearest:
    """For a rule with no solution. Its limit on the size may move too."""
    most = allowed_size(instance)
    size = [] if most is None else [_Limit("max_size", None, most)]
    return _Search(ledger, [*size, *_each_limit(limits.box(0))], ledger.graph.n).nearest(instance)


def nearest_at_no_cost(ledger: Ledger, instance: Instance, limits: Limits, optimum: int) -> Nearest:
    """For a rule with a price: the limits that it sets at the plain size, moved to fit a solution of it."""
    return _Search(ledger, _each_limit(limits.box(optimum)), optimum).nearest(instance)


def _each_limit(box: Box) -> list[_Limit]:
    return [
        _Limit(kind, c, value)
        for c, ends in box.items()
        for kind, value in zip(("at_least", "at_most"), ends, strict=True)
    ]


class _Search:
    def __init__(self, ledger: Ledger, limits: list[_Limit], cap: int) -> None:
        self._ledger, self._limits, self._cap = ledger, limits, cap
        self._slack = dict.fromkeys(limits, 0)
        self._proved = True

    def nearest(self, instance: Instance) -> Nearest:
        # The limits as they stand are known to fail, so some slack is needed.
        witness = self._tighten(self._limits, at_least=1)
        for limit in self._limits:
            witness = self._tighten([limit])
        graph = self._ledger.graph
        changes = tuple(
            Change(
                limit.kind,
                None if limit.group is None else graph.colors[limit.group],
                limit.value,
                limit.widened(slack),
            )
            for limit, slack in self._slack.items()
            if slack
        )
        solution = tuple(graph.names[v] for v in witness.vertices)
        return Nearest(self._rule(instance, witness), changes, solution, self._proved)

    def _tighten(self, moving: list[_Limit], at_least: int = 0) -> Witness:
        """Give these limits one slack, the least with which there is a solution."""
        fixed = [(limit, self._slack[limit]) for limit in self._slack.keys() - moving]

        def measure(witness: Witness) -> float:
            if witness.size > self._cap or any(limit.missed_by(witness) > slack for limit, slack in fixed):
                return math.inf
            return max(limit.missed_by(witness) for limit in moving)

        low, best = self._ledger.least(
            lambda slack: self._question(self._slack | dict.fromkeys(moving, slack)), measure, at_least
        )
        self._slack |= dict.fromkeys(moving, int(measure(best)))
        self._proved &= low == measure(best)
        return best

    def _question(self, slack: dict[_Limit, int]) -> tuple[CountLimits, int]:
        value = {(limit.kind, limit.group): limit.widened(slack[limit]) for limit in self._limits}
        ranges = {c: (value["at_least", c], value["at_most", c]) for _, c in value if c is not None}
        return CountLimits(ranges), min(self._cap, value.get(("max_size", None), self._cap))

    def _rule(self, instance: Instance, witness: Witness) -> Bounds | Exact:
        graph = self._ledger.graph
        if isinstance(instance.rule, Exact):
            return Exact(dict(zip(graph.colors, witness.counts, strict=True)))
        limits, cap = self._question(self._slack)
        return Bounds(
            {graph.colors[c]: least for c, (least, _) in limits.ranges.items() if least},
            {graph.colors[c]: most for c, (_, most) in limits.ranges.items() if most < graph.population[c]},
            cap if cap < graph.n else None,
        )
