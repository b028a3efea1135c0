"""A `search` row, which leaves it to the checker to search again what the solver has settled."""

import math
import statistics
from collections.abc import Sequence

from fairsuite.certificates.derivation.steps import ProofStep, Sum
from fairsuite.certificates.vipr.tree import ProofTree
from fairsuite.checking.covers import most_vertices
from fairsuite.checking.problems import checks_for
from fairsuite.model.instance import Instance

# The checker takes some ten microseconds for each node of the estimate.
MOST_PICK_NODES = 3_000_000


def refute_by_search(tree: ProofTree, order: Sequence[int]) -> ProofStep:
    """The contradiction from a `search` row on these vertices. All others must be taken at the root."""
    taken = sorted({*range(tree.size)} - {*order})
    row = ProofStep(dict.fromkeys(taken, -1), 1 - len(taken), "_".join(("search", *map(str, order))))
    return Sum({row: 1} | {tree.box.step(v, 1): 1 for v in taken}).step()


class PickSearch:
    """For dense sets, whose LP is weak: the checker tries every way to pick a few vertices."""

    def __init__(self, tree: ProofTree) -> None:
        self.tree = tree

    @staticmethod
    def is_quick(instance: Instance, cutoff: int) -> bool:
        """Each pick but the last is among the members of a demand, and their order does not count."""
        sizes = [len(members) for members in checks_for(instance.problem).clauses(instance.graph)]
        picks = max(most_vertices(instance, cutoff) - len(instance.required), 1)
        typical = statistics.median_high(sizes or [0])
        return math.comb(typical + picks, picks - 1) <= MOST_PICK_NODES

    def refute(self) -> ProofStep:
        return refute_by_search(self.tree, [v for v in range(self.tree.size) if not self.tree.box.lower[v]])
