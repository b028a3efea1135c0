"""For small, wide graphs: a search shows that too few vertices can stay, of all or of one color."""

from fairsuite.certificates.attempt import AbandonedError, Watching
from fairsuite.certificates.vipr.box import model_step
from fairsuite.certificates.vipr.steps import ProofStep, Sum
from fairsuite.certificates.vipr.tree import ProofTree
from fairsuite.checking.finding import RejectedError
from fairsuite.model.graph import Graph


class RankSearch:
    """The checker's own search is the prover here, so checking takes as long as the last turn did."""

    def __init__(self, tree: ProofTree) -> None:
        self.tree = tree
        self._failed: set[tuple[int, int]] = set()

    def refute(self) -> ProofStep:
        tree = self.tree
        tree.rows.caps = Watching(tree.check)
        for j in reversed(tree.sums):
            members = [v for v in tree.definitions[j, 1].terms if v != j]
            most = len(members) - int(tree.box.upper[j]) - 1
            if most < 0 or (j, most) in self._failed:
                continue
            order = _hubs_last(tree.instance.graph, {v for v in members if not tree.box.lower[v]})
            try:
                rank = model_step(tree.rows, "rank", [most, *order])
            except RejectedError:
                self._failed.add((j, most))
                continue
            if contradiction := tree.box.refute(tree.in_vertices(Sum({rank: 1, tree.box.step(j, -1): 1}))):
                return contradiction
        raise AbandonedError


def _hubs_last(graph: Graph, vertices: set[int]) -> list[int]:
    degrees = {v: len(vertices.intersection(graph.neighbors[v])) for v in sorted(vertices)}
    order = []
    while degrees:
        order.append(hub := max(degrees, key=degrees.__getitem__))
        del degrees[hub]
        for u in degrees.keys() & graph.neighbors[hub]:
            degrees[u] -= 1
    return order[::-1]
