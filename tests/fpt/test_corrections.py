"""The counterexamples of docs/corrections.md."""

from functools import partial

import pytest

import fairsuite as fs
from fairsuite.decomposition import TreeDecomposition
from fairsuite.fpt.budgets.enumeration import Budgets
from fairsuite.fpt.dp import partitions
from fairsuite.fpt.vc.paths_and_cycles import decompose_paths_and_cycles
from fairsuite.fpt.vc.residual import ColoredGraph, Residual
from tests.decomposition.test_decompositions import assert_is_nice
from tests.fpt.as_printed import every_instance, kernel_says, reduction_says


def cover(edges, rule, **colors):
    return fs.Instance.from_edges(edges, "vc", rule, colors={v: list(c) for v, c in colors.items()})


def exact(budget):
    return [fs.Exact(budget)]


def relaxed(budget):
    return [fs.Relaxed(budget, alpha, beta) for alpha in (0, "1/2", 1) for beta in (1, 2)]


def is_yes(instance, solver):
    return fs.solve(instance, solver).status == "feasible"


WRONG_STEPS = {
    "the kernel drops vertices that it needs": (
        cover(["uv", "uw"], fs.Exact({"a": 2, "b": 0}), u="a", v="a", w="b"),
        partial(kernel_says, size_test=False),
        exact,
    ),
    "the size test rejects yes-instances": (
        cover(["uv"], fs.Exact({"a": 1, "b": 0}), u="a", v="b", w="b"),
        kernel_says,
        exact,
    ),
    "the proof forgets the size": (
        cover(["uv", "vw", "wu"], fs.Relaxed({"a": 1}, 1, 2), u="a", v="a", w="a"),
        partial(reduction_says, bound_the_sum=False),
        relaxed,
    ),
    "the observation bounds the sum": (
        cover([], fs.Relaxed({"a": 1, "b": 1, "c": 1}, 1, 2), u="ab", v="bc"),
        partial(reduction_says, bound_the_sum=True),
        relaxed,
    ),
}


@pytest.mark.parametrize(("instance", "printed", "rules"), WRONG_STEPS.values(), ids=WRONG_STEPS)
def test_the_printed_step_is_wrong_here_and_on_nothing_smaller_and_ours_is_right(instance, printed, rules):
    truth = is_yes(instance, "brute")
    assert printed(instance) != truth
    assert [is_yes(instance, solver) for solver in ("fpt", "kernel", "treewidth")] == [truth] * 3
    for n in range(1, instance.graph.n):
        assert all(printed(smaller) == is_yes(smaller, "brute") for smaller in every_instance(n, rules))


def test_the_kernels_two_faults_are_distinct():
    drops, rejects = (instance for instance, _, _ in list(WRONG_STEPS.values())[:2])
    assert kernel_says(drops, late_reserve=True, size_test=False)
    assert kernel_says(rejects, size_test=False)


def test_a_relaxed_budget_does_not_answer_the_question_about_shares():
    instance = cover(["uv"], fs.Relaxed({"a": 1, "b": 1}, 0, 1), u="a", v="b")
    assert fs.verify(instance, ["u"])
    assert not fs.verify(instance.with_rule(fs.Proportional(0, 1)), ["u"])
    assert fs.solve(instance.with_rule(fs.Proportional(0, 1)), "fpt").size == 2


def test_the_apex_needs_no_count_beyond_the_population():
    assert is_yes(fs.Instance.from_edges([], "fvs", fs.Exact({"a": 0}), colors={"u": "a"}), "treewidth")


def test_a_negative_budget_is_a_no():
    instance = cover([], fs.Exact({"a": 1, "b": 0}), u="ab")
    result = fs.solve(instance, "fpt")
    assert (result.status, result.stats["reductions"]) == ("infeasible", 1)
    assert "base_cases" not in result.stats


def test_the_reduction_rule_does_not_fire_on_a_spent_color():
    assert fs.solve(cover([], fs.Exact({"a": 1}), u="a"), "fpt").stats["reductions"] == 1


def test_the_recurrence_counts_leaves_and_not_nodes():
    stats = fs.solve(fs.Instance.from_edges(["uv", "uw", "ux"], "vc", fs.Exact({"all": 1})), "fpt").stats
    assert stats["search_leaves"] == 1 < 1.4656 < stats["search_nodes"]


def test_a_budget_of_zero_still_takes_a_table():
    assert fs.solve(cover([], fs.Exact({"a": 0}), u="a"), "treewidth").stats["table_entries"] > 0


def test_the_components_of_the_base_case_make_one_nice_decomposition():
    for edges in ([], ["uv", "vw", "wu", "xy"]):
        instance = cover(edges, fs.Bounds(), **dict.fromkeys("uvwxyz" if edges else "uv", "a"))
        graph = instance.graph
        residual = Residual(ColoredGraph.of(graph.neighbors, (), Budgets.of(instance).coloring, 1), (0,))
        nice = decompose_paths_and_cycles(residual, lambda: None)
        assert_is_nice(nice, range(graph.n), graph.edges())


def test_a_forgotten_vertex_can_be_in_the_cover():
    assert is_yes(cover([], fs.Exact({"a": 1}), u="a"), "treewidth")


def test_a_join_counts_a_vertex_of_its_bag_once():
    alone = TreeDecomposition([[0]] * 3, [(0, 1), (0, 2)])
    assert fs.solve(cover([], fs.Exact({"a": 1}), u="a"), "treewidth", decomposition=alone).solution == ("u",)
    star = fs.Instance.from_edges(["uv", "uw"], "vc", fs.Exact({"all": 1}))
    forked = TreeDecomposition([[0], [0, 1], [0, 2]], [(0, 1), (0, 2)])
    assert fs.solve(star, "treewidth", decomposition=forked).solution == ("u",)


def test_glue_gives_a_partition():
    assert partitions.glue((0b11,), 0b11) == (0b11,)


def test_the_width_in_theorem_5_can_be_2k_plus_1():
    assert fs.solve(fs.Instance.from_edges(["uv"], "fvs", fs.Exact({"all": 0})), "fpt").stats["width"] == 1


def test_the_empty_set_is_proportional():
    assert fs.solve(cover([], fs.Proportional(), u="a"), "fpt").solution == ()


@pytest.mark.parametrize(
    ("sets", "is_exact_cover"), [(["ab", "bc", "cd"], True), (["ab", "bc", "acd"], False)]
)
def test_unit_budgets_on_a_graph_without_edges_are_exact_cover(sets, is_exact_cover):
    instance = cover([], fs.Exact(dict.fromkeys("abcd", 1)), **{name: name for name in sets})
    assert is_yes(instance, "treewidth") == is_yes(instance, "fpt") == is_exact_cover
