"""Theorem 2 as a function: from an instance to its kernel, and from the kernel's solutions back."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic

from fairsuite.formats.io.bulk import collector_paused
from fairsuite.formats.kernel_trace import Step
from fairsuite.fpt.effort import Effort
from fairsuite.fpt.refusal import check_takes
from fairsuite.fpt.vc.kernel_rules import Reduced, apply_rules, check_supply
from fairsuite.fpt.vc.residual import ColoredGraph
from fairsuite.model.errors import InputError, brief, suggests_keywords
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.quota import Quota
from fairsuite.model.result import Result, Status, solution_in
from fairsuite.model.rules import Bounds, Exact, Proportional, parts_of
from fairsuite.model.run import Run
from fairsuite.model.vertex import Name


@dataclass(frozen=True, repr=False)
class Kernel(Generic[Name]):
    """`instance` has a solution exactly if `original` has, and every solution of `original` holds `forced`.

    If the rules answer no, `infeasible` is true and `instance` is a no-instance of one vertex.
    """

    original: Instance[Name]
    instance: Instance[Name]
    infeasible: bool
    forced: tuple[Name, ...]
    trace: tuple[Step, ...]

    def lift(self, solution: Iterable[Name] | Result[Name]) -> tuple[Name, ...]:
        """A solution of the original from one of the kernel. A smallest one gives a smallest one."""
        if self.infeasible:
            raise InputError("the kernel is a no-instance, so it has no solution to lift")
        solution = solution_in(solution)
        if isinstance(solution, str) or not isinstance(solution, Iterable):
            raise InputError(f"the solution must be a collection of vertices, not {brief(solution)}")
        chosen = tuple(solution)
        for name in chosen:
            if not isinstance(name, Hashable) or name not in self.instance.graph.index:
                raise InputError(f"{brief(name)} is not a vertex of the kernel")
        return self.forced + chosen

    def lifted_result(self, solution: Iterable[Name] | Result[Name]) -> Result[Name]:
        """`lift` as a result. It does not claim to be smallest, which a solution alone cannot show."""
        graph = self.original.graph
        lifted = self.lift(solution)
        return Result(
            status=Status.FEASIBLE,
            solution=lifted,
            counts=dict(zip(graph.colors, graph.counts(map(graph.index.__getitem__, lifted)), strict=True)),
            lower_bound=len(self.forced) if self.original.minimizes else None,
            solver="kernel",
        )

    def rules_fired(self) -> dict[str, tuple[int, int]]:
        """For each rule in the trace, how often it fired and on how many vertices."""
        totals: dict[str, tuple[int, int]] = {}
        for step in self.trace:
            times, vertices = totals.get(step.rule, (0, 0))
            totals[step.rule] = times + 1, vertices + len(step.vertices)
        return totals

    def summary(self) -> str:
        """The outcome in one sentence."""
        if self.infeasible:
            return f"infeasible: the rule '{self.trace[-1].rule}' answers no"
        before = self.original.graph
        after = self.instance.graph
        return (
            f"kernel: {after.n} of {before.n} vertices and {after.m} of {before.m} edges are left; "
            f"{len(self.forced)} forced into the cover"
        )

    def __repr__(self) -> str:
        return f"<Kernel: {self.summary().removeprefix('kernel: ')}>"


@collector_paused()
@suggests_keywords
def kernelize(
    instance: Instance[Name],
    *,
    supply_check: bool = True,
    blocked_edge_check: bool = True,
    large_neighborhood_rule: bool = True,
    isolated_vertex_rule: bool = True,
    size_test: bool = True,
) -> Kernel[Name]:
    """Shrink a Vertex Cover instance to at most k² + k(1 + 2^t) vertices and k² edges, in near-linear time.

    There are t colors, and k is the sum of the budget. `Exact` gives an `Exact` kernel. `Relaxed` and
    `Bounds` give one with `Bounds`, and k is then the greatest size that they allow. Each keyword
    switches off one of the rules: the kernel is then still equivalent, but may be larger.

    >>> star = Instance.from_edges([("hub", leaf) for leaf in "abcde"], "vc", Exact({"all": 2}))
    >>> kernel = kernelize(star)
    >>> kernel.instance.graph.names, kernel.instance.rule.budget
    (('a',), {'all': 1})
    >>> kernel.lift(["a"])
    ('hub', 'a')
    """
    switches = {
        "supply_check": supply_check,
        "blocked_edge_check": blocked_edge_check,
        "large_neighborhood_rule": large_neighborhood_rule,
        "isolated_vertex_rule": isolated_vertex_rule,
        "size_test": size_test,
    }
    for switch, value in switches.items():
        if value not in (True, False):
            raise InputError(f"{switch} must be true or false, not {brief(value)}")
    quota = _quota_of(instance)
    graph = instance.graph
    coloring = graph.vertex_colors
    needed = quota.low
    budget = quota.high
    if not isinstance(instance.rule, Exact):
        # The size is one more color, which every vertex has.
        with_size = {colors: (*colors, len(graph.colors)) for colors in set(coloring)}
        coloring = tuple(map(with_size.__getitem__, coloring))
        budget = (*budget, quota.max_size)
    colored = ColoredGraph.of(graph.neighbors, graph.loops, coloring, len(budget))
    reduced = apply_rules(colored, needed, budget, Effort(Run(), **switches))
    firings = reduced.firings
    smaller = None
    if reduced.kept is not None:
        needed = tuple(
            max(0, k - taken) for k, taken in zip(needed, graph.counts(reduced.taken), strict=True)
        )
        # A budget cannot name a color that has left the graph, so Check 0 runs again.
        if refusal := check_supply(graph.counts(reduced.kept), needed):
            firings = [*firings, refusal]
        else:
            smaller = _smaller_instance(instance, colored, reduced, needed)
    palette = (*graph.colors, None)
    return Kernel(
        original=instance,
        instance=smaller or _no_instance(instance),
        infeasible=smaller is None,
        forced=_names(graph, reduced.taken),
        trace=tuple(
            Step(rule, _names(graph, vs), None if c is None else palette[c]) for rule, vs, c in firings
        ),
    )


def _quota_of(instance: Instance) -> Quota:
    check_takes("the kernel", instance, [Problem.VC])
    quota = Quota.of(instance)
    if quota.rows or any(isinstance(part, Proportional) for part in parts_of(instance.rule)):
        raise InputError(
            "a proportional rule or a percentage has no kernel, since removing a vertex changes the shares; "
            "give a budget or bounds, or use the solver kernel, which makes a kernel for each budget"
        )
    return quota


def _smaller_instance(
    instance: Instance, colored: ColoredGraph, reduced: Reduced, needed: Sequence[int]
) -> Instance:
    graph = instance.graph
    kept = reduced.kept or []
    ends = [
        w for u, others in enumerate(colored.induced(kept).neighbors) for v in others if u < v for w in (u, v)
    ]
    smaller = Graph.build(_names(graph, kept), ends[::2], ends[1::2], map(graph.color_names, kept))
    present = set(smaller.colors)
    most = {color: reduced.budget[c] for c, color in enumerate(graph.colors) if color in present}
    if isinstance(instance.rule, Exact):
        return Instance(smaller, Problem.VC, Exact(most))
    least = {color: k for color, k in zip(graph.colors, needed, strict=True) if k}
    return Instance(smaller, Problem.VC, Bounds(least, most, reduced.budget[-1]))


def _no_instance(instance: Instance) -> Instance:
    """One vertex, of whose color two are wanted."""
    graph = instance.graph
    color = graph.color_names(0)[0]
    rule = Exact({color: 2}) if isinstance(instance.rule, Exact) else Bounds(at_least={color: 2})
    return Instance(Graph.build(_names(graph, [0]), [], [], [[color]]), Problem.VC, rule)


def _names(graph: Graph[Name], vertices: Iterable[int]) -> tuple[Name, ...]:
    return tuple(map(graph.names.__getitem__, vertices))
