"""For narrow cores: price the colors in a treewidth DP for a bound, then count on the arcs that it leaves."""

import math
from array import array
from collections.abc import Generator
from operator import mul
from typing import NamedTuple

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.dp.codec import Codec
from fairsuite.engine.dp.ordering import Elimination, Ordering
from fairsuite.engine.dp.passes import cheapest, usable
from fairsuite.engine.dp.states import StateBuilder, StateGraph
from fairsuite.engine.padding import pad
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Prices, Search
from fairsuite.engine.steps import Steps
from fairsuite.model.arrays import Flags, Ints, Longs, Reals

NAME = "tables"


def supports(core: Core, parameters: Parameters) -> bool:
    return core.part("states") is not None


def suits(core: Core, parameters: Parameters) -> bool:
    return (
        core.m <= parameters.most_table_edges and core.fairness.limits.colors <= parameters.most_priced_colors
    )


def steps(search: Search, copy: int) -> Steps:
    core = search.core
    parameters = search.parameters
    codec = core.part("states").States()
    if codec.pruned_growth and not core.is_plain and core.n <= parameters.least_sorted_vertices:
        if (ordering := (yield from _ordering(core.plain(core.weights), codec, search))) is None:
            return
        if ordering.width >= parameters.least_repriced_width:
            yield from _price_afresh(search, ordering)
    padded = core if core.is_plain else core.padded(search.sizes.last)
    if (ordering := (yield from _ordering(padded, codec, search))) is None:
        return
    if (graph := (yield from _states(padded, ordering, search))) is None:
        return
    search.context.count("table_arcs", len(graph.made))
    if core.is_plain:
        inside, chosen = cheapest(graph, core.weights)
        search.offer(chosen, None, NAME)
        search.prove(core.offset + inside[-1], NAME)
    elif core.fairness.limits.colors <= parameters.most_priced_colors:
        yield from _PricedTables(search, padded, graph).steps()


def _price_afresh(search: Search, ordering: Ordering) -> Steps:
    """Bounds from a pruned DP for each set of prices. On a wide core, one DP for all prices is larger."""
    from fairsuite.engine.lagrangian import Master

    core = search.core
    master = Master(search, NAME, core)
    while not search.is_over and (prices := master.propose()) is not None:
        weights = master.weights(prices)
        gains, gained = vectors.clip_gains(weights, core.marks)
        if (graph := (yield from _states(core.plain(weights), ordering, search))) is None:
            return
        inside, chosen = cheapest(graph, weights)
        master.prove(prices, gained + inside[-1])
        master.add(prices, Flags(map(int.__or__, chosen, gains)))
        yield master.new_work() + pad(search, chosen, NAME, search.parameters.padding_work).work


def _ordering(core: Core, codec: Codec, search: Search) -> Generator[int, None, Ordering | None]:
    """Look for better orderings while that costs less than the tables would. None if all are too wide."""
    parameters = search.parameters
    context = search.context
    is_pruned = core.is_plain and codec.pruned_growth > 0
    growth = codec.pruned_growth if is_pruned else codec.growth
    if is_pruned and 0 not in core.marks:
        growth **= parameters.set_system_exponent
    effort = parameters.pruned_state_effort if is_pruned else 1
    most_states = parameters.hopeless_states / effort
    widest = min(codec.slots - 1, int(math.log(most_states, growth)))
    # A large core is slow for want of cache, and gets no second try if the first is too costly.
    is_large = core.n > parameters.least_sorted_vertices
    most_cost = most_states * (1 if is_large else parameters.hopeless_tries)
    best: Ordering | None = None
    spent = 0
    for tries in range(1, parameters.most_orderings + 1):
        noise = parameters.ordering_noises[(tries - 1) % len(parameters.ordering_noises)]
        elimination = Elimination(core, widest, context.seed + tries - 1, noise)
        best = elimination.run(growth, best.cost if best else most_cost, context.stop) or best
        spent += elimination.work
        yield elimination.work * (parameters.uncached_work if is_large else 1)
        if best is None:
            if (
                elimination.left > parameters.hopeless_rest * widest
                or tries > parameters.most_failed_orderings
            ):
                return None
        elif spent >= parameters.ordering_work_per_state * effort * best.cost:
            break
        elif best.cost * tries > parameters.hopeless_tries * most_states:
            return None
    if best is None or best.cost > most_states:
        return None
    # Large tables wait until the other techniques have tried.
    yield int(parameters.postponed_work_per_state * effort * best.cost)
    return best


def _states(core: Core, ordering: Ordering, search: Search) -> Generator[int, None, StateGraph | None]:
    """The DP's states and arcs, or None if there would be too many."""
    parameters = search.parameters
    context = search.context
    context.stats["width"] = max(ordering.width, context.stats.get("width", 0))
    builder = StateBuilder(core, ordering, core.part("states").States(), context, core.is_plain)
    while builder.done <= core.n:
        before = builder.work
        if not builder.build(parameters.slice_work, parameters.most_arcs):
            return None
        yield builder.work - before
    return builder.graph()


class _Goal(NamedTuple):
    """What `Counting` looks for. `vertex_weight` is the priced weight that counts as one vertex."""

    arcs: Ints
    allowance: Longs
    inside: Longs
    low: Longs
    high: Longs
    most_value: int
    mix: Reals
    vertex_weight: float


class _PricedTables:
    """The DP under a rule: prices until they stall, then counting with ever higher targets or wider beams.

    `padded` is the search's core with its padding as vertices, and `graph` has the states of that.
    """

    def __init__(self, search: Search, padded: Core, graph: StateGraph) -> None:
        from fairsuite.engine.lagrangian import Master

        self.search = search
        self.padded = padded
        self.graph = graph
        self.master: Master = Master(search, NAME, padded)
        self.pass_work = search.parameters.pass_work_per_arc * len(graph.made) + 30 * padded.n

    def steps(self) -> Steps:
        search = self.search
        master = self.master
        step = max(1, master.typical // 8)
        beam = self.search.parameters.first_beam
        while not search.is_over:
            while not search.is_over and (prices := master.propose(polish=0.3)) is not None:
                yield self._quote(prices) + master.new_work()
            if search.is_over:
                return
            first, last = master.focus()
            mix = master.mix()
            search.guide = mix[: search.core.n]
            search.prices = master.tightest(first, last)
            target = last if search.core.is_unit else max(search.floor, search.sizes.bound(first)) + step - 1
            is_complete = yield from self._count(first, last, min(target, search.ceiling), mix, beam)
            if is_complete is None:
                return
            step, beam = (step + (step + 1) // 2, beam) if is_complete else (step, 4 * beam)

    def _quote(self, prices: Prices) -> int:
        """Tell the master the cheapest solution under these prices, and return the work."""
        inside, chosen = cheapest(self.graph, self.master.weights(prices))
        self.master.prove(prices, inside[-1])
        self.master.add(prices, chosen)
        pad(self.search, chosen[: self.search.core.n], NAME)
        return self.pass_work

    def _count(
        self, first: int, last: int, target: int, mix: Reals, beam: int
    ) -> Generator[int, None, bool | None]:
        """Search these sizes up to this value. Whether all was seen, or None if memory ran out."""
        from fairsuite.engine.dp.counting import Counting

        search = self.search
        core = self.padded
        limits = self.padded.fairness.limits
        prices = self.master.tightest(first, last)
        taken = limits.by_color(core.taken)
        weights = self.master.weights(prices)
        budget = prices.scale * (target - core.offset) + search.sizes.dearest(prices.per_color, first, last)
        inside = cheapest(self.graph, weights)[0]
        allowance, arcs = usable(self.graph, inside, budget - sum(map(mul, prices.per_color, taken)))
        low, high = (array("q", map(int.__sub__, limit, taken)) for limit in limits.box(first, last))
        goal = _Goal(arcs, allowance, inside, low, high, target, mix, prices.scale * self.master.typical)
        counting = Counting(core, self.graph, goal, beam, search.context)
        search.context.stats.update(usable_arcs=len(arcs), beam=beam)
        yield 3 * self.pass_work + counting.work
        while not counting.is_done:
            before = counting.work
            if not counting.advance(self.search.parameters.slice_work):
                return None
            yield counting.work - before
            if search.sizes.first > last or search.sizes.last < first:
                return True
        if (chosen := counting.solution()) is not None:
            self._offer(chosen)
            target = core.offset + vectors.weight_of(core.weights, chosen) - 1
        if counting.is_complete:
            search.sizes.raise_to(first, last, target + 1)
            search.prove(0, NAME)
        return bool(counting.is_complete)

    def _offer(self, chosen: Flags) -> None:
        self.search.offer(chosen[: self.search.core.n], self.padded.counts(chosen), NAME)
