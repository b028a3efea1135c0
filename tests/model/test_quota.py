import itertools
from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

import fairsuite as fs
from fairsuite.checking.witness import verify_vertices
from fairsuite.model.quota import Quota
from tests.support import instances


def assert_quota_is_the_rule(instance):
    graph, quota = instance.graph, Quota.of(instance)
    edgeless = fs.Instance(
        replace(graph, tails=graph.tails[:0], heads=graph.heads[:0], loops=()), "vc", instance.rule
    )
    for size in range(graph.n + 1):
        for chosen in itertools.combinations(range(graph.n), size):
            assert quota.allows(size, graph.counts(chosen)) == bool(verify_vertices(edgeless, set(chosen)))
    assert all(share.denominator <= graph.n for share in (*quota.low_share, *quota.high_share))


@given(instances(7))
def test_the_quota_allows_just_the_fair_sets(instance):
    assert_quota_is_the_rule(instance)


@given(instances(7), st.fractions(0, 1), st.fractions(1, 3))
def test_awkward_ratios_become_small_ones_that_mean_the_same(instance, alpha, beta):
    assert_quota_is_the_rule(instance.with_rule(fs.Proportional(alpha, beta)))
