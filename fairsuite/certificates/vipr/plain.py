"""For dominating and hitting sets where the rule costs nothing: one `table` row, with the weights as prices.

The checker finds that row's bound by thinned tables, which fit orders too wide for branch and price.
"""

from collections.abc import Sequence

from fairsuite.certificates.attempt import AbandonedError, Watching
from fairsuite.certificates.derivation.box import table_step
from fairsuite.certificates.derivation.steps import ProofStep, Sum
from fairsuite.certificates.vipr.tree import ProofTree
from fairsuite.checking.conclusion import RejectedError


class PlainTable:
    """`has_failed` once the row has proved too weak, or too large for a checker."""

    def __init__(self, tree: ProofTree, order: Sequence[int]) -> None:
        self.tree = tree
        self.has_failed = False
        self._order = order

    def refute(self) -> ProofStep:
        tree = self.tree
        box = tree.box
        total = tree.in_vertices(Sum({tree.limit: 1}))
        # A vertex that must be taken is free here, and its own bound then pays for it.
        prices = {
            v: -total.terms[v] if box.upper[v] else tree.attempt.cutoff + 1
            for v in range(tree.size)
            if not box.lower[v]
        }
        tree.rows.caps = Watching(tree.check)
        try:
            total.add(table_step(tree.rows, self._order, [prices.get(v, 0) for v in self._order]), 1)
        except RejectedError:
            contradiction = None
        else:
            contradiction = box.refute(total)
        if contradiction is None:
            self.has_failed = True
            raise AbandonedError
        return contradiction
