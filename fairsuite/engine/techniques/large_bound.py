"""An LP bound for cores on which `lp_bound` is too slow or too large, by the problem's own `large_lp`."""

from array import array
from operator import mul
from typing import Any

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.multipliers import Multipliers
from fairsuite.engine.padding import pad
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Prices, Search
from fairsuite.engine.steps import Steps
from fairsuite.model.problem import Problem

NAME = "large_bound"


def supports(core: Core, parameters: Parameters) -> bool:
    return core.part("large_lp") is not None and core.fairness.limits.colors <= parameters.most_priced_colors


def suits(core: Core, parameters: Parameters) -> bool:
    """A dominating set gets no cuts here, so `lp_bound` does better for as long as branching is of use."""
    if core.problem is Problem.DS:
        return core.m > parameters.most_shared_edges and core.n > parameters.most_simplex_vertices
    return core.m > parameters.least_large_edges


def steps(search: Search, copy: int) -> Steps:
    parameters = search.parameters
    multipliers = Multipliers(search)
    core = multipliers.core
    duals = multipliers.values
    anchors = duals[:]
    lp = core.part("large_lp").LargeLp(core, search.context)
    done = 0
    rounded_at = 0
    raised_at = 0
    crowding = 2 * multipliers.overlap + sum(row.share for row in multipliers.rows) + 2 if duals else 0
    responses = multipliers.responses(core.counts(core.choosable))
    while True:
        period = max(parameters.first_order_steps, min(done // 3, parameters.longest_large_period))
        slowing = min(1 + (done - raised_at) / parameters.longest_large_period, parameters.most_slowing)
        for step in range(period):
            # New rows unsettle the duals, which need the rest of the period to give a good bound again.
            work = lp.add_rows() if step < parameters.large_separating_share * period else 0
            back = (step + 1 < period) / (step + 2)
            ahead = array("d", core.taken)
            lp.step(multipliers.kind_prices(), crowding, back, ahead)
            for at, excess in enumerate(multipliers.excesses(ahead)):
                new = max(0.0, duals[at] + parameters.large_balance * excess / responses[at])
                if not back:
                    anchors[at] = new
                    duals[at] = new
                duals[at] = (1 - back) * (2 * new - duals[at]) + back * anchors[at]
            yield int(slowing * (work + lp.step_work + multipliers.step_work))
        done += period
        floor = search.floor
        _prove(search, core, lp, multipliers.color_prices())
        raised_at = done if search.floor > floor else raised_at
        search.guide = lp.values[: search.core.n]
        work = 4 * lp.step_work
        if done >= parameters.large_rounding_growth * rounded_at:
            chosen = search.core.greedy(vectors.release_keys(search.core, search.guide, 0.0, 0))
            rounded_at = done
            work += pad(search, chosen, NAME, parameters.padding_work).work + 4 * lp.step_work
        yield work


def _prove(search: Search, core: Core, lp: Any, prices: list[float]) -> None:
    scale = max(1, round(search.parameters.large_price_steps / core.mean_weight))
    scale = min(scale, max(1, 2**58 // (sum(core.weights) + 1)))
    unit = scale * core.mean_weight
    most = 2**55 // ((core.n + sum(core.taken) + 1) * len(prices))
    whole = Prices(scale, array("q", [max(-most, min(round(price * unit), most)) for price in prices]))
    least = lp.bound(vectors.priced(core, scale, core.fairness.limits.by_kind(whole.per_color)), unit)
    if core.is_plain:
        search.prove(core.offset - -least // scale, NAME)
    else:
        taken = core.fairness.limits.by_color(core.taken)
        least += scale * core.offset + sum(map(mul, whole.per_color, taken))
        search.prove_by_prices(whole, least, NAME)
