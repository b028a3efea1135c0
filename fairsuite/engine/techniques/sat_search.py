"""Where disjoint sets and cliques alone give the bound: ask a SAT solver whether a solution meets it.

Such a solution takes just one vertex of each of those sets, all but one of each clique, and no other. Hitting
sets that come from logic puzzles are of this kind. Their LP is no guide at all, and local search stays a few
vertices short. CaDiCaL runs in a worker, since it cannot be interrupted.
"""

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, combinations, count
from typing import Any, NamedTuple

from fairsuite.engine.core import Core
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps
from fairsuite.model.arrays import flags
from fairsuite.model.errors import SolverError
from fairsuite.model.run import Stopped

NAME = "sat_search"


class Packing(NamedTuple):
    """No two of these share a vertex. In a clique, every two vertices are one of the sets to be hit."""

    cliques: list[list[int]]
    sets: list[list[int]]

    @property
    def bound(self) -> int:
        return sum(len(clique) - 1 for clique in self.cliques) + len(self.sets)


class _Count(NamedTuple):
    """From `least` to `most` of these literals are true."""

    literals: list[int]
    least: int
    most: int


def supports(core: Core, parameters: Parameters) -> bool:
    return core.is_unit


def suits(core: Core, parameters: Parameters) -> bool:
    is_sparse = core.m <= min(parameters.most_sat_edges, parameters.most_sat_density * core.n)
    return is_sparse and core.fairness.limits.colors <= parameters.most_sat_colors


def steps(search: Search, copy: int) -> Steps:
    from fairsuite.workers.calls import call

    core = search.core
    parameters = search.parameters
    if (rows := core.part("separation").Formulation(core, search.context, 0, False).hitting_rows()) is None:
        return
    sets = [[v for v, _ in terms] for terms, _ in rows.each()]
    size = 0
    in_vain = 0
    for packing in packings(sets, random.Random(search.context.seed)):
        in_vain = 0 if core.offset + packing.bound > size else in_vain + 1
        size = max(size, core.offset + packing.bound)
        search.prove(size, NAME)
        yield parameters.packing_work_per_entry * rows.entries
        if core.offset + packing.bound == search.floor:
            break
        if in_vain > parameters.packing_patience or packing.bound < parameters.hopeful_packing * (
            search.floor - core.offset
        ):
            return
    conflicts = parameters.first_conflicts
    while search.floor == size:
        job = list(_clauses(core, sets, packing)), list(_counts(core, size)), core.n, conflicts
        try:
            is_met, true, propagations = call(_solve, *job, is_over=lambda: search.is_over)
        except Stopped:
            return
        except SolverError as error:
            search.context.stats.setdefault("failed", {})[NAME] = str(error)
            return
        if is_met:
            chosen = flags(core.n)
            for literal in true:
                chosen[literal - 1] = 1
            search.offer(chosen, core.counts(chosen), NAME)
        elif is_met is not None:
            search.prove(size + 1, NAME)
        yield parameters.propagation_work * propagations
        conflicts *= parameters.conflict_growth


def packings(sets: list[list[int]], rng: random.Random) -> Iterator[Packing]:
    """Cliques by Culberson's iterated greedy (1992), each time with the smallest sets that are left."""
    partners: dict[int, set[int]] = defaultdict(set)
    for u, v in (members for members in sets if len(members) == 2):
        partners[u].add(v)
        partners[v].add(u)
    larger = sorted((members for members in sets if len(members) != 2), key=len)
    cliques = [[v] for v in sorted(partners, key=lambda v: len(partners[v]))]
    for turn in count():
        cliques = _first_fit(chain.from_iterable(cliques), partners)
        packing = Packing([clique for clique in cliques if len(clique) > 1], [])
        used = set(chain.from_iterable(packing.cliques))
        for members in larger:
            if used.isdisjoint(members):
                packing.sets.append(members)
                used.update(members)
        yield packing
        rng.shuffle(cliques)
        if turn % 2:
            cliques.sort(key=len)


def _first_fit(order: Iterable[int], partners: dict[int, set[int]]) -> list[list[int]]:
    """Each vertex joins the largest clique that it can. An order by earlier cliques never gives more."""
    cliques: list[list[int]] = []
    place_of: dict[int, int] = {}
    for v in order:
        near = {place_of[u] for u in partners[v] if u in place_of}
        fitting = [(len(cliques[place]), place) for place in near if partners[v].issuperset(cliques[place])]
        place_of[v] = max(fitting)[1] if fitting else len(cliques)
        if not fitting:
            cliques.append([])
        cliques[place_of[v]].append(v)
    return cliques


def _clauses(core: Core, sets: list[list[int]], packing: Packing) -> Iterator[list[int]]:
    """Variable v + 1 says that vertex v is taken."""
    yield from ([v + 1 for v in members] for members in sets)
    yield from ([-v - 1 for v in clique] for clique in packing.cliques)
    yield from ([-u - 1, -v - 1] for members in packing.sets for u, v in combinations(members, 2))
    packed = {v for members in (*packing.cliques, *packing.sets) for v in members}
    yield from ([-v - 1] for v in range(core.n) if v not in packed or not core.choosable[v])


def _counts(core: Core, size: int) -> Iterator[_Count]:
    """The rule's box for this size, which leaves no room for padding."""
    if core.is_plain:
        return
    fairness = core.fairness
    taken = fairness.limits.by_color(core.taken)
    low, high = fairness.limits.box(size, size)
    for c in range(fairness.limits.colors):
        members = [
            v + 1 for v in range(core.n) if core.choosable[v] and c in fairness.kind_colors[core.kinds[v]]
        ]
        yield _Count(members, low[c] - taken[c], high[c] - taken[c])


def _solve(
    channel: Any, clauses: list[list[int]], counts: list[_Count], variables: int, conflicts: int
) -> tuple[bool | None, list[int], int]:
    """In the worker: whether there is a model (None if unknown), its true variables, and the propagations."""
    from pysat.card import CardEnc, EncType
    from pysat.solvers import Solver

    top = variables
    for literals, least, most in counts:
        if max(least, 0) > min(most, len(literals)):
            return False, [], 0
        for side, bound in ((literals, most), ([-literal for literal in literals], len(literals) - least)):
            if bound < len(side):
                encoded = CardEnc.atmost(side, bound, top_id=top, encoding=EncType.kmtotalizer)
                top = max(top, encoded.nv)
                clauses += encoded.clauses
    with Solver(name="cadical195", bootstrap_with=clauses) as solver:
        solver.conf_budget(conflicts)
        is_met = solver.solve_limited()
        true = [literal for literal in solver.get_model() if 0 < literal <= variables] if is_met else []
        return is_met, true, solver.accum_stats()["propagations"]
