"""Where one color alone needs more vertices than the rule allows it: a proof about its subgraph, renamed.

A solution's part in an induced subgraph is a solution there, for every hereditary problem.
"""

from dataclasses import replace

from fairsuite.certificates.derivation.box import model_step
from fairsuite.certificates.derivation.steps import ProofStep, Sum, summed
from fairsuite.certificates.vipr.cutting import BranchAndCut
from fairsuite.certificates.vipr.tree import ProofTree
from fairsuite.certificates.vipr.writer import DERIVED, proof_steps
from fairsuite.engine.parameters import DEFAULTS
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds


class ColorProof:
    """The subgraph's size, and the count of its only color, both stand for this color's count."""

    def __init__(self, tree: ProofTree, color: int) -> None:
        graph = tree.instance.graph
        members = [v for v in range(graph.n) if color in graph.vertex_colors[v]]
        place = {v: i for i, v in enumerate(members)}
        self.tree = tree
        self._count = tree.size + 1 + color
        self._edges = [e for e, (u, v) in enumerate(graph.edges()) if u in place and v in place]
        loops = [v for v in graph.loops if v in place]
        tails, heads = (
            [place[v] for v in (*(ends[e] for e in self._edges), *loops)]
            for ends in (graph.tails, graph.heads)
        )
        subgraph = Graph.build(members, tails, heads)
        self._part = Instance(subgraph, tree.instance.problem, Bounds())
        self._cutting = BranchAndCut(self._part, subgraph.m >= DEFAULTS.least_first_order_edges)
        arcs = (tree.rows.first_auxiliary + 2 * e + side for e in self._edges for side in (0, 1))
        self._variables = [*members, self._count, self._count, *arcs]

    def refute(self) -> ProofStep:
        if crossing := self.tree.box.crossing():
            return crossing
        attempt = self.tree.attempt.aside(self._part, int(self.tree.box.upper[self._count]))
        self._cutting.tree.begin(attempt, self.tree.check)
        renamed: dict[ProofStep, ProofStep] = {}
        for step in proof_steps(self._cutting.refute()):
            terms = summed((self._variables[j], a) for j, a in step.terms.items())
            if step.reason in DERIVED:
                renamed[step] = replace(step, terms=terms, parents=[renamed[each] for each in step.parents])
            else:
                renamed[step] = self._model_step(step.reason, terms)
        return renamed[step]

    def _model_step(self, name: str, terms: dict[int, int]) -> ProofStep:
        """A step with these terms, whose bound is at least that of the subgraph's row."""
        kind, *numbers = name.split("_")
        rows = self.tree.rows
        if kind in ("lower", "upper"):
            return self.tree.box.step(*next(iter(terms.items())))
        names = self._edges if kind == "orient" else self._variables
        step = model_step(rows, kind, [names[int(number)] for number in numbers])
        # A vertex has more arcs in the whole graph.
        arcs = {model_step(rows, "lower", [j]): -a for j, a in step.terms.items() if j not in terms}
        return Sum({step: 1} | arcs).step() if arcs else step
