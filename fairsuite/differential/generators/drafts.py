"""An instance in a form that is easy to change, for generators, relations and shrinking."""

from collections import Counter
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from fairsuite.differential.generators.rule_edits import with_colors
from fairsuite.model.choice import Choice, reaches_people
from fairsuite.model.costs import Cost, Costs
from fairsuite.model.errors import InputError
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Rule
from fairsuite.model.sets import Sets

NamedSets = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class Draft:
    """`colors` maps each vertex to its colors. A loop is an edge with equal ends.

    `pins` maps a required vertex to True and a forbidden one to False. A draft of `hs` has `sets` and no
    edges. Or it is dominating set along arcs: it has no `sets`, and the edge (u, v) lets u reach v.
    """

    colors: Mapping[str, tuple[str, ...]]
    edges: Sequence[tuple[str, str]]
    problem: str
    rule: Rule
    costs: Mapping[str, Cost] | None = None
    pins: Mapping[str, bool] = field(default_factory=dict)
    sets: NamedSets | None = None
    choice: Choice | None = None

    @classmethod
    def of(cls, instance: Instance) -> "Draft":
        """Vertices and sets are named by their text, or by their numbers where two would share a text."""
        graph = instance.graph
        names = _as_text(graph.names)
        edges = [(names[u], names[v]) for u, v in (*graph.edges(), *((v, v) for v in graph.loops))]
        sets = None
        if graph.reached_by is not None:
            edges = [(names[u], names[v]) for v, own in enumerate(graph.reached_by) for u in own if u != v]
        elif graph.sets is not None:
            members = (tuple(names[v] for v in each) for each in graph.sets)
            sets = dict(zip(_as_text(graph.sets.names), members, strict=True))
        colors = {name: graph.color_names(v) for v, name in enumerate(names)}
        costs = None if instance.costs is None else {name: instance.costs[v] for v, name in enumerate(names)}
        pins = {names[v]: v in instance.required for v in (*instance.required, *instance.forbidden)}
        return cls(colors, edges, instance.problem, instance.rule, costs, pins, sets, instance.choice)

    @property
    def palette(self) -> list[str]:
        return sorted({color for colors in self.colors.values() for color in colors})

    @property
    def neighbors(self) -> dict[str, list[str]]:
        """For each vertex, the others with which it shares an edge or a set."""
        near: dict[str, dict[str, None]] = {v: {} for v in self.colors}
        for members in self.links:
            for v in members:
                near[v] |= dict.fromkeys(members)
        return {v: [u for u in others if u != v] for v, others in near.items()}

    @property
    def links(self) -> Collection[tuple[str, ...]]:
        """The edges or the sets."""
        return self.edges if self.sets is None else self.sets.values()

    @property
    def sets_to_hit(self) -> NamedSets:
        """The sets of a draft of `hs`, in either of its forms."""
        if self.sets is not None:
            return self.sets
        reaching = {v: {v: None} for v in self.colors}
        for u, v in self.edges:
            reaching[v][u] = None
        return {v: tuple(members) for v, members in reaching.items()}

    def instance(self) -> Instance:
        """The instance, without what no longer applies, such as limits on colors that no vertex has."""
        index = {name: v for v, name in enumerate(self.colors)}
        edges = self.edges
        sets = None
        if self.problem == Problem.HS:
            named = self.sets_to_hit
            sets = Sets.build(named, ([index[v] for v in members] for members in named.values()))
            edges = []
        tails = [index[u] for u, _ in edges]
        heads = [index[v] for _, v in edges]
        graph = Graph.build(index, tails, heads, self.colors.values(), sets)
        choice = self.choice
        if choice is not None:
            reach = choice.reach if reaches_people(Problem(self.problem), graph) else None
            choice = Choice(min(choice.size, graph.n), reach)
        return Instance(
            graph,
            self.problem,
            with_colors(self.rule, [(c, c) for c in graph.colors]),
            costs=None if self.costs is None else _within_limit([self.costs[v] for v in index], graph),
            required=[index[v] for v, is_required in self.pins.items() if is_required],
            forbidden=[index[v] for v, is_required in self.pins.items() if not is_required],
            choice=choice,
        )

    def without(self, vertices: Collection[str]) -> "Draft":
        """The draft without these vertices. A set goes with its last member."""
        gone = set(vertices)
        return replace(
            self,
            colors={v: colors for v, colors in self.colors.items() if v not in gone},
            edges=[(u, v) for u, v in self.edges if u not in gone and v not in gone],
            costs=self.costs and {v: cost for v, cost in self.costs.items() if v not in gone},
            pins={v: pin for v, pin in self.pins.items() if v not in gone},
            sets=self.sets
            and {
                name: left
                for name, members in self.sets.items()
                if (left := tuple(v for v in members if v not in gone)) or not members
            },
        )

    def renamed(self, names: Mapping[str, str], color_names: Mapping[str, str]) -> "Draft":
        """The draft under new names, with its vertices in the order of `names`."""
        return Draft(
            {new: tuple(color_names[c] for c in self.colors[old]) for old, new in names.items()},
            [(names[u], names[v]) for u, v in self.edges],
            self.problem,
            with_colors(self.rule, color_names.items()),
            self.costs and {names[v]: cost for v, cost in self.costs.items()},
            {names[v]: pin for v, pin in self.pins.items()},
            self.sets and {name: tuple(names[v] for v in members) for name, members in self.sets.items()},
            self.choice,
        )

    def with_sets(self, sets: Collection[Sequence[str]]) -> "Draft":
        """A draft of `hs` that has these sets, under new names, in place of this draft's edges or sets."""
        named = {f"s{number}": tuple(dict.fromkeys(members)) for number, members in enumerate(sets)}
        return replace(self, problem=Problem.HS, edges=[], sets=named)

    def counts(self, vertices: Collection[str]) -> dict[str, int]:
        found = Counter(c for v in vertices for c in self.colors[v])
        return {c: found[c] for c in self.palette}


def _as_text(names: Sequence[Hashable]) -> list[str]:
    texts = [*map(str, names)]
    return texts if len(set(texts)) == len(texts) else [*map(str, range(len(texts)))]


def _within_limit(costs: list[Cost], graph: Graph) -> Costs:
    """A change that copies a very dear vertex may pass the limit on all costs together. They then shrink."""
    try:
        return Costs.of(costs, graph.names)
    except InputError:
        return _within_limit([cost // 2 for cost in costs], graph)
