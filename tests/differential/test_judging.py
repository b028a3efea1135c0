import pytest

import fairsuite as fs
from fairsuite.differential import Answer
from fairsuite.differential.judging import judge

PATH = fs.Instance.from_edges(["ab", "bc"], "vc")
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


def test_optimal_claims_nothing_more_where_the_rule_only_decides():
    instance = PATH.with_rule(fs.Relaxed({"all": 2}, 0, 1))
    assert judge(instance, [Answer("optimal", ("a", "c")), Answer("feasible", ("b",))])
