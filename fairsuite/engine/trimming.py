"""Taking the vertices that cost nothing out of a witness, where neither the problem nor the rule needs them.

No search prefers the smaller of two solutions of one value, and presolve takes such vertices outright.
"""

from array import array
from dataclasses import replace

from fairsuite.engine import vectors
from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.padding import pad
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.primitives import BARRED
from fairsuite.engine.search import Search
from fairsuite.model.arrays import Flags, longs


def trimmed(core: Core, chosen: Flags, required: Flags, parameters: Parameters) -> Flags:
    """A fair solution of a whole graph's core, less vertices of weight 0 until no single one can go."""
    chosen = chosen[:]
    limits = core.fairness.limits
    free = [v for v in vectors.places_of(chosen, 1) if not core.weights[v] and not required[v]]
    if free and limits.has_shares:
        chosen = _padded_anew(core, chosen, _released(core, chosen, free), parameters)
    vector = limits.by_color(core.counts(chosen))
    # Under shares, each vertex that is tried may cost a pass over all colors.
    round_work = 100 * (core.n + core.m) + limits.has_shares * limits.colors * len(free)
    for _ in range(max(parameters.trimming_work // round_work, 2 * (not limits.has_shares))):
        can_go = [v for v in free if chosen[v] and limits.allows_without(vector, core.kinds[v])]
        if not can_go:
            break
        lean = _released(core, chosen, can_go)
        size = vector[-1]
        for v in can_go:
            if not lean[v] and limits.allows_without(vector, core.kinds[v]):
                chosen[v] = 0
                for c in (*core.fairness.kind_colors[core.kinds[v]], -1):
                    vector[c] -= 1
        if vector[-1] == size:
            break
    return chosen


def _released(core: Core, chosen: Flags, vertices: list[int]) -> Flags:
    """The solution without those of these vertices that the problem does not need, tried in this order."""
    lean: Flags = core.part("greedy").release(core, vectors.places_of(chosen, 0) + array("i", vertices))
    return lean


def _padded_anew(core: Core, chosen: Flags, lean: Flags, parameters: Parameters) -> Flags:
    """A smallest fair set from `lean` to `chosen`. Tight shares let vertices go only in groups."""
    marks = Flags(
        mark if is_chosen else mark | BARRED for mark, is_chosen in zip(core.marks, chosen, strict=True)
    )
    within = replace(core, marks=marks, weights=longs(core.n, 1), is_unit=True)
    search = Search(within, Context(parameters=parameters))
    pad(search, lean, "trimming", parameters.padding_work)
    return search.best or chosen
