from fractions import Fraction

import pytest

import fairsuite as fs
from fairsuite.differential import Answer
from fairsuite.differential.judging import judge
from fairsuite.model.costs import Costs

PATH = fs.Instance.from_edges([("a", "b"), ("b", "c")], "vc")
RIGHT = Answer("optimal", ("b",), 1, solver="right")
NO = Answer("infeasible", solver="no")
UNKNOWN = Answer("unknown", solver="unsure")
ROUGH = Answer("feasible", ("a", "c"), solver="rough")


def test_one_checked_witness_outweighs_any_number_of_noes():
    comparison = judge(PATH, [NO, NO, ROUGH, NO])
    assert [(fault.position, fault.kind) for fault in comparison.faults] == [
        (i, "wrong-status") for i in (0, 1, 3)
    ]
    assert not comparison


@pytest.mark.parametrize(
    ("answer", "kind"),
    [
        (Answer("optimal", ("a",)), "bad-witness"),
        (Answer("optimal", ("b", "b")), "bad-witness"),
        (Answer("feasible", ("b", "nobody")), "bad-witness"),
        (Answer("optimal", ("a", "c")), "false-optimum"),
        (Answer("feasible", ("a", "c"), 2), "false-bound"),
        (Answer("unknown", None, 2), "false-bound"),
        (Answer("crash"), "crash"),
    ],
)
def test_each_fault_has_its_kind(answer, kind):
    assert [(fault.position, fault.kind) for fault in judge(PATH, [RIGHT, answer]).faults] == [(1, kind)]


def test_a_bad_witness_is_no_evidence():
    instance = PATH.with_rule(fs.Bounds(max_size=0))
    assert [fault.solver for fault in judge(instance, [NO, RIGHT]).faults] == ["right"]
    assert judge(instance, [NO, NO], hints=[ROUGH])


def test_unknown_is_counted_and_takes_no_side():
    comparison = judge(PATH, [RIGHT, UNKNOWN, ROUGH])
    assert (comparison.passed, comparison.unknown, comparison.summary()) == (
        True,
        1,
        "2 answers agree, 1 unknown",
    )


@pytest.mark.parametrize(
    ("answers", "under_test"),
    [([], 0), ([RIGHT], 0), ([RIGHT, UNKNOWN], 0), ([ROUGH, ROUGH], 0), ([UNKNOWN, RIGHT, RIGHT], 1)],
)
def test_nothing_compared_does_not_pass(answers, under_test):
    comparison = judge(PATH, answers, under_test=under_test)
    assert not comparison.faults
    assert not comparison
    assert comparison.summary().startswith("nothing could be compared")


def test_with_costs_the_cheapest_witness_is_the_evidence():
    priced = PATH.replace(costs=Costs.of(["0.1", "0.4", "0.2"], "abc"))
    cheap = Answer("optimal", ("a", "c"), Fraction(3, 10))
    bold = Answer("unknown", None, Fraction(31, 100))
    comparison = judge(priced, [Answer("optimal", ("b",)), cheap, bold])
    assert [(fault.position, fault.kind) for fault in comparison.faults] == [
        (0, "false-optimum"),
        (2, "false-bound"),
    ]
    assert comparison.to_json()["answers"][1]["cost"] == "0.3"
    assert judge(priced.with_rule(fs.Relaxed({"all": 2}, 0, 1)), [cheap, Answer("optimal", ("b",))]).faults


def test_optimal_claims_nothing_more_where_the_rule_only_decides():
    instance = PATH.with_rule(fs.Relaxed({"all": 2}, 0, 1))
    assert judge(instance, [Answer("optimal", ("a", "c")), Answer("feasible", ("b",))])


@pytest.mark.parametrize(
    ("reach", "answer", "kind"),
    [
        (None, Answer("optimal", ("hub",), 2), None),
        (None, Answer("optimal", ("hub", "x")), "bad-witness"),
        (None, Answer("optimal", ("x",)), "false-optimum"),
        (None, Answer("feasible", ("x",), 3), "false-bound"),
        ("30%", Answer("optimal", ("hub",)), "bad-witness"),
        ("30%", Answer("infeasible"), "wrong-status"),
        ("fairest", Answer("optimal", ("x",), 3), None),
        ("fairest", Answer("optimal", ("hub",), 2), "false-optimum"),
    ],
)
def test_a_fixed_number_is_judged_by_what_it_misses_and_reaches(reach, answer, kind):
    """The hub reaches the most people, but only x and y reach somebody of each color."""
    edges = [("hub", "a"), ("hub", "b"), ("hub", "c"), ("x", "y"), ("x", "a")]
    colors = {v: "few" if v == "y" else "many" for edge in edges for v in edge}
    instance = fs.Instance.from_edges(edges, "ds", colors=colors).choosing(1, reach)
    hints = [Answer("feasible", (v,), solver="hint") for v in colors]
    assert [fault.kind for fault in judge(instance, [answer], hints).faults] == [kind] * (kind is not None)
