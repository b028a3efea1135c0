"""An instance in a form that is easy to change, for generators, relations and shrinking."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from fairsuite.model.costs import Cost, Costs
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, Rule

Numbers = Mapping[str, int]


@dataclass(frozen=True)
class Draft:
    """`colors` maps each vertex to its colors. A loop is an edge with equal ends.

    `pins` maps a required vertex to True and a forbidden one to False.
    """

    colors: Mapping[str, tuple[str, ...]]
    edges: Sequence[tuple[str, str]]
    problem: str
    rule: Rule
    costs: Mapping[str, Cost] | None = None
    pins: Mapping[str, bool] = field(default_factory=dict)

    @classmethod
    def of(cls, instance: Instance) -> "Draft":
        """Vertices are named by their text, or by their numbers where two would share a text."""
        graph = instance.graph
        names = [*map(str, graph.names)]
        if len(set(names)) < graph.n:
            names = [*map(str, range(graph.n))]
        edges = [(names[u], names[v]) for u, v in (*graph.edges(), *((v, v) for v in graph.loops))]
        colors = {name: graph.color_names(v) for v, name in enumerate(names)}
        costs = None if instance.costs is None else {name: instance.costs[v] for v, name in enumerate(names)}
        pins = {names[v]: v in instance.required for v in (*instance.required, *instance.forbidden)}
        return cls(colors, edges, instance.problem, instance.rule, costs, pins)

    @property
    def palette(self) -> list[str]:
        return sorted({color for colors in self.colors.values() for color in colors})

    def instance(self) -> Instance:
        """The rule's numbers for colors that no vertex has any more are left out."""
        index = {name: v for v, name in enumerate(self.colors)}
        tails, heads = [index[u] for u, _ in self.edges], [index[v] for _, v in self.edges]
        graph = Graph.build(index, tails, heads, self.colors.values())
        rule = with_numbers(self.rule, lambda numbers: {c: numbers[c] for c in graph.colors if c in numbers})
        return Instance(
            graph,
            self.problem,
            rule,
            costs=None if self.costs is None else Costs.of([self.costs[v] for v in index], graph.names),
            required=[index[v] for v, is_required in self.pins.items() if is_required],
            forbidden=[index[v] for v, is_required in self.pins.items() if not is_required],
        )

    def without(self, gone: Collection[str]) -> "Draft":
        return replace(
            self,
            colors={v: colors for v, colors in self.colors.items() if v not in gone},
            edges=[(u, v) for u, v in self.edges if u not in gone and v not in gone],
            costs=self.costs and {v: cost for v, cost in self.costs.items() if v not in gone},
            pins={v: pin for v, pin in self.pins.items() if v not in gone},
        )

    def renamed(self, names: Mapping[str, str], color_names: Mapping[str, str]) -> "Draft":
        """The vertices come in the order of `names`."""
        return Draft(
            {new: tuple(color_names[c] for c in self.colors[old]) for old, new in names.items()},
            [(names[u], names[v]) for u, v in self.edges],
            self.problem,
            with_numbers(
                self.rule, lambda numbers: {new: numbers[c] for c, new in color_names.items() if c in numbers}
            ),
            self.costs and {names[v]: cost for v, cost in self.costs.items()},
            {names[v]: pin for v, pin in self.pins.items()},
        )

    def counts(self, vertices: Collection[str]) -> dict[str, int]:
        return {c: sum(c in self.colors[v] for v in vertices) for c in self.palette}


def with_numbers(
    rule: Rule, per_color: Callable[[Numbers], Numbers], size: Callable[[int], int] = int
) -> Rule:
    """The rule with each of its tables of numbers, and its `max_size`, passed through a function.

    Exempt colors go through it as a table of zeros.
    """
    match rule:
        case Exact():
            return Exact(per_color(rule.budget))
        case Relaxed():
            return Relaxed(per_color(rule.budget), rule.alpha, rule.beta)
        case Bounds():
            max_size = None if rule.max_size is None else size(rule.max_size)
            return Bounds(per_color(rule.at_least), per_color(rule.at_most), max_size)
    return Proportional(rule.alpha, rule.beta, [*per_color(dict.fromkeys(rule.exempt, 0))])
