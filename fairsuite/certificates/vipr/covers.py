"""For small, wide graphs: a clique search shows that no fair cover is within the cutoff."""

from fairsuite.certificates.attempt import Watching
from fairsuite.certificates.vipr.steps import ProofStep, Sum
from fairsuite.certificates.vipr.tree import ProofTree
from fairsuite.checking.covers import fair_cover, one_stays
from fairsuite.model.graph import Graph


class CoverSearch:
    """The checker's own search is the prover here, so checking takes as long as the last turn did."""

    def __init__(self, tree: ProofTree) -> None:
        self.tree = tree

    def refute(self) -> ProofStep:
        tree, graph = self.tree, self.tree.instance.graph
        order = _hubs_last(graph, {v for v in range(graph.n) if not tree.box.lower[v]})
        if (cover := fair_cover(tree.instance, tree.attempt.cutoff, order, Watching(tree.check))) is not None:
            tree.attempt.concede(cover)
        row = ProofStep(*one_stays(graph, order), "_".join(("search", *map(str, order))))
        return Sum({row: 1} | {tree.box.step(v, 1): 1 for v in row.terms}).step()


def _hubs_last(graph: Graph, vertices: set[int]) -> list[int]:
    degrees = {v: len(vertices.intersection(graph.neighbors[v])) for v in sorted(vertices)}
    order = []
    while degrees:
        order.append(hub := max(degrees, key=degrees.__getitem__))
        del degrees[hub]
        for u in degrees.keys() & graph.neighbors[hub]:
            degrees[u] -= 1
    return order[::-1]
