"""Campaigns with shares, hitting set and a fixed number, and the exhaustive search that judges them."""

import json
from dataclasses import replace
from random import Random

import pytest

import fairsuite as fs
from fairsuite.differential import Scope, replay
from fairsuite.differential.generators.rule_edits import SHARE_FEATURES, features_of
from fairsuite.differential.solvers.adapter import Conditions
from fairsuite.differential.solvers.built_in import BuiltIn
from tests.differential.helpers import EVERYTHING, denies_three_edges, honest
from tests.support import random_instance


@pytest.mark.parametrize(
    ("problem", "choose"),
    [*((problem, False) for problem in fs.Problem), ("vc", True), ("ds", True), ("hs", True)],
)
def test_the_truth_table_agrees_with_brute_force(problem, choose):
    for seed in range(80):
        features = dict.fromkeys(("costs", "pins", "exempt", "shares"), True)
        instance = random_instance(Random(seed), 8, problem, choose=choose, **features)
        answer = BuiltIn("truth_table").answer(instance, Conditions(60))
        result = honest(instance)
        assert answer.status == result.status
        if result.solution is not None:
            assert fs.verify(instance, answer.solution)
            assert not instance.minimizes or answer.lower_bound == result.lower_bound


def test_a_short_campaign_with_everything_finds_nothing_and_compares_each_feature():
    summary = fs.fuzz("auto", scope=replace(EVERYTHING, max_vertices=12), cases=300, jobs=1)
    assert summary, summary.findings
    assert {*SHARE_FEATURES, "arcs", "choose", "reach", "fairest"} <= summary.reached["features"].keys()
    assert summary.to_json()["format"] == "fairsuite-fuzz/3"
    assert summary.reached["problems"].keys() == {*fs.Problem}
    assert {"restate", "as-hitting-set"} <= summary.counts["relations"].keys()


def ignores_rounding(instance):
    is_rounded = getattr(instance.rule, "rounded", False)
    return honest(instance.with_rule(replace(instance.rule, rounded=False)) if is_rounded else instance)


@pytest.mark.parametrize(("solver", "version"), [(ignores_rounding, 3), (denies_three_edges, 1)])
def test_a_finding_is_version_3_only_if_it_needs_something_new(solver, version, tmp_path):
    scope = Scope(problems=["vc"], rules=["proportional"], shares=True, max_vertices=8)
    finding = fs.fuzz(solver, scope=scope, max_findings=1, jobs=1, out=tmp_path).findings[0]
    assert features_of(finding.instance.rule) == ({"rounded"} if version == 3 else set())
    files = finding.path, finding.path.with_suffix(".record.json"), tmp_path / "campaign.json"
    assert [json.loads(file.read_text())["format"] for file in files] == [
        f"fairsuite-instance/{version}",
        f"fairsuite-finding/{version}",
        "fairsuite-campaign/3",
    ]
    assert not replay(finding.path, solver)[finding.name]
    assert replay(finding.path, honest)[finding.name]
    assert fs.fuzz(solver, scope=scope, max_findings=1, jobs=1, out=tmp_path).resumed


def test_a_solver_that_ignores_the_fairest_reach_is_caught():
    def reaches_most(instance):
        return honest(instance.choosing(instance.choice.size) if instance.choice else instance)

    scope = Scope(problems=["ds"], rules=["bounds"], choose=True, max_vertices=8)
    findings = fs.fuzz(reaches_most, scope=scope, cases=400, jobs=1, shrink=False).findings
    found = {finding.kind: finding.instance.choice.reach for finding in findings}
    assert found.keys() == {"bad-witness", "false-optimum"}
    assert found["false-optimum"] == "fairest"


@pytest.mark.parametrize(
    ("scope", "cause"),
    [(Scope(problems=["fvs"], choose=True), "fixed number"), (Scope(rules=["exact"], shares=True), "shares")],
)
def test_a_feature_that_no_case_could_have_is_refused(scope, cause):
    with pytest.raises(fs.InputError, match=cause):
        fs.fuzz(scope=scope)
