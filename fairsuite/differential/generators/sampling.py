"""Seeded instances. Each depends on the seed, its index and the scope, and on nothing else.

Stored campaigns resume with the same cases, so what a version of the generators draws must never change.
"""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from random import Random

from fairsuite.differential.generators import attributes, gadgets, graphs
from fairsuite.differential.generators.choices import choosing, neglecting
from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.households import households
from fairsuite.differential.generators.rule_edits import with_numbers
from fairsuite.differential.generators.rules import RULES, exempting, small_solution, with_rule_for
from fairsuite.differential.generators.scope import Scope
from fairsuite.differential.generators.sets import as_sets
from fairsuite.differential.generators.shares import with_shares
from fairsuite.differential.problems import Edges, fuzzed
from fairsuite.model.choice import DEMANDS
from fairsuite.model.graph import ONLY_COLOR
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import count
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Bounds

_SHAPES = graphs.SHAPES | gadgets.SHAPES
_ATLAS_PERIOD = {1: 8, 2: 16, 3: 16}
_TERMINALS_PERIOD = 8
_SMALL = 10
# The greatest size of each band, and its share of the cases. Nearly every fault of fairness shows on a few
# vertices, where a case costs least. A plain solver goes wrong only where its reductions stop.
_BANDS = {_SMALL: 68, 16: 25, 30: 5.5, 1000: 1.5}
_PLAIN_BANDS = {_SMALL: 22, 16: 23, 30: 43, 1000: 12}
_PLAIN_FAVORITES = ("core", "cubic", "two-sided") * 4
# Larger graphs are thinned to two edges a vertex, so that they are still solved in a moment.
_MOST_UNTHINNED = 30


@dataclass(frozen=True)
class Sample:
    """`solution` solves the plain problem, or has the fixed number of vertices.

    The rule was made near it, so it may or may not be fair.
    """

    draft: Draft
    family: str
    rule: str
    solution: tuple[str, ...]

    @cached_property
    def instance(self) -> Instance:
        return self.draft.instance()


def generate(seed: int, index: int = 0, scope: Scope | None = None) -> Instance[str]:
    """The instance that these generators give for a seed and an index. `Scope` says which version runs.

    >>> generate(7, 3, Scope(families=["grid"], min_vertices=12, max_vertices=12)).graph.n
    12
    """
    scope = scope or Scope()
    return sample(
        seed, count(index, "the index"), scope.settled(scope.version or scope.oldest_version)
    ).instance


def sample(seed: int | str, index: int, scope: Scope) -> Sample:
    """The sample for a seed and an index. The scope must be `settled`."""
    rng = Random(f"instance {seed} {index}")
    problem = rng.choice([*scope.problems])
    # Version 1 draws the rule last, and the size without regard to it.
    kind = None if scope.version == 1 else rng.choice([*scope.rules])
    if kind is not None and _is_turn_of_terminals(index, scope, kind):
        return _terminals(rng, scope, problem, kind)
    family, n, edges, special = _graph(rng, index, scope, problem, kind)
    names = [*map(str, rng.sample(range(n), n))]
    colors = dict.fromkeys(map(str, range(n)), (ONLY_COLOR,))
    draft = Draft(colors, [(names[u], names[v]) for u, v in edges], problem, Bounds())
    if problem == Problem.HS:
        draft = as_sets(rng, draft, is_planted=family == "planted")
    solution = names[:special] if family == "planted" else small_solution(rng, draft)
    padding = rng.choice([0, 0, 0, 0, 0, 0.2, 0.5])
    solution += [v for v in names if v not in solution and rng.random() < padding]
    if kind != "plain":
        draft = attributes.colored(rng, draft, solution, scope.overlap)
    kind = kind or rng.choice([*scope.rules])
    if scope.choose and problem in DEMANDS and rng.random() < 0.5:
        draft, solution = _with_fixed_number(rng, draft, solution, kind, scope.near_ties)
    else:
        draft = replace(draft, rule=RULES[kind](rng, draft, solution, scope.near_ties))
    if scope.costs and draft.choice is None and rng.random() < 0.5:
        draft = attributes.priced(rng, draft, solution, scope.near_ties)
    if scope.pins and rng.random() < 0.4:
        draft = attributes.pinned(rng, draft, solution)
    if scope.exempt and rng.random() < 0.5:
        draft = exempting(rng, draft)
    if scope.shares and kind != "plain" and rng.random() < 0.8:
        draw = partial(with_shares, rng, draft, solution, scope.rules, scope.near_ties)
        is_fitted = draft.choice is not None or rng.random() < 0.4
        draft = with_rule_for(solution, draft, draw) if is_fitted else replace(draft, rule=draw())
    if scope.limits and draft.costs is not None and rng.random() < 0.7:
        draft = attributes.spread(rng, draft)
    return Sample(draft, family, kind, tuple(solution))


def large_sample(seed: int, index: int, scope: Scope) -> Sample:
    """A sample of the family "households", whatever the scope's sizes and families."""
    rng = Random(f"large instance {seed} {index}")
    kind = rng.choice([*scope.rules])
    draft = households(rng, scope, rng.choice([*scope.problems]), kind)
    return Sample(draft, "households", kind, tuple(draft.colors))


def _with_fixed_number(
    rng: Random, draft: Draft, solution: list[str], kind: str, near_ties: bool
) -> tuple[Draft, list[str]]:
    """The draft with a fixed number and a rule of this kind, and the team that the rule was made near."""
    has_reach = draft.problem != Problem.VC and draft.sets is None
    if has_reach and kind != "plain" and rng.random() < 0.6:
        draft, team = neglecting(rng, draft, near_ties)
        if kind == "bounds" and rng.random() < 0.5:
            return draft, team  # with no limits, so that the reach alone decides
    else:
        draft, team = choosing(rng, draft, solution, near_ties)
    return with_rule_for(team, draft, partial(RULES[kind], rng, draft, team, near_ties)), team


def _is_turn_of_terminals(index: int, scope: Scope, kind: str) -> bool:
    """Whether the case is of the family "terminals", whose faults are rare, and which so gets extra turns."""
    if "terminals" not in scope.families:
        return False
    if not {*scope.families} <= {"terminals", "atlas"}:
        return (
            index % (_TERMINALS_PERIOD * (4 if kind == "plain" else 1)) == 5 and scope.max_vertices > _SMALL
        )
    return "atlas" not in scope.families or scope.min_vertices > graphs.ATLAS_VERTICES or index % 2 == 1


def _terminals(rng: Random, scope: Scope, problem: str, kind: str) -> Sample:
    """The vertices that must stay have the color a, of which the rule allows none where it can say so."""
    if "fvs" in scope.problems and rng.random() < 0.8:
        problem = "fvs"  # the only one whose table has partitions
    n, edges, deletable = gadgets.terminals(rng, scope.min_vertices, scope.max_vertices)
    kind = rng.choice([rule for rule in scope.rules if rule in ("exact", "bounds")] or [kind])
    palette = "bcd"[: rng.randint(1, 3)]
    colors = {
        str(v): (ONLY_COLOR if kind == "plain" else rng.choice(palette) if v < deletable else "a",)
        for v in range(n)
    }
    draft = Draft(colors, [(str(u), str(v)) for u, v in edges], problem, Bounds())
    if problem == Problem.HS:
        draft = draft.with_sets(draft.edges)
    solution = small_solution(rng, draft, [*colors][deletable:])
    rule = RULES[kind](rng, draft, solution, scope.near_ties)
    if kind in ("exact", "bounds") and all(colors[v] != ("a",) for v in solution):
        rule = with_numbers(rule, lambda numbers: {**numbers, "a": 0})
    return Sample(replace(draft, rule=rule), "terminals", kind, tuple(solution))


def _graph(
    rng: Random, index: int, scope: Scope, problem: str, kind: str | None
) -> tuple[str, int, Edges, int]:
    """The family, n, the edges, and how many of the first vertices are a planted solution."""
    shapes = [family for family in scope.families if family not in ("atlas", "terminals")]
    period = _ATLAS_PERIOD[scope.version or 2] if shapes else 1
    if "atlas" in scope.families and scope.min_vertices <= graphs.ATLAS_VERTICES and index % period == 0:
        atlas = [
            each for each in graphs.small_graphs() if scope.min_vertices <= each[0] <= scope.max_vertices
        ]
        n, edges = atlas[index // period % len(atlas)]
        return "atlas", n, [*edges], 0
    n = _first_size(rng, scope) if kind is None else _size(rng, scope, kind)
    if kind == "plain":
        shapes += [family for family in _PLAIN_FAVORITES if family in shapes]
    for _ in range(3):
        family = rng.choice(shapes)
        drawn, special = _edges(rng, family, n, problem, scope.loops)
        if not fuzzed(problem).is_trivial(n, len(drawn)) or rng.random() < 0.25:
            break
    if kind is not None and n > _MOST_UNTHINNED and len(drawn) > 2 * n and family != "planted":
        drawn = rng.sample(drawn, 2 * n)
    return family, n, drawn, special


def _first_size(rng: Random, scope: Scope) -> int:
    least = scope.min_vertices
    most = scope.max_vertices
    if least > _SMALL:
        return rng.randint(least, most)
    if most > _SMALL and rng.random() < 0.06:
        return min(rng.randint(_SMALL + 1, most), rng.randint(_SMALL + 1, most))
    return max(rng.randint(least, min(most, _SMALL)), rng.randint(least, min(most, _SMALL)))


def _size(rng: Random, scope: Scope, kind: str) -> int:
    least = scope.min_vertices
    most = scope.max_vertices
    if least > _SMALL:
        return rng.randint(least, most)
    shares = _PLAIN_BANDS if kind == "plain" else _BANDS
    starts = [least, *(end + 1 for end in shares)]
    bands = [(start, min(end, most)) for start, end in zip(starts, shares, strict=False) if start <= most]
    (band,) = rng.choices(bands, [*shares.values()][: len(bands)])
    return (max if band is bands[0] else min)(rng.randint(*band), rng.randint(*band))


def _edges(rng: Random, family: str, n: int, problem: str, loops: bool) -> tuple[Edges, int]:
    joined = n - rng.randint(1, 1 + n // 4) if n and rng.random() < 0.2 else n
    special = 0
    hosts = n
    if family == "planted":
        joined = joined if Problem(problem).hereditary else n  # else isolated vertices are not for free
        special = rng.randint(min(1, joined), (joined + 1) // 2)
        hosts = special
        edges = graphs.around_solution(rng, joined, special)
        edges += fuzzed(problem).edges_outside(rng, special, joined)
    else:
        edges = _SHAPES[family](rng, joined)
    if loops and hosts and rng.random() < 0.15:
        edges += [(v, v) for v in rng.choices(range(hosts), k=rng.randint(1, 2))]
    return edges, special
