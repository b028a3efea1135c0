"""An instance: a colored graph, a problem and a fairness rule."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from fairsuite.model.coloring import ColorSource, color_names
from fairsuite.model.costs import Cost, Costs
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.graph import Graph
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, Rule


@dataclass(frozen=True, init=False)
class Instance:
    """What a solver takes. Make one with `from_networkx`, `from_edges` or `fairsuite.read_instance`.

    `costs`, `required` and `forbidden` go by vertex number. Copy one with `replace`, which loses no field.
    """

    graph: Graph
    problem: Problem
    rule: Rule
    costs: Costs | None
    required: tuple[int, ...]
    forbidden: tuple[int, ...]

    def __init__(
        self,
        graph: Graph,
        problem: str,
        rule: Rule | None = None,
        *,
        costs: Costs | None = None,
        required: Iterable[int] = (),
        forbidden: Iterable[int] = (),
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
        vars(self).update(costs=costs, required=required, forbidden=forbidden)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        problem: str,
        rule: Rule | None = None,
        *,
        color_by: ColorSource | None = None,
        missing_color: str | None = None,
    ) -> "Instance":
        """From any networkx graph, which is left as it is. Directions and repeated edges are dropped.

        `color_by` is a node attribute, a list of them (the colors are then named "attribute=value"), a
        mapping from nodes, or a function of the node. A list, tuple or set as a value gives several colors.
        Colors are named by `str` of the value. A node with none gets `missing_color`, or is an error.

        >>> import networkx as nx
        >>> Instance.from_networkx(nx.karate_club_graph(), "fvs", color_by="club").graph.colors
        ('Mr. Hi', 'Officer')
        """
        if not (hasattr(graph, "nodes") and hasattr(graph, "edges")):
            raise InputError(f"expected a networkx graph, not {brief(graph)}")
        return cls(
            _graph(dict(graph.nodes(data=True)), graph.edges(), color_by, missing_color), problem, rule
        )

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[tuple[Hashable, Hashable]],
        problem: str,
        rule: Rule | None = None,
        *,
        colors: ColorSource | None = None,
        missing_color: str | None = None,
    ) -> "Instance":
        """From pairs of names. `colors` is a mapping or a function, as `color_by` of `from_networkx`.

        A vertex that is only in the mapping is isolated, and counts in the population.
        """
        try:
            pairs = [(u, v) for u, v in edges]
            names = [*(colors if isinstance(colors, Mapping) else ()), *(v for pair in pairs for v in pair)]
            vertices: dict[Hashable, Mapping[str, Any]] = {name: {} for name in names}
        except (TypeError, ValueError) as error:
            raise InputError(f"each edge must be a pair of hashable names: {error}") from None
        return cls(_graph(vertices, pairs, colors, missing_color), problem, rule)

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
        return self.replace(rule=rule)

    def replace(self, **changes: Any) -> "Instance":
        """A copy with some fields changed."""
        return replace(self, **changes)


def _pins(vertices: Iterable[int], graph: Graph) -> tuple[int, ...]:
    pins = set(vertices)
    if not all(type(v) is int and 0 <= v < graph.n for v in pins):
        raise InputError("give pins by name to Instance.from_networkx or Instance.from_edges")
    return tuple(sorted(pins))


def _graph(
    vertices: Mapping[Hashable, Mapping[str, Any]],
    edges: Iterable[tuple[Hashable, Hashable]],
    source: ColorSource | None,
    missing_color: str | None,
) -> Graph:
    colors = None if source is None else color_names(vertices, source, missing_color)
    index = {name: v for v, name in enumerate(vertices if colors is None else colors)}
    ends = [index[name] for edge in edges for name in edge]
    return Graph.build(index, ends[::2], ends[1::2], None if colors is None else colors.values())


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
        raise InputError(f"unknown color {listing(unknown)}; {right_names}")
    if isinstance(rule, Exact | Relaxed) and (missing := [c for c in colors if c not in rule.budget]):
        raise InputError(f"the budget leaves out {listing(missing)}; {right_names}")
