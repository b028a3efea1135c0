"""Annealing, in cycles of heating and cooling that grow longer."""

import math
from itertools import count

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.local.annealing import Annealer
from fairsuite.engine.padding import pad
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.primitives import below, scatter
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps, slowed, staleness
from fairsuite.model.arrays import Flags

NAME = "local_search"


def supports(core: Core, parameters: Parameters) -> bool:
    return core.part("moves") is not None


def suits(core: Core, parameters: Parameters) -> bool:
    return True


def steps(search: Search, copy: int) -> Steps:
    schedule = _Schedule(search, search.greedy, search.context.seed + 1000 * copy, NAME)
    return slowed(schedule.steps(), schedule.staleness, search.parameters)


def refine(search: Search, start: Flags, seed: int, technique: str) -> Steps:
    """One cold cycle from another technique's solution, which mends small faults and slight unfairness."""
    schedule = _Schedule(search, start, seed, technique)
    hot, cold = search.parameters.refining_coldness
    return schedule.cycle(0, search.parameters.refining_work * schedule.size, hot, cold, pull=0.0)


class _Schedule:
    """The annealer's temperatures and aims. Under shares it aims `stride` sizes below the best witness."""

    def __init__(self, search: Search, start: Flags, seed: int, technique: str) -> None:
        core = search.core
        self.search = search
        self.core = core
        self.technique = technique
        self.clock = seed << 32
        value = core.offset + vectors.weight_of(core.weights, start)
        self.annealer = Annealer(core, core.part("moves").Moves(core, start, seed), value, search.context)
        self.stride = 1 if core.is_plain else max(1, (search.sizes.last - search.sizes.first) // 64)
        self.size = core.n + core.m // 4 + len(core.taken)
        self.padding_work = 0
        self.work_at_success = 0
        self.is_large = core.n > search.parameters.least_sorted_vertices
        self.own_ceiling = search.ceiling

    def steps(self) -> Steps:
        parameters = self.search.parameters
        hot = parameters.hot
        pull = parameters.guide_pull
        length = parameters.first_cycle_work * self.size
        growth = parameters.cycle_growth
        if self.is_large:
            hot = parameters.hot_if_large
            pull = parameters.pull_if_large
            length = parameters.first_cycle_work_if_large * self.size
            growth = parameters.cycle_growth_if_large
        for cycle in count(1):
            yield from self.cycle(cycle, length, hot, parameters.cold, pull * (cycle % 3 > 0))
            length = min(int(length * growth), parameters.last_cycle_work * self.size)

    def cycle(self, cycle: int, length: int, hot: float, cold: float, pull: float) -> Steps:
        """Cool from one inverse temperature to the other, while the pull toward the guide fades."""
        search = self.search
        parameters = search.parameters
        core = self.core
        stages = parameters.stages
        coldness = [hot + (cold - hot) * stage / (stages - 1) for stage in range(stages)]
        # Small differences in cost are felt only at temperatures at which the structure has long frozen.
        coldness += [] if core.is_unit else [factor * cold for factor in parameters.colder_under_costs]
        # Of thousands of limits some are always broken, unless all have a penalty before they are.
        has_many_colors = core.fairness.limits.colors > parameters.most_priced_colors
        if has_many_colors and search.ceiling >= core.total_weight and cycle % 2 == 0:
            self.annealer.clamp(parameters.penalty_rise, math.inf)
        else:
            self.annealer.clamp(0.0, parameters.penalty_carried)
        for number, stage in enumerate(coldness):
            if search.guide is not None:
                self.annealer.lean_toward(search.guide, pull * max(0.0, 1 - 2 * number / stages))
            left = length // stages
            while left > 0:
                work = self._hold(min(left, parameters.slice_work + 40 * self.size), stage, length, cycle)
                left -= work
                yield work
        if not core.is_plain and self.padding_work < parameters.rounding_share * self.annealer.work:
            lean = core.greedy(
                vectors.release_keys(core, vectors.as_reals(self.annealer.state()), 0.5, cycle)
            )
            work = pad(search, lean, self.technique, parameters.padding_work).work + 100 * self.size
            self.padding_work += work
            yield work

    def staleness(self) -> float:
        """How many times the work counts, which grows while there is a witness and no better one turns up."""
        search = self.search
        if search.ceiling >= self.core.total_weight:
            return 1.0
        is_overtaken = self.is_large and search.ceiling < self.own_ceiling
        factor = search.parameters.overtaken_slowing if is_overtaken else 1.0
        return factor * staleness(self.annealer.work, self.work_at_success, self.core.n, search.parameters)

    def _hold(self, work: int, coldness: float, length: int, cycle: int) -> int:
        """Anneal at one temperature, within a cycle of this length. Returns the work."""
        annealer = self.annealer
        search = self.search
        before = self.annealer.work
        rate = self.search.parameters.penalty_rise / length
        ceiling = search.ceiling
        annealer.run(work, coldness / self.core.mean_weight, rate, search.ceiling, *self._sizes(cycle))
        if annealer.has_found:
            annealer.has_found = False
            self.work_at_success = annealer.work
            search.offer(*annealer.found(), self.technique)
        elif self.core.is_unit and self.core.fairness.limits.disjoint:
            pad(search, annealer.state(), self.technique)
        self.own_ceiling = search.ceiling if search.ceiling < ceiling else self.own_ceiling
        self.stride = 2 * self.stride if search.ceiling < ceiling else max(1, 3 * self.stride // 4)
        search.context.count("local_search_steps", annealer.work - before)
        return annealer.work - before + 1

    def _sizes(self, cycle: int) -> tuple[int, int]:
        """The sizes to aim at. Where limits are shares, one size gives one box, with its rounding."""
        search = self.search
        core = self.core
        if core.is_plain:
            return 0, 0
        first = search.sizes.first
        last = search.sizes.last
        if not core.fairness.limits.has_shares or (not core.is_unit and cycle % 2):
            return 0 if core.is_unit else first, last
        if core.is_unit:
            self.stride = min(self.stride, (last - first) // 2 + 1)
            size = (
                last
                - below(scatter(self.clock + cycle), 3) * (not core.fairness.limits.disjoint)
                - self.stride
                + 1
            )
            size = max(first, search.sizes.open_range(size)[1])
        else:
            size = search.sizes.best if search.best_counts is None or cycle % 4 else sum(search.best_counts)
        return size, size
