"""The audit of a fixed number."""

import json
import math
import random
import re
from dataclasses import replace

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.auditing.analysis.findings import Span
from fairsuite.auditing.render import charts
from fairsuite.auditing.render.documents import audit_to_json
from fairsuite.cli.audit_display import describe_audit
from fairsuite.model.rules import parts_of
from fairsuite.model.run import Stopped
from fairsuite.running.choosing import Chooser
from tests.auditing.test_files import Page
from tests.auditing.truth import holds
from tests.optima.support import any_team, make_brute_give_up, missed_by, valid_sets, value_of
from tests.support import run_command


def fewest_missed(instance, size, kind):
    rule, reach = (fs.Bounds(), None) if kind == "plain" else (instance.rule, instance.choice.reach)
    if kind == "rounded":
        rule = fs.All(
            replace(p, rounded=True) if isinstance(p, fs.Proportional) else p for p in parts_of(rule)
        )
    posed = instance.replace(rule=rule).choosing(size, reach)
    return min((value_of(posed, team) for team in valid_sets(posed)), default=math.inf)


def assert_true_of_teams(report):
    instance, size = report.instance, report.instance.choice.size
    assert report.reach.demands == value_of(instance, ())
    for point in report.reach.curve:
        for kind in ("plain", "fair", "rounded"):
            if (span := getattr(point, kind)) is not None:
                assert holds(span, fewest_missed(instance, point.size, kind))
                assert span.exact or not report.final
    if report.price is not None:
        assert holds(
            report.price, fewest_missed(instance, size, "fair") - fewest_missed(instance, size, "plain")
        )
    assert report.fair.solution is None or fs.verify(instance, report.fair)
    for result in report.compared.values():
        assert result.missed == value_of(instance, result.solution)
        if result.reached is not None:
            left_out = instance.graph.counts(missed_by(instance, result.solution))
            assert (
                tuple(map(sum, zip(result.reached.values(), left_out, strict=True)))
                == instance.graph.population
            )


@pytest.mark.parametrize(
    ("solver", "gives_up", "cases"), [("brute", 0, 15), ("auto", 0, 10), ("brute", 0.5, 8)]
)
def test_every_number_agrees_with_exhaustive_search(monkeypatch, solver, gives_up, cases):
    rng, priced = random.Random(f"{solver} {gives_up}"), 0
    make_brute_give_up(monkeypatch, rng, gives_up)
    while priced < cases:
        instance, given = any_team(rng, 6), None
        if rng.random() < 0.4:
            free = [v for v in range(instance.graph.n) if v not in instance.required + instance.forbidden]
            team = [*instance.required, *rng.sample(free, rng.randint(0, len(free)))]
            given = [instance.graph.names[v] for v in team]
        report = fs.audit(instance, given, solver=solver)
        assert report.final or gives_up
        assert_true_of_teams(report)
        shown = Page(report._repr_html_()).text + describe_audit(report)
        assert not re.search(r"\b(None|nan|inf|Fraction)\b|∞", shown)
        assert json.loads(json.dumps(audit_to_json(report), allow_nan=False))["format"] == "fairsuite-audit/3"
        priced += bool(report.price and report.price.low)


def stars(rule=None):
    """Stars of 6, 5 and 4 people in group a, and of 3 and 2 in group b. The hubs are 0, 6, 11, 15 and 18."""
    graph = nx.disjoint_union_all(nx.star_graph(k) for k in (5, 4, 3, 2, 1))
    return fs.Instance.from_networkx(graph, "ds", rule, color_by=lambda v: "a" if v < 15 else "b")


def test_the_reach_that_fairness_costs_and_what_more_would_buy():
    report = fs.audit(stars(fs.Bounds(at_least={"b": 1})).choosing(2))
    assert (report.plain.reached, report.fair.reached) == ({"a": 11, "b": 0}, {"a": 6, "b": 3})
    assert [point.plain.low for point in report.reach.curve] == [14, 9, 5, 2, 0, 0, 0]
    summary = report.summary()
    assert "The best fair team reaches 9 of the 20 people: fairness costs 2 people reached." in summary
    assert "The plain team reaches 'b' least, with 0.0%." in summary
    assert "With 5 more, the best fair team reaches 20, which is 11 more." in summary
    frame = report.to_frame()
    assert list(frame.columns) == ["groups", "plain", "fair", "plain_reached", "fair_reached"]
    assert frame[["fair", "fair_reached"]].sum().tolist() == [2, 9]
    assert len(frame) == 20


def test_a_team_of_another_size_is_held_against_the_best_of_its_own():
    summary = fs.audit(stars(fs.Bounds(at_least={"b": 1})).choosing(2), [0, 7, 11]).summary()
    assert (
        "Your team of 3 reaches 12 of the 20 people, which is 3 fewer than the best team of that" in summary
    )
    assert "It does not meet the rule; the best fair team of 3 reaches 14." in summary
    with pytest.raises(fs.InputError, match="add --choose 3"):
        fs.audit(stars(), [0, 7, 11])
    with pytest.raises(fs.InputError, match="99 is not a vertex"):
        fs.audit(stars().choosing(2), [0, 99])


def test_where_only_rounding_stands_in_the_way_the_rounded_team_is_shown():
    report = fs.audit(stars().choosing(2))
    assert (report.fair.status, report.rounded_price) == ("infeasible", Span(0, 0))
    assert list(report.compared) == ["plain", "rounded"]
    assert "any number from 'a' and 'b' is too few or too many" in report.summary()


def test_a_reach_takes_the_place_of_the_default_rule():
    report = fs.audit(stars().choosing(2, "fairest"))
    assert (report.instance.rule, report.fair.reached) == (fs.Bounds(), {"a": 6, "b": 3})


def test_a_fairest_team_that_is_not_proved_gives_only_an_upper_bound(monkeypatch):
    def gives_up(chooser):
        raise Stopped

    monkeypatch.setattr(Chooser, "_raise_share", gives_up)
    report = fs.audit(stars().choosing(2, "fairest"))
    assert "The best fair team reaches at most 11 of the 20 people" in report.summary()
    assert len(charts.reach_curve(report.reach, 2).lines["fair"]) == 3  # from 5 people on, nobody is missed


def test_the_command_rates_a_team(tmp_path):
    fs.write_instance(stars(), instance := tmp_path / "stars.json")
    (team := tmp_path / "team.txt").write_text("0\n7\n11\n")
    done = run_command("audit", instance, "--choose", 4, "--rounded", "--solution", team)
    assert done.returncode == 0
    assert "Your team of 3 reaches 12" in " ".join(done.stdout.split())
    assert re.search(r"^4 +18 +18$", done.stdout, re.MULTILINE)
