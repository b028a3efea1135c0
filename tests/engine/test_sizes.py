"""The box of each size, and the bounds by size."""

import random
from array import array

import fairsuite as fs
from fairsuite.engine.core import Core
from fairsuite.engine.search import Prices
from tests.engine.support import fair_sets, marked, search_of, small_instances

TEAMS = dict(enumerate("aaaaaabbb"))


def teams(rule, costs=None):
    return fs.Instance.from_edges([], "vc", rule, colors=TEAMS, costs=costs)


def vector_of(core, chosen):
    return core.fairness.limits.by_color(core.counts(marked(core.n, chosen)))


def test_exact_shares_of_two_to_one_leave_only_every_third_size():
    limits = Core.of(teams(fs.Proportional(1, 1))).fairness.limits
    nobody = array("q", [0, 0, 0])
    assert [*limits.open_sizes(nobody, 0, 9)] == [1, 0, 0, 1, 0, 0, 1, 0, 0, 1]
    assert limits.box(6, 6) == ([4, 2, 6], [4, 2, 6])
    assert limits.box(3, 6) == ([2, 1, 3], [4, 2, 6])
    assert limits.least_size(array("q", [0, 2, 2])) == 6
    assert limits.least_size(nobody, 7) == 9


def test_rounding_opens_every_size():
    limits = Core.of(teams(fs.Proportional(1, 1, rounded=True))).fairness.limits
    assert all(limits.open_sizes(array("q", [0, 0, 0]), 0, 9))
    assert limits.box(4, 4) == ([2, 1, 4], [3, 2, 4])
    assert limits.least_size(array("q", [0, 2, 2])) == 4


def test_the_limits_allow_just_the_fair_sets_and_no_size_of_one_is_closed():
    rng = random.Random(1)
    for instance in small_instances(150):
        core = Core.of(instance)
        limits = core.fairness.limits
        fair = [chosen for chosen, _ in fair_sets(instance)]
        for _ in range(6):
            part = set(rng.sample(range(core.n), rng.randint(0, core.n)))
            vector = vector_of(core, part)
            assert limits.allows(vector) == (part in fair)
            for v in part if part in fair else ():
                assert limits.allows_without(vector, core.kinds[v]) == (part - {v} in fair)
            sizes = {len(chosen) for chosen in fair if chosen >= part}
            opened = {size for size, is_open in enumerate(limits.open_sizes(vector, 0, core.n)) if is_open}
            assert opened == sizes if limits.disjoint else opened >= sizes
            start = rng.randint(0, core.n)
            found = limits.least_size(vector, start)
            later = [size for size in opened if size >= start]
            assert found == min(later) if later else found > limits.max_size


def test_the_least_size_is_found_among_thousands_of_colors():
    colors = {v: min(v, 2999) for v in range(3001)}
    limits = Core.of(fs.Instance.from_edges([], "vc", fs.Proportional(0.5, 2), colors=colors)).fairness.limits
    assert limits.least_size(array("q", [0] * 3001), 1) == 3000


def test_a_size_costs_at_least_its_lightest_vertices():
    search = search_of(teams(fs.Proportional(1, 1), dict(enumerate([5, 1, 9, 2, 7, 4, 3, 8, 6]))))
    assert [search.sizes.bound(size) for size in (0, 3, 6, 9)] == [0, 6, 21, 45]
    assert search.sizes.bound(4) > 45
    assert search.sizes.open_range(21) == (0, 6)
    assert search.sizes.open_range(20) == (0, 3)
    search.sizes.raise_to(0, 3, 30)
    assert search.sizes.open_range(29) == (6, 6)
    assert (search.sizes.narrow(0, 45), search.sizes.best) == (21, 6)
    assert search.sizes.narrow(0, 20) == 21


def test_a_price_on_one_color_rules_out_the_sizes_that_have_no_room_for_it():
    search = search_of(teams(fs.Proportional(0, 1, exempt=["a"])))
    # Each vertex weighs 1 - 1, and one of b 1 more: every solution is said to have 2 of b, a third of 6.
    search.prove_by_prices(Prices(1, array("q", [1, 0, -1])), 2, "prices")
    assert search.floor == 6


def test_true_prices_never_lift_a_size_above_its_cheapest_fair_set():
    rng = random.Random(2)
    lifted = 0
    for instance in small_instances(200):
        search = search_of(instance)
        core = search.core
        fair = [(chosen, weight) for chosen, weight in fair_sets(instance) if 0 in chosen]
        if not fair:
            continue
        prices = array("q", [rng.randint(-6, 6) for _ in range(core.fairness.limits.colors + 1)])
        scale = rng.randint(1, 4)
        priced = [sum(map(int.__mul__, prices, vector_of(core, chosen))) for chosen, _ in fair]
        least = min(scale * weight + price for (_, weight), price in zip(fair, priced, strict=True))
        before = [search.sizes.bound(len(chosen)) for chosen, _ in fair]
        search.sizes.raise_by_prices(scale, prices, least)
        for (chosen, weight), price, old in zip(fair, priced, before, strict=True):
            size = len(chosen)
            dearest = search.sizes.dearest(prices, size, size)
            assert price <= dearest <= search.sizes.dearest(prices, 0, core.n)
            assert search.sizes.bound(size) == max(old, -((dearest - least) // scale)) <= weight
            lifted += search.sizes.bound(size) > old
        assert search.sizes.narrow(0, core.total_weight) <= min(weight for _, weight in fair)
    assert lifted > 20
