import itertools
from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

import fairsuite as fs
from fairsuite.checking.witness import verify_vertices
from fairsuite.model.quota import Quota
from fairsuite.model.rules import SIDES
from tests.support import instances, is_fair


def assert_quota_is_the_rule(instance):
    graph, quota = instance.graph, Quota.of(instance)
    edgeless = fs.Instance(
        replace(graph, tails=graph.tails[:0], heads=graph.heads[:0], loops=()), "vc", instance.rule
    )
    for size in range(graph.n + 1):
        for chosen in itertools.combinations(range(graph.n), size):
            assert quota.allows(size, graph.counts(chosen)) == bool(verify_vertices(edgeless, set(chosen)))
            assert quota.allows(size, graph.counts(chosen)) == is_fair(instance, chosen)
    for row in quota.rows:
        assert (
            row.count_factor * row.size_factor < 0 < abs(row.size_factor) <= abs(row.count_factor) <= graph.n
        )
        assert abs(row.least) <= graph.n * (graph.n + 1)


@given(instances(7) | instances(7, shares=True))
def test_the_quota_allows_just_the_fair_sets(instance):
    assert_quota_is_the_rule(instance)


@given(instances(7), st.fractions(0, 1), st.fractions(1, 3), st.booleans(), st.sampled_from(SIDES))
def test_awkward_ratios_become_small_ones_that_mean_the_same(instance, alpha, beta, rounded, side):
    assert_quota_is_the_rule(instance.with_rule(fs.Proportional(alpha, beta, rounded=rounded, of=side)))


@given(instances(7), st.fractions(0, 100), st.sampled_from(["at_least", "at_most"]))
def test_awkward_percentages_do_too(instance, percent, key):
    limits = dict.fromkeys(instance.graph.colors[:1], f"{percent}%")
    assert_quota_is_the_rule(instance.with_rule(fs.Bounds(**{key: limits})))
