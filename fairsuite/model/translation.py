"""A fixed number as a hitting set with costs, which is the form that solvers and provers see.

Each demand gets a further vertex of cost 1 that meets it alone, and people cost 0. So the cheapest solution
takes the further vertices of just those demands that its people miss. For a fixed size any rule is a box,
which becomes `Bounds` on the people; a reach becomes a cap on each color's further vertices.
"""

from array import array
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise

from fairsuite.model.costs import Costs
from fairsuite.model.edges import neighbor_lists
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.problem import Problem
from fairsuite.model.quota import Quota
from fairsuite.model.rules import Bounds
from fairsuite.model.sets import Sets

PEOPLE = "people"
MISSED = "missed"


def translate(instance: Instance, sets: Sets | None = None) -> Instance:
    """The `hs` instance whose vertex v < n is person v, and whose vertex n + j stands for missing demand j.

    Its optimal solutions and those of `instance` correspond one to one. A reach of "fairest" must have been
    replaced by a share. `sets` are those of an earlier translation of the same graph, to save time.
    """
    graph = instance.graph
    choice = instance.choice
    if choice is None or isinstance(choice.reach, str):
        raise ValueError("only a fixed number with a known reach has a translation")
    if sets is None:
        sets = _with_further_vertices(demands(instance), graph.n)
    quota = Quota.of(instance)
    at_least = {PEOPLE: choice.size}
    at_most = {PEOPLE: min(choice.size, quota.max_size)}
    limited = {}
    for c, (least, most) in enumerate(zip(*quota.box(choice.size), strict=True)):
        if least > 0 or most < min(choice.size, graph.population[c]):
            limited[c] = f"chosen: {graph.colors[c]}"
            # `Bounds` takes no negative limit, so such an empty range is written as 1 to 0.
            at_least[limited[c]] = least if most >= 0 else 1
            at_most[limited[c]] = max(most, 0)
    capped = {}
    if choice.reach:
        for c, most in enumerate(_most_missed(graph, choice.reach)):
            capped[c] = f"missed: {graph.colors[c]}"
            at_most[capped[c]] = most

    palette = sorted([*at_most, *([MISSED] if len(sets) and not capped else [])]) if graph.n or sets else []
    if not graph.n:  # an instance cannot name a color that nobody has
        palette = [color for color in palette if color != PEOPLE]
    position = {color: c for c, color in enumerate(palette)}
    colors = _recolored(graph, {c: position[color] for c, color in limited.items()}, position.get(PEOPLE))
    if capped:
        colors += _recolored(graph, {c: position[color] for c, color in capped.items()}, None)
    elif len(sets):
        colors += ((position[MISSED],),) * len(sets)
    return Instance(
        Graph(range(len(colors)), array("i"), array("i"), (), tuple(palette), colors, sets),
        Problem.HS,
        Bounds(at_least, at_most),
        costs=Costs((0,) * graph.n + (1,) * len(sets)),
        required=instance.required,
        forbidden=instance.forbidden,
    )


def people_in(instance: Instance, vertices: Iterable[int]) -> list[int]:
    """The people among some vertices of the translation of `instance`."""
    return list(filter(instance.graph.n.__gt__, vertices))


def completed(translated: Instance, people: Collection[int]) -> list[int]:
    """These people, with the further vertex of each demand that they miss."""
    chosen = set(people)
    return [*people, *(members[-1] for members in translated.graph.sets or () if chosen.isdisjoint(members))]


def _most_missed(graph: Graph, reach: Percent) -> list[int]:
    left = 1 - reach.share
    return [left.numerator * members // left.denominator for members in graph.population]


def _recolored(graph: Graph, renamed: dict[int, int], common: int | None) -> tuple[tuple[int, ...], ...]:
    """Each vertex's colors by their new numbers, with one more that all have."""
    shared = [] if common is None else [common]
    new = {
        colors: tuple(sorted([*shared, *(renamed[c] for c in colors if c in renamed)]))
        for colors in set(graph.vertex_colors)
    }
    return tuple(map(new.__getitem__, graph.vertex_colors))


def demands(instance: Instance) -> Iterator[Sequence[int]]:
    """The sorted vertices that meet each demand: the edges and then the loops, the people, or the sets."""
    graph = instance.graph
    if instance.problem == Problem.VC:
        yield from graph.edges()
        yield from zip(graph.loops)
    elif instance.problem == Problem.DS:
        everyone = array("i", range(graph.n))
        # A loop at each vertex puts it among its own neighbors, twice; the first of the two is dropped.
        start, near = neighbor_lists(graph.n, graph.tails + everyone, graph.heads + everyone)
        for v, (first, end) in enumerate(pairwise(start)):
            closed = near[first:end]
            closed.remove(v)
            yield closed
    else:
        yield from graph.reached_by or graph.sets or ()


def _with_further_vertices(demands: Iterable[Sequence[int]], people: int) -> Sets:
    start = array("i", [0])
    members = array("i")
    for further, vertices in enumerate(demands, people):
        members.extend(vertices)
        members.append(further)
        start.append(len(members))
    return Sets(range(len(start) - 1), start, members)
