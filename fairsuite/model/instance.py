"""An instance: a colored graph, a problem and a fairness rule."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, Literal

from fairsuite.model.choice import Choice, Reach
from fairsuite.model.costs import Cost, Costs
from fairsuite.model.doubts import rule_doubts
from fairsuite.model.errors import InputError, brief, suggests_keywords, warn
from fairsuite.model.graph import Graph
from fairsuite.model.numbers import Ratio
from fairsuite.model.origin import Origin
from fairsuite.model.problem import Problem, ProblemName
from fairsuite.model.rule_checks import check_colors, check_shares
from fairsuite.model.rules import Bounds, Rule
from fairsuite.model.sources import Edges, Network, SetFamily, VertexValues
from fairsuite.model.vertex import Name, V

Match = Literal["exact", "loose"]


@dataclass(frozen=True, init=False)
class Instance(Generic[V]):
    """What a solver takes: a graph with groups, a problem and a rule. `V` is the type of a vertex's name.

    Make one with `from_networkx`, `from_edges`, `from_sets` or `fairsuite.read_instance`, and another
    question on the same people with `with_rule`, `with_pins` or `choosing`. The fields `costs`, `required`
    and `forbidden` go by position in `graph.names`, and `origin` says what was read.
    """

    graph: Graph[V]
    problem: Problem
    rule: Rule
    costs: Costs | None
    required: tuple[int, ...]
    forbidden: tuple[int, ...]
    origin: Origin = field(compare=False, repr=False)
    choice: Choice | None = None

    def __init__(
        self,
        graph: Graph[V],
        problem: str,
        rule: Rule | None = None,
        *,
        costs: Costs | None = None,
        required: Iterable[int] = (),
        forbidden: Iterable[int] = (),
        origin: Origin | None = None,
        choice: Choice | None = None,
    ) -> None:
        if not isinstance(graph, Graph):
            raise InputError("use Instance.from_networkx or Instance.from_edges to make an instance")
        problem = Problem.named(problem)
        rule = Bounds() if rule is None else rule
        _check_structure(graph, problem)
        check_colors(rule, graph.colors)
        if choice is not None:
            if not isinstance(choice, Choice):
                raise InputError(f"give a fixed number to Instance.choosing, not as choice={brief(choice)}")
            choice.check(problem, graph, has_costs=costs is not None)
        if costs is not None and not (isinstance(costs, Costs) and len(costs.weights) == graph.n):
            raise InputError("give costs to Instance.from_networkx or Instance.from_edges")
        required = _pins(required, graph)
        forbidden = _pins(forbidden, graph)
        if both := set(required).intersection(forbidden):
            raise InputError(f"vertex {brief(graph.names[min(both)])} is both required and forbidden")
        vars(self).update(graph=graph, problem=problem, rule=rule, choice=choice)
        vars(self).update(costs=costs, required=required, forbidden=forbidden, origin=origin or Origin())

    @classmethod
    @suggests_keywords
    def from_networkx(
        cls: type["Instance[Any]"],
        graph: Network[Name],
        problem: ProblemName,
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
        min_weight: Ratio | None = None,
        directed: bool | None = None,
        drop_loops: bool = False,
        missing_values: Iterable[Any] | None = None,
        match_groups: Match | None = None,
        match_ids: Literal["exact"] | None = None,
        cost_digits: int | None = None,
        decimal: Literal["point", "comma"] | None = None,
        strict: bool = False,
    ) -> "Instance[Name]":
        """From a networkx or igraph graph, which is left as it is. Directions and repeated edges are dropped.

        `color_by` is a node attribute, a list of them (the colors are then named "attribute=value"), a
        mapping from nodes, or a function of the node. A list, tuple or set as a value gives several colors.
        Colors are named by `str` of the value. A node with none gets `missing_color`, or is an error.
        `cost_by` is an attribute, a mapping or a function too.

        `min_weight` keeps only the ties of at least that "weight", and with `directed=True` a vertex of `ds`
        reaches only along its arcs. `strict=True` turns each InputWarning into an InputError. Every keyword
        is the option of its name in docs/formats-reference.md.

        >>> import networkx as nx
        >>> Instance.from_networkx(nx.karate_club_graph(), "fvs", color_by="club").graph.colors
        ('Mr. Hi', 'Officer')
        """
        keywords = locals() | {"colors": color_by, "costs": cost_by}
        from fairsuite.model.assembly.network import is_graph_object
        from fairsuite.model.assembly.objects import assemble_objects

        if not is_graph_object(graph):
            raise InputError(f"expected a networkx graph, not {brief(graph)}; see Instance.from_edges")
        return cls(**assemble_objects(graph, False, problem, rule, keywords))

    @classmethod
    @suggests_keywords
    def from_edges(
        cls: type["Instance[Any]"],
        edges: Edges[Name],
        problem: ProblemName,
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
        min_weight: Ratio | None = None,
        directed: bool | None = None,
        drop_loops: bool = False,
        missing_values: Iterable[Any] | None = None,
        match_groups: Match | None = None,
        match_ids: Literal["exact"] | None = None,
        cost_digits: int | None = None,
        decimal: Literal["point", "comma"] | None = None,
        strict: bool = False,
    ) -> "Instance[Name]":
        """From pairs of names, a data frame of edges, a mapping to neighbors, a sparse matrix or a graph.

        `colors` and `costs` are as `color_by` and `cost_by` of `from_networkx`. A vertex that is only in the
        colors is isolated, and counts in the population.
        """
        keywords = dict(locals())
        from fairsuite.model.assembly.objects import assemble_objects

        return cls(**assemble_objects(edges, False, problem, rule, keywords))

    @classmethod
    @suggests_keywords
    def from_sets(
        cls: type["Instance[Any]"],
        sets: SetFamily[Name],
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
        missing_values: Iterable[Any] | None = None,
        match_groups: Match | None = None,
        match_ids: Literal["exact"] | None = None,
        cost_digits: int | None = None,
        decimal: Literal["point", "comma"] | None = None,
        strict: bool = False,
    ) -> "Instance[Name]":
        """A hitting set instance, from a mapping of names to sets of vertices, or from a list of sets.

        A list's sets are named 0, 1 and so on. The keywords are those of `from_edges`. A vertex that is only
        in the colors is in no set, and counts in the population; a member that the colors lack is an error.
        There may be 10,000,000 sets, with 50,000,000 members in all.

        >>> Instance.from_sets({"first aid": ["ann", "bo"], "driving": ["bo", "cy"]}).graph
        <Graph of 3 vertices, 2 sets and 1 colors>
        """
        keywords = dict(locals())
        from fairsuite.model.assembly.objects import assemble_objects

        return cls(**assemble_objects(sets, True, Problem.HS, rule, keywords))

    @property
    def minimizes(self) -> bool:
        """Whether the task is to find a best solution, and not just any."""
        return self.rule.minimizes or self.costs is not None or self.choice is not None

    @property
    def weights(self) -> tuple[int, ...] | None:
        """What solvers minimize the sum of: the costs as integers, or None for 1 each."""
        return None if self.costs is None else self.costs.weights

    @property
    def has_pins(self) -> bool:
        """Whether any vertex is required or forbidden."""
        return bool(self.required or self.forbidden)

    def objective(self, weight: int) -> Cost:
        """A sum of weights as the user sees it: a cost, or without costs a size."""
        return weight if self.costs is None else self.costs.amount(weight)

    def with_rule(self, rule: Rule) -> "Instance[V]":
        """The same graph, problem, costs and pins under another rule."""
        instance = self.replace(rule=rule)
        check_shares(instance.rule, self.graph)
        for doubt in rule_doubts(instance.rule, self.graph):
            warn(doubt)
        return instance

    @suggests_keywords
    def choosing(self, size: int, reach: Reach | None = None) -> "Instance[V]":
        """The question of which `size` vertices miss the fewest edges (`vc`), people (`ds`) or sets (`hs`).

        For `ds`, `reach="40%"` asks that so much of each color is reached. `reach="fairest"` makes the least
        share of any color as high as it can be, and then misses the fewest.

        >>> Instance.from_edges([("a", "b"), ("c", "d")], "ds").choosing(1).choice
        Choice(size=1, reach=None)
        """
        return self.replace(choice=Choice.of(size, reach))

    @suggests_keywords
    def with_pins(
        self, *, required: Iterable[V] | None = None, forbidden: Iterable[V] | None = None
    ) -> "Instance[V]":
        """The same instance with other pins, given by name. The kind that is not given stays as it is.

        >>> path = Instance.from_edges([("a", "b"), ("b", "c")], "vc")
        >>> path.with_pins(forbidden=["b"]).forbidden
        (1,)
        """
        from fairsuite.model.pins import find_pins

        must, must_not = find_pins(self.graph.index, required, forbidden)
        return replace(
            self,
            required=self.required if required is None else tuple(must),
            forbidden=self.forbidden if forbidden is None else tuple(must_not),
        )

    def replace(self, **changes: Any) -> "Instance[V]":
        """A copy with some fields changed. Another graph has another origin.

        Whole numbers given as pins are positions in `graph.names`, with a warning if that is not whom they
        name. `with_pins` takes names only.
        """
        if "graph" in changes:
            changes.setdefault("origin", None)
        for kind in {"required", "forbidden"}.intersection(changes):
            from fairsuite.model.pins import positions_of_pins

            changes[kind] = positions_of_pins(changes[kind], kind, changes.get("graph", self.graph))
        return replace(self, **changes)


def _pins(vertices: Iterable[int], graph: Graph) -> tuple[int, ...]:
    pins = set(vertices)
    if not all(type(v) is int and 0 <= v < graph.n for v in pins):
        raise InputError("give pins by name to Instance.with_pins")
    return tuple(sorted(pins))


def _check_structure(graph: Graph, problem: Problem) -> None:
    if problem != Problem.HS:
        if graph.sets is not None:
            raise InputError(f"the input has sets and no edges, so its problem is hs, not {problem}")
    elif graph.sets is None or graph.m or graph.loops:
        raise InputError("the problem hs needs sets in place of edges; see Instance.from_sets")
    elif graph.sets.members and not 0 <= min(graph.sets.members) <= max(graph.sets.members) < graph.n:
        raise InputError("give the members of sets by name to Instance.from_sets")
