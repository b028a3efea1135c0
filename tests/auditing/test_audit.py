"""Every claim of an audit, held against the list of all solutions."""

import math
import random
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.auditing.analysis import gathering
from fairsuite.auditing.analysis.findings import Span
from fairsuite.auditing.analysis.ledger import Ledger
from fairsuite.auditing.analysis.survey import survey
from fairsuite.checking.witness import allowed_range, allowed_size
from fairsuite.model.run import Run, Stopped
from fairsuite.oracles import brute
from tests.support import SHARED, needs_shared, random_instance


class Truth:
    """The size and the counts of every solution."""

    def __init__(self, instance):
        self.instance, graph = instance, instance.graph
        self.colors, plain = range(len(graph.colors)), instance.with_rule(fs.Bounds())
        self.solutions = {
            (size, graph.counts(chosen))
            for size in range(graph.n + 1)
            for chosen in combinations(range(graph.n), size)
            if fs.verify(plain, [graph.names[v] for v in chosen])
        }
        self.optimum = min(self.solutions)[0]

    def smallest(self, groups=None, rule=None):
        instance = self.instance.with_rule(rule or self.instance.rule)
        cap = allowed_size(instance)
        sizes = [
            size
            for size, counts in self.solutions
            if (cap is None or size <= cap)
            and not any(
                miss(instance, c, size, counts[c]) for c in (self.colors if groups is None else groups)
            )
        ]
        return min(sizes, default=math.inf)

    def misses(self, at_no_cost):
        """By how much each solution misses each limit."""
        cap, colors = allowed_size(self.instance), self.instance.graph.colors
        for size, counts in self.solutions:
            if size == self.optimum or not at_no_cost:
                row = {("max_size", None): 0 if cap is None else size - cap}
                for c in self.colors:
                    least, most = allowed_range(self.instance, c, size)
                    row["at_least", colors[c]] = least - counts[c]
                    row["at_most", colors[c]] = 0 if most is None else counts[c] - most
                yield {limit: by for limit, by in row.items() if by > 0}


def miss(instance, c, size, count):
    least, most = allowed_range(instance, c, size)
    return count < least or (most is not None and count > most)


def side(count, due):
    return 0 if abs(count - due) < 1 or abs(count - due) <= due / 20 else 1 if count > due else -1


def holds(span, value):
    return span.low <= value <= span.high


def assert_true(report, truth):
    """Nothing false is said; of a final audit, which has only exact spans, that is everything."""
    instance, fair = report.instance, truth.smallest()
    for point in report.curve:
        tolerance = point.tolerance
        rule = fs.Bounds() if tolerance is None else fs.Proportional(1 - tolerance, 1 + tolerance)
        assert holds(point.size, truth.smallest(rule=rule))
    if report.fair.status == "infeasible":
        assert fair == math.inf
    else:
        assert report.fair.lower_bound <= fair
    if report.fair.solution is not None:
        assert fs.verify(instance, report.fair.solution)
    assert fs.verify(instance.with_rule(fs.Bounds()), report.plain.solution)
    for c, group in enumerate(report.groups):
        counts = [counts[c] for size, counts in truth.solutions if size == truth.optimum]
        assert holds(group.fewest, min(counts))
        assert holds(group.most, max(counts))
        assert_true_cause(report, group, counts, truth.optimum)
    if report.explanation is not None:
        assert fair > truth.optimum
        assert_true_explanation(report, truth)
    elif report.final:
        assert fair == truth.optimum


def assert_true_cause(report, group, counts, optimum):
    share, size = Fraction(group.population, report.instance.graph.n), len(report.solution)
    sign = {"over": 1, "under": -1, "even": 0}[group.bias]
    assert sign == side(group.count, share * size)
    if group.cause in ("graph", "both", "choice"):
        least = min(sign * count for count in counts)
        forced = all(side(count, share * optimum) == sign for count in counts)
        as_bad = least * size >= sign * group.count * optimum
        assert group.cause == ("choice" if not forced else "graph" if as_bad else "both")
    assert group.cause != "unproved" or not report.final


def assert_true_explanation(report, truth):
    why, colors = report.explanation, report.instance.graph.colors
    groups = {colors.index(name) for name in why.groups}
    target = math.inf if report.fair.status == "infeasible" else report.fair.lower_bound
    assert truth.smallest(groups) >= target
    if why.minimal:
        assert all(truth.smallest(groups - {c}) < target for c in groups)
    if why.size_without is not None:
        assert holds(why.size_without, truth.smallest(set(truth.colors) - groups))
    for name, size in why.rounding.items():
        assert truth.smallest([colors.index(name)]) >= size > truth.optimum
    if (nearest := why.nearest) is None:
        return
    assert fs.verify(report.instance.with_rule(nearest.rule), nearest.solution)
    moved = {(change.limit, change.group): abs(change.new - change.old) for change in nearest.changes}
    misses = list(truth.misses(at_no_cost=target < math.inf))
    within = [row for row in misses if all(by <= moved.get(limit, 0) for limit, by in row.items())]
    assert within
    if nearest.proved:
        assert max(moved.values()) == min(max(row.values()) for row in misses)
        assert all(row == moved for row in within)


@pytest.mark.parametrize(("solver", "cases"), [("brute", 300), ("auto", 100), ("sat", 30), ("ilp", 20)])
def test_ranges_prices_and_explanations_agree_with_exhaustive_search(solver, cases):
    rng, explained = random.Random(solver), 0
    for _ in range(cases):
        instance = random_instance(rng)
        given = instance.graph.names[1:] if rng.random() < 0.2 and not instance.graph.loops else None
        report = fs.audit(instance, given, solver=solver)
        assert report.final
        assert_true(report, Truth(report.instance))
        assert report.summary()
        explained += report.explanation is not None
    assert explained > cases / 5


def test_an_audit_stopped_after_any_fact_says_nothing_false():
    rng, unfinished = random.Random(1), 0
    for _ in range(40):
        instance, facts = fs.audit(random_instance(rng), solver="brute").instance, []
        gathering._inquire(instance, Run(), "brute", [], facts.append)
        ledger, truth = Ledger(instance.graph), Truth(instance)
        for fact in facts:
            report = survey(ledger, instance, "brute")
            assert_true(report, truth)
            assert ("ran out of time" in report.summary()) == (not report.final)
            unfinished += not report.final
            ledger.record(fact)
    assert unfinished > 100


def test_solves_that_run_out_of_time_leave_ranges_and_nothing_false(monkeypatch):
    rng, whole, unfinished = random.Random(2), brute.solve, 0

    def unreliable(instance, run):
        if rng.random() < 0.7:
            raise Stopped
        whole(instance, run)

    for _ in range(150):
        instance = random_instance(rng)
        with monkeypatch.context() as patch:
            patch.setattr(brute, "solve", unreliable)
            report = fs.audit(instance, solver="brute")
        assert_true(report, Truth(report.instance))
        unfinished += not report.final
    assert unfinished > 50


def star(rule=None):
    """Two hubs of group a, each with two leaves of group b."""
    colors = {"h": "a", "k": "a", 1: "b", 2: "b", 3: "b", 4: "b"}
    return fs.Instance.from_edges([("h", 1), ("h", 2), ("k", 3), ("k", 4)], "vc", rule, colors=colors)


def test_a_forced_bias_is_told_from_a_tie_break():
    assert "the graph forces that" in fs.audit(star()).summary()
    pairs = fs.Instance.from_edges([(v, -v) for v in range(1, 5)], "vc", colors=lambda v: v > 0)
    report = fs.audit(pairs, iter([1, 2, 3, 4]))
    assert [(g.bias, g.cause, g.fewest, g.most) for g in report.groups] == [
        ("under", "choice", Span(0, 0), Span(4, 4)),
        ("over", "choice", Span(0, 0), Span(4, 4)),
    ]
    assert "Yours has 4, and does not meet the rule." in report.summary()


@pytest.mark.parametrize(("hubs", "bias"), [(52, "even"), (53, "over")])
def test_a_count_within_five_percent_is_even(hubs, bias):
    edges = [(v, v) for v in [*range(hubs), *range(100, 200 - hubs)]]
    instance = fs.Instance.from_edges(edges, "vc", colors={v: v // 100 for v in range(200)})
    assert fs.audit(instance, solver="ilp").groups[0].bias == bias


def test_a_no_comes_with_its_cause_and_the_nearest_budget():
    report = fs.audit(star(fs.Exact({"a": 0, "b": 3})))
    assert report.fair.status == "infeasible"
    assert report.explanation.groups == ("a", "b")
    assert report.explanation.nearest.rule in (fs.Exact({"a": 0, "b": 4}), fs.Exact({"a": 1, "b": 3}))
    assert "No group is the cause" in fs.audit(star(fs.Bounds(max_size=1))).summary()


def test_a_budget_far_beyond_its_group_is_named():
    summary = fs.audit(star(fs.Exact({"a": 10**30, "b": 0}))).summary()
    assert f"asks for {10**30} of group 'a', which has 2" in summary
    assert "nearest budget that works has 'a' 2 " in summary


def test_a_group_of_one_is_named_in_a_sentence():
    instance = fs.Instance.from_networkx(nx.path_graph(22), "vc", fs.Proportional(0.9, 1.1), color_by=bool)
    assert "Group 'False', with 1 member, alone forces 20 of the 22 vertices" in fs.audit(instance).summary()


@needs_shared
def test_polbooks():
    path = SHARED / "data/social/polbooks/polbooks.gml"
    report = fs.audit(fs.read_instance(path, "vc", fs.Proportional(0.9, 1.1), color_by="value"))
    assert (report.final, report.fair.size) == (True, 62)


def test_a_child_gives_the_same_findings_as_the_process_itself():
    instance = fs.Instance.from_networkx(nx.ladder_graph(8), "fvs", color_by=lambda v: v % 5 == 0)
    here, there = fs.audit(instance, solver="brute"), fs.audit(instance, solver="sat")
    assert there.final
    assert here.curve == there.curve
    assert [(g.fewest, g.most) for g in here.groups] == [(g.fewest, g.most) for g in there.groups]


def test_a_time_limit_leaves_ranges():
    instance = fs.Instance.from_networkx(
        nx.random_regular_graph(8, 400, seed=1), "fvs", color_by=lambda v: v % 2
    )
    for limit in (0, 1):
        report = fs.audit(instance, solver="sat", time_limit=limit)
        assert (report.final, report.stats["stopped"]) == (False, "time limit")
        assert not any(group.most.exact for group in report.groups)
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
