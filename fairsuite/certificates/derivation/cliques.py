"""The row that says that a cover has all of a clique but one, under the name that its problem gives it."""

from collections.abc import Sequence
from itertools import combinations

from fairsuite.certificates.derivation.steps import ProofStep
from fairsuite.model.graph import Graph


class CliqueRows:
    """Makes the rows of cliques for vertex cover, and for hitting set, whose sets of two are the edges."""

    def __init__(self, graph: Graph) -> None:
        self._set_of = {(*members,): d for d, members in enumerate(graph.sets or ()) if len(members) == 2}
        self._steps: dict[tuple[int, ...], ProofStep] = {}

    def step(self, vertices: Sequence[int]) -> ProofStep:
        """The vertices are two or more, in ascending order."""
        if (clique := tuple(vertices)) not in self._steps:
            self._steps[clique] = self._row(clique)
        return self._steps[clique]

    def _row(self, vertices: Sequence[int]) -> ProofStep:
        if self._set_of:
            kind = "set" if len(vertices) == 2 else "ties_1"
            numbers: Sequence[int] = [self._set_of[pair] for pair in combinations(vertices, 2)]
        else:
            kind = "edge" if len(vertices) == 2 else "clique"
            numbers = vertices
        return ProofStep(dict.fromkeys(vertices, 1), len(vertices) - 1, "_".join((kind, *map(str, numbers))))
