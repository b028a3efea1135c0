import random
import re
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.auditing.analysis.findings import Span
from fairsuite.optima import fixing, membership
from fairsuite.optima.subsolver import Subsolver
from fairsuite.oracles import brute
from tests.auditing.truth import assert_true
from tests.optima.support import PROBLEMS, any_instance, make_brute_give_up, valid_sets
from tests.support import DATA, ROOT, needs_data, random_instance


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(("solver", "cases"), [("brute", 25), ("auto", 15)])
def test_all_findings_agree_with_exhaustive_search(problem, solver, cases):
    rng, explained = random.Random(problem + solver), 0
    while explained < cases:
        instance, given = any_instance(rng, problem), None
        if rng.random() < 0.3:
            given = rng.choice(valid_sets(instance.replace(rule=fs.Bounds())) or [None])
        report = fs.audit(instance, given, solver=solver)
        assert report.final
        assert_true(report)
        assert report.summary()
        explained += report.explanation is not None


@pytest.mark.parametrize("gives_up", [0, 0.1])
def test_the_way_for_large_graphs_gives_the_same_statuses(monkeypatch, gives_up):
    rng, whole, proofs = random.Random(gives_up), fixing.fixed_among, []
    make_brute_give_up(monkeypatch, rng, gives_up)
    monkeypatch.setattr(membership, "_MOST_SINGLE_SEARCHES", 0)
    monkeypatch.setattr(fixing, "fixed_among", lambda *given: proofs.append(whole(*given)) or proofs[-1])
    for _ in range(150):
        report = fs.audit(any_instance(rng, rng.choice(PROBLEMS)), solver="brute")
        assert report.final or gives_up
        assert_true(report)
    assert sum(map(bool, proofs)) > 20


def test_a_solver_that_takes_no_costs_hands_those_questions_on_and_says_so():
    rng = random.Random(0)
    reports = [fs.audit(random_instance(rng, 7, "vc"), solver="fpt") for _ in range(15)]
    for report in reports:
        assert report.final
        assert_true(report)
    report = next(report for report in reports if "solver for costs and pins" in report.stats)
    assert "with the solver fpt, and auto for" in report._repr_html_()


def test_ctrl_c_between_any_two_solves_leaves_nothing_false(monkeypatch):
    rng, whole, unfinished = random.Random(1), Subsolver.minimize, 0

    def interrupted(subsolver, *arguments, **keywords):
        if subsolver.stats["solves"] == solves and not subsolver.stopped:
            raise KeyboardInterrupt
        return whole(subsolver, *arguments, **keywords)

    monkeypatch.setattr(Subsolver, "minimize", interrupted)
    for _ in range(200):
        solves = rng.randrange(12)
        report = fs.audit(any_instance(rng, rng.choice(PROBLEMS), 6), solver="brute")
        assert_true(report)
        assert ("was interrupted" in report.summary()) == (not report.final)
        unfinished += not report.final
    assert unfinished > 40


def test_solves_that_run_out_of_time_leave_ranges_and_nothing_false(monkeypatch):
    rng, unfinished = random.Random(2), 0
    make_brute_give_up(monkeypatch, rng, 0.6)
    for _ in range(200):
        report = fs.audit(any_instance(rng, rng.choice(PROBLEMS), 6), solver="brute")
        assert_true(report)
        assert ("ran out of time" in report.summary()) == (not report.final)
        unfinished += not report.final
    assert unfinished > 50


def star(rule=None):
    """Two hubs of group a, each with two leaves of group b."""
    colors = {"h": "a", "k": "a", 1: "b", 2: "b", 3: "b", 4: "b"}
    return fs.Instance.from_edges([("h", 1), ("h", 2), ("k", 3), ("k", 4)], "vc", rule, colors=colors)


def test_a_forced_bias_is_told_from_an_avoidable_one():
    assert (
        "The links force this: every smallest solution has at least 2 of them" in fs.audit(star()).summary()
    )
    pairs = fs.Instance.from_edges([(v, -v) for v in range(1, 5)], "vc", colors=lambda v: v > 0)
    report = fs.audit(pairs, iter([1, 2, 3, 4]))
    assert [(g.bias, g.cause, g.fewest, g.most) for g in report.groups] == [
        ("under", "choice", Span(0, 0), Span(4, 4)),
        ("over", "choice", Span(0, 0), Span(4, 4)),
    ]
    assert "Yours has 4 people, and does not meet the rule." in report.summary()
    assert "keeps 2 people, adds 2 and drops 2" in report.summary()


@pytest.mark.parametrize(("hubs", "bias"), [(52, "even"), (53, "over")])
def test_a_count_within_five_percent_is_even(hubs, bias):
    required = [*range(hubs), *range(100, 200 - hubs)]
    report = fs.audit(
        fs.Instance.from_edges([], "vc", colors={v: v // 100 for v in range(200)}, required=required)
    )
    assert report.groups[0].bias == bias
    assert ("which the rule still allows" in report.summary()) == (bias == "over")
    assert "<b>0 of 2</b>" in report._repr_html_()


def test_a_no_comes_with_its_cause_and_the_nearest_budget():
    report = fs.audit(star(fs.Exact({"a": 0, "b": 3})))
    assert report.fair.status == "infeasible"
    assert report.explanation.groups == ("a", "b")
    assert report.explanation.nearest.rule in (fs.Exact({"a": 0, "b": 4}), fs.Exact({"a": 1, "b": 3}))
    assert "No group is the cause" in fs.audit(star(fs.Bounds(max_size=1))).summary()


def one_unknown(rule=None):
    """A hub and 19 others, of whom one is in a group alone."""
    return fs.Instance.from_networkx(
        nx.star_graph(19), "vc", rule, color_by=lambda v: "?" if v == 1 else "staff"
    )


def test_a_price_that_rounding_causes_has_the_rounded_one_beside_it():
    report = fs.audit(one_unknown())
    assert (report.price, report.rounded_price, report.rounded.size) == (Span(16, 16), Span(0, 0), 1)
    assert "(--within 20% --rounded), the smallest fair solution has 1 person" in report.summary()
    assert "price with shares rounded" in report._repr_html_()
    assert "even, yet breaks the rule" in report._repr_html_()
    assert "(--rounded)" in fs.audit(one_unknown(fs.Proportional())).summary()
    assert fs.audit(one_unknown(fs.Proportional(rounded=True))).rounded is None


def test_a_price_that_stays_after_rounding_is_not_blamed_on_it():
    stars = nx.disjoint_union_all([nx.star_graph(4)] * 4)
    report = fs.audit(fs.Instance.from_networkx(stars, "vc", color_by=lambda v: v % 5 > 0))
    assert (report.fair.size, report.rounded.size, report.rounded_price) == (10, 9, None)
    assert "--rounded" not in report.summary()


def test_the_rates_of_being_chosen_and_spared():
    report = fs.audit(star(fs.Bounds(at_least={"b": 1})))
    fair = report.rates["fair"]
    assert (fair.chosen, fair.spared) == ({"a": 1, "b": Fraction(1, 4)}, {"a": 0, "b": Fraction(3, 4)})
    assert (fair.chosen_ratio, fair.spared_ratio) == (Fraction(1, 4), 0)
    assert "from 25.0% for 'b' to 100.0% for 'a', a ratio of 0.25 (below four fifths)" in report.summary()
    assert fs.audit(star(fs.Proportional(exempt=["a"]))).rates["plain"].chosen_ratio is None


def test_pins_are_not_blamed_on_the_rule_alone():
    instance = star(fs.Bounds(at_most={"a": 1})).with_pins(forbidden=[1, 3])
    assert "No solution meets the rule, given who must or must not be chosen." in fs.audit(instance).summary()
    assert "forbid" in fs.lottery(star().with_pins(forbidden=["h", 1])).summary()


def test_a_result_is_audited_as_its_solution():
    report = fs.audit(star(), result := fs.solve(star(fs.Bounds(at_most={"a": 0}))))
    assert report.solution == report.yours.solution == result.solution
    assert report.yours.summary() == "feasible: 4 vertices"
    with pytest.raises(fs.InputError, match="holds no solution"):
        fs.audit(star(), fs.solve(star(fs.Bounds(max_size=0))))


def test_pins_that_allow_no_solution_are_explained():
    report = fs.audit(star().with_pins(forbidden=["h", 1]))
    assert "There is no solution, fair or not" in report.summary()
    assert "'h' - 1" in report.summary()


def test_a_budget_far_beyond_its_group_is_named():
    summary = fs.audit(star(fs.Exact({"a": 10**30, "b": 0}))).summary()
    assert f"asks for {10**30} from 'a', which has only 2" in summary
    assert f"to take 2 from 'a' instead of {10**30}" in summary


def test_a_verdict_that_depends_on_a_tiny_group_says_so():
    instance = fs.Instance.from_networkx(nx.path_graph(22), "vc", fs.Proportional(0.9, 1.1), color_by=bool)
    report = fs.audit(instance)
    assert report.explanation.tiny == {"False": Span(11, 11)}
    assert "The verdict depends on a tiny group, 'False', with 1 person" in report.summary()
    assert "with fewer than 20 of the 22 people" in report.summary()
    exempt = fs.audit(instance.with_rule(fs.Proportional(0.9, 1.1, exempt=["False"])))
    assert exempt.price == Span(0, 0)
    assert "tiny" not in exempt.summary()


def test_a_verdict_that_depends_on_isolated_vertices_says_so():
    colors = {v: "f" if v < 8 else "m" for v in range(32)}
    edges = [pair for first in (0, 4, 8, 12) for pair in nx.complete_graph(range(first, first + 4)).edges]
    summary = fs.audit(fs.Instance.from_edges(edges, "vc", colors=colors)).summary()
    assert "The verdict depends on counting 16 people who have no link" in summary
    assert "'f' would be in proportion instead of over-represented" in summary
    assert "the price of fairness would be 0 instead of 8" in summary
    # All of 'f' that a cover needs are 6, so 'm' pads with people from its two cliques or with no link.
    assert re.search(r"\b(8|11|14) people are padding", summary)
    assert "have no link at all" in summary
    assert (
        "depends"
        not in fs.audit(fs.Instance.from_edges(edges, "vc", colors=colors, drop_isolated=True)).summary()
    )


@needs_data
def test_polbooks():
    path = DATA / "social/polbooks/polbooks.gml"
    report = fs.audit(fs.read_instance(path, "vc", fs.Proportional(0.9, 1.1), color_by="value"))
    assert (report.final, report.fair.size) == (True, 62)


def test_the_worked_example_of_the_manual():
    files = ROOT / "examples/friends.csv", ROOT / "examples/people.csv"
    rule = fs.Proportional(rounded=True)
    report = fs.audit(fs.read_instance(files[0], "fvs", rule, colors=files[1], color_by="team"))
    assert [point.size.low for point in report.curve] == [5, 6, 6, 6, 6, 6, 6, 7]
    assert (report.fair.size, report.presence.count("some")) == (7, 22)
    assert (report.groups[2].name, report.groups[2].fewest) == ("nurse", Span(4, 4))
    assert "every" not in report.presence
    assert max(fs.lottery(report.instance).chances.values()) == Fraction(1, 2)


def test_padding_that_cannot_all_go_at_once_says_so():
    edge = fs.Instance.from_edges(["ab"], "vc", fs.Bounds(at_least={"all": 2}))
    assert "Not all the padding could go at once" in fs.audit(edge).summary()
    assert "Not all the padding" not in fs.audit(star(fs.Bounds(at_least={"b": 1}))).summary()


def test_a_time_limit_leaves_ranges():
    graph = nx.random_regular_graph(8, 400, seed=1)
    for limit in (0, 0.5):
        report = fs.audit(fs.Instance.from_networkx(graph, "fvs", color_by=lambda v: v % 2), time_limit=limit)
        assert (report.final, report.stats["stopped"]) == (False, "time limit")
        assert not any(group.most.exact for group in report.groups)
        assert {person.status for person in report.people.values()} == {"unproved"}
        assert "has between" in report.summary()


def test_ctrl_c_keeps_what_the_running_solve_had(monkeypatch):
    def interrupted(instance, run):
        run.offer([0, 1, 2])
        run.prove(1)
        raise KeyboardInterrupt

    monkeypatch.setattr(brute, "solve", interrupted)
    report = fs.audit(star(), solver="brute")
    assert report.interrupted
    assert report.curve[0].size == Span(1, 3)


@pytest.mark.parametrize("lie", [lambda run: run.offer([2]), lambda run: run.prove_infeasible()])
def test_a_wrong_answer_of_the_solver_is_withheld(monkeypatch, lie):
    monkeypatch.setattr(brute, "solve", lambda instance, run: lie(run))
    with pytest.raises(fs.SolverError):
        fs.audit(star(), solver="brute")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"solution": ["h"]}, "the edge 'k' - 3 is not covered"),
        ({"solution": ["h", "k", "x"]}, "'x' is not a vertex"),
        ({"solution": "hk"}, "must be a collection"),
        ({"solver": "fast"}, "unknown solver"),
        ({"time_limit": -1}, "time limit"),
        ({"instance": "graph.gml"}, "expected an Instance"),
        (
            {"instance": fs.Instance.from_networkx(nx.path_graph(501), "vc", color_by=str)},
            "at most 500 groups",
        ),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(fs.InputError, match=message):
        fs.audit(**{"instance": star()} | arguments)


def test_the_functions_stay_functions_whatever_was_imported():
    script = (
        "import inspect, fairsuite.auditing.audit, fairsuite.auditing.lottery, fairsuite.optima.enumeration\n"
        "from fairsuite import audit, lottery, solutions\n"
        "assert all(map(inspect.isfunction, (audit, lottery, solutions, fairsuite.audit)))"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
