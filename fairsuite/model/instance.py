"""An instance: a colored graph, a problem and a fairness rule."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from fairsuite.model.costs import Cost, Costs
from fairsuite.model.doubts import edge_doubt, rule_doubts
from fairsuite.model.errors import InputError, brief, listing, suggestion, suggests_keywords, warn
from fairsuite.model.graph import Graph
from fairsuite.model.origin import Origin
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, Rule

# Also a series or a frame that holds the vertices in its index.
VertexValues = str | Sequence[Any] | Mapping[Any, Any] | Callable[[Any], Any]


@dataclass(frozen=True, init=False)
class Instance:
    """What a solver takes. Make one with `from_networkx`, `from_edges` or `fairsuite.read_instance`.

    `costs`, `required` and `forbidden` go by vertex number, and `origin` says what was read. Copy one with
    `replace`, which loses no field.
    """

    graph: Graph
    problem: Problem
    rule: Rule
    costs: Costs | None
    required: tuple[int, ...]
    forbidden: tuple[int, ...]
    origin: Origin = field(compare=False, repr=False)

    def __init__(
        self,
        graph: Graph,
        problem: str,
        rule: Rule | None = None,
        *,
        costs: Costs | None = None,
        required: Iterable[int] = (),
        forbidden: Iterable[int] = (),
        origin: Origin | None = None,
    ) -> None:
        if not isinstance(graph, Graph):
            raise InputError("use Instance.from_networkx or Instance.from_edges to make an instance")
        if problem not in tuple(Problem):
            raise InputError(
                f"the problem must be one of {listing([*map(str, Problem)])}, not {brief(problem)}"
            )
        rule = Bounds() if rule is None else rule
        _check_colors(rule, graph.colors)
        if costs is not None and not (isinstance(costs, Costs) and len(costs.weights) == graph.n):
            raise InputError("give costs to Instance.from_networkx or Instance.from_edges")
        required, forbidden = _pins(required, graph), _pins(forbidden, graph)
        if both := set(required).intersection(forbidden):
            raise InputError(f"vertex {brief(graph.names[min(both)])} is both required and forbidden")
        vars(self).update(graph=graph, problem=Problem(problem), rule=rule)
        vars(self).update(costs=costs, required=required, forbidden=forbidden, origin=origin or Origin())

    @classmethod
    @suggests_keywords
    def from_networkx(
        cls,
        graph: Any,
        problem: str,
        rule: Rule | None = None,
        *,
        color_by: VertexValues | None = None,
        missing_color: str | None = None,
        cost_by: VertexValues | None = None,
        required: Iterable[Hashable] = (),
        forbidden: Iterable[Hashable] = (),
        drop_isolated: bool = False,
        intersect: bool = False,
        bins: Mapping[str, Sequence[Any]] | Sequence[Any] | None = None,
    ) -> "Instance":
        """From a networkx or igraph graph, which is left as it is. Directions and repeated edges are dropped.

        `color_by` is a node attribute, a list of them (the colors are then named "attribute=value"), a
        mapping from nodes, or a function of the node. A list, tuple or set as a value gives several colors.
        Colors are named by `str` of the value. A node with none gets `missing_color`, or is an error.
        `cost_by` is an attribute, a mapping or a function too. docs/api.md describes the rest.

        >>> import networkx as nx
        >>> Instance.from_networkx(nx.karate_club_graph(), "fvs", color_by="club").graph.colors
        ('Mr. Hi', 'Officer')
        """
        from fairsuite.model.network import is_graph_object

        if not is_graph_object(graph):
            raise InputError(f"expected a networkx graph, not {brief(graph)}; see Instance.from_edges")
        return cls.from_edges(
            graph,
            problem,
            rule,
            colors=color_by,
            missing_color=missing_color,
            costs=cost_by,
            required=required,
            forbidden=forbidden,
            drop_isolated=drop_isolated,
            intersect=intersect,
            bins=bins,
        )

    @classmethod
    @suggests_keywords
    def from_edges(
        cls,
        edges: Any,
        problem: str,
        rule: Rule | None = None,
        *,
        colors: VertexValues | None = None,
        missing_color: str | None = None,
        costs: VertexValues | None = None,
        required: Iterable[Hashable] = (),
        forbidden: Iterable[Hashable] = (),
        drop_isolated: bool = False,
        intersect: bool = False,
        bins: Mapping[str, Sequence[Any]] | Sequence[Any] | None = None,
        edge_columns: Sequence[Hashable] | None = None,
    ) -> "Instance":
        """From pairs of names, a data frame of edges, a mapping to neighbors, a sparse matrix or a graph.

        `colors` and `costs` are as `color_by` and `cost_by` of `from_networkx`. A vertex that is only in the
        colors is isolated, and counts in the population.
        """
        from fairsuite.model.building import build
        from fairsuite.model.network import as_network

        network = as_network(edges, edge_columns)
        parts = build(
            network, colors, costs, required, forbidden, missing_color, drop_isolated, intersect, bins
        )
        instance = cls(
            parts.graph,
            problem,
            rule,
            costs=parts.costs,
            required=parts.required,
            forbidden=parts.forbidden,
            origin=parts.origin,
        )
        about_edges = edge_doubt(instance.problem, network.directed, parts.repeats)
        for doubt in filter(None, [about_edges, *rule_doubts(instance.rule, instance.graph)]):
            warn(doubt)
        return instance

    @property
    def minimizes(self) -> bool:
        """Whether the task is to find a smallest or a cheapest solution, and not just any."""
        return self.rule.minimizes or self.costs is not None

    @property
    def weights(self) -> tuple[int, ...] | None:
        """What solvers minimize the sum of: the costs as integers, or None for 1 each."""
        return None if self.costs is None else self.costs.weights

    @property
    def has_pins(self) -> bool:
        return bool(self.required or self.forbidden)

    def objective(self, weight: int) -> Cost:
        """A sum of weights as the user sees it: a cost, or without costs a size."""
        return weight if self.costs is None else self.costs.amount(weight)

    def with_rule(self, rule: Rule) -> "Instance":
        """The same graph, problem, costs and pins under another rule."""
        instance = self.replace(rule=rule)
        for doubt in rule_doubts(instance.rule, self.graph):
            warn(doubt)
        return instance

    def replace(self, **changes: Any) -> "Instance":
        """A copy with some fields changed. Another graph has another origin."""
        if "graph" in changes:
            changes.setdefault("origin", None)
        return replace(self, **changes)


def _pins(vertices: Iterable[int], graph: Graph) -> tuple[int, ...]:
    pins = set(vertices)
    if not all(type(v) is int and 0 <= v < graph.n for v in pins):
        raise InputError("give pins by name to Instance.from_networkx or Instance.from_edges")
    return tuple(sorted(pins))


def _check_colors(rule: Rule, colors: tuple[str, ...]) -> None:
    if not isinstance(rule, Rule):
        raise InputError(f"the rule must be Exact, Relaxed, Bounds or Proportional, not {brief(rule)}")
    named: list[tuple[str, int]] = []
    if isinstance(rule, Exact | Relaxed):
        named = [*rule.budget.items()]
    elif isinstance(rule, Bounds):
        named = [*rule.at_least.items(), *rule.at_most.items()]
    elif isinstance(rule, Proportional):
        named = [(color, 1) for color in rule.exempt]
    known = set(colors)
    right_names = f"the graph's colors are {listing(colors)}" if colors else "the graph has no colors"
    if unknown := [color for color, number in named if number and color not in known]:
        raise InputError(f"unknown color {listing(unknown)}; {right_names}{suggestion(unknown[0], colors)}")
    if isinstance(rule, Exact | Relaxed) and (missing := [c for c in colors if c not in rule.budget]):
        raise InputError(f"the budget leaves out {listing(missing)}; {right_names}")
