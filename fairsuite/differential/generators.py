"""Seeded instances. Each depends on the seed, its index and the scope, and on nothing else."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from random import Random

from fairsuite.differential import graphs
from fairsuite.differential.budgets import RULES, small_solution
from fairsuite.differential.drafts import Draft
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import count
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Bounds

FAMILIES = (*graphs.SHAPES, "planted", "atlas")
MOST_VERTICES = 1000

_ATLAS_PERIOD = 8
# Nearly every fault shows on a few vertices, where a case costs least.
_SMALL = 10
_SHARE_OF_LARGER = 0.06


@dataclass(frozen=True, kw_only=True)
class Scope:
    """The instances to draw from. Narrow it to what a solver supports.

    >>> Scope(problems=["vc"], rules=["exact"], loops=False).rules
    ('exact',)
    """

    problems: Collection[str] = ("vc", "fvs")
    rules: Collection[str] = tuple(RULES)
    families: Collection[str] = FAMILIES
    min_vertices: int = 0
    max_vertices: int = 30
    loops: bool = True
    overlap: bool = True

    def __post_init__(self) -> None:
        least, most = count(self.min_vertices, "min_vertices"), count(self.max_vertices, "max_vertices")
        if not least <= most <= MOST_VERTICES:
            raise InputError(
                f"min_vertices ≤ max_vertices ≤ {MOST_VERTICES} must hold, but they are {least} and {most}"
            )
        vars(self).update(
            problems=_chosen(self.problems, tuple(map(str, Problem)), "problems"),
            rules=_chosen(self.rules, tuple(RULES), "rules"),
            families=_chosen(self.families, FAMILIES, "families"),
            min_vertices=least,
            max_vertices=most,
        )
        if self.families == ("atlas",) and least > graphs.ATLAS_VERTICES:
            raise InputError(f"the family atlas has no graph of more than {graphs.ATLAS_VERTICES} vertices")


def _chosen(given: object, known: tuple[str, ...], what: str) -> tuple[str, ...]:
    names = [*given] if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not names or any(name not in known for name in names):
        raise InputError(f"the {what} must be some of {listing(known)}, not {brief(given)}")
    return tuple(name for name in known if name in names)


@dataclass(frozen=True)
class Sample:
    """`solution` solves the plain problem. The rule was made near it, so it may or may not be fair."""

    instance: Instance
    family: str
    solution: tuple[str, ...]


def generate(seed: int, index: int = 0, scope: Scope | None = None) -> Instance:
    """The instance that a campaign with this seed and scope has at this index.

    >>> generate(7, 3, Scope(families=["grid"], min_vertices=12, max_vertices=12)).graph.n
    12
    """
    return sample(seed, count(index, "the index"), scope or Scope()).instance


def sample(seed: int, index: int, scope: Scope) -> Sample:
    rng = Random(f"instance {seed} {index}")
    problem = rng.choice([*scope.problems])
    family, n, edges, planted = _graph(rng, index, scope, problem)
    names = [*map(str, rng.sample(range(n), n))]
    vertices = [*map(str, range(n))]
    draft = Draft(dict.fromkeys(vertices, ()), [(names[u], names[v]) for u, v in edges], problem, Bounds())
    solution = small_solution(rng, draft) if planted is None else names[:planted]
    padding = rng.choice([0, 0, 0, 0, 0, 0.2, 0.5])
    solution += [v for v in names if v not in solution and rng.random() < padding]
    draft = replace(draft, colors=_colors(rng, draft, solution, scope.overlap))
    rule = RULES[rng.choice([*scope.rules])](rng, draft, solution)
    return Sample(replace(draft, rule=rule).instance(), family, tuple(solution))


def _graph(rng: Random, index: int, scope: Scope, problem: str) -> tuple[str, int, graphs.Edges, int | None]:
    shapes = [family for family in scope.families if family != "atlas"]
    period = _ATLAS_PERIOD if shapes else 1
    if "atlas" in scope.families and scope.min_vertices <= graphs.ATLAS_VERTICES and index % period == 0:
        atlas = [
            each for each in graphs.small_graphs() if scope.min_vertices <= each[0] <= scope.max_vertices
        ]
        n, edges = atlas[index // period % len(atlas)]
        return "atlas", n, [*edges], None
    n = _size(rng, scope)
    # A forest asks little of an FVS solver, so a graph that may be one is mostly drawn again.
    for _ in range(3):
        family = rng.choice(shapes)
        drawn, planted = _edges(rng, family, n, problem, scope.loops)
        if problem == "vc" or len(drawn) > n or rng.random() < 0.25:
            break
    return family, n, drawn, planted


def _size(rng: Random, scope: Scope) -> int:
    least, most = scope.min_vertices, scope.max_vertices
    if least > _SMALL:
        return rng.randint(least, most)
    if most > _SMALL and rng.random() < _SHARE_OF_LARGER:
        return min(rng.randint(_SMALL + 1, most), rng.randint(_SMALL + 1, most))
    return max(rng.randint(least, min(most, _SMALL)), rng.randint(least, min(most, _SMALL)))


def _edges(rng: Random, family: str, n: int, problem: str, loops: bool) -> tuple[graphs.Edges, int | None]:
    """The edges, and the size of the solution if one is planted on the first vertices."""
    joined = n - rng.randint(1, 1 + n // 4) if n and rng.random() < 0.2 else n
    planted = None
    if family == "planted":
        planted = rng.randint(min(1, joined), (joined + 1) // 2)
        edges = graphs.around_solution(rng, joined, planted, forest=problem == "fvs")
    else:
        edges = graphs.SHAPES[family](rng, joined)
    hosts = n if planted is None else planted
    if loops and hosts and rng.random() < 0.15:
        edges += [(v, v) for v in rng.choices(range(hosts), k=rng.randint(1, 2))]
    return edges, planted


def _colors(rng: Random, draft: Draft, solution: list[str], overlap: bool) -> dict[str, tuple[str, ...]]:
    palette, vertices = "abcd"[: rng.choice([1, 2, 2, 2, 3, 3, 4])], [*draft.colors]
    style, n = rng.choice(["even", "even", "tiny", "by degree", "marking", "marking"]), len(vertices)
    if style == "by degree":
        ends = [v for edge in draft.edges for v in edge]
        order = sorted(vertices, key=lambda v: ends.count(v) + 2 * rng.random())
        first = [palette[order.index(v) * len(palette) // n] for v in vertices]
    elif style == "marking":
        # The solution avoids the color a, so its counts leave few others. A solver that loses some
        # solutions is caught only where none is left.
        avoiding = rng.choice([0.5, 0.7, 1])
        others = palette[1:] or "b"
        first = [
            "a" if v not in solution and rng.random() < avoiding else rng.choice(others) for v in vertices
        ]
    else:
        weights = [max(n, 1) if style == "tiny" and c == "a" else 1 for c in palette]
        first = rng.choices(palette, weights, k=n)
    extra = rng.choice([0, 0, 0.2, 0.5]) if overlap else 0
    added = palette[1:] if style == "marking" else palette
    return {
        v: tuple(sorted({own, *(c for c in added if rng.random() < extra)}))
        for v, own in zip(vertices, first, strict=True)
    }
