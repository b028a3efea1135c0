"""Every solver on rounded and combined rules, hitting set and the fixed number, against the definitions."""

import random

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.running.registry import SOLVERS
from tests.support import all_solutions, missed, objective, random_instance

GENERAL = ["auto", "sat", "ilp", "brute"]


def assert_right(instance, solver):
    solutions = all_solutions(instance)
    result = fs.solve(instance, solver, threads=1)
    assert result.final
    if not solutions:
        assert result.status == "infeasible"
        return result
    assert frozenset(result.solution) in solutions
    if instance.minimizes:
        best = min(objective(instance, solution) for solution in solutions)
        assert objective(instance, result.solution) == result.lower_bound == best
    return result


@pytest.mark.parametrize("solver", SOLVERS)
def test_shares(solver):
    rng = random.Random(solver)
    general = solver in GENERAL
    problems = [str(problem) for problem in SOLVERS[solver].problems]
    for _ in range(70):
        assert_right(random_instance(rng, 7, problems, shares=True, costs=general, pins=general), solver)


@pytest.mark.parametrize("solver", GENERAL)
def test_a_fixed_number(solver):
    rng = random.Random(solver)
    for _ in range(90):
        instance = random_instance(rng, 7, ["vc", "ds", "ds", "hs"], shares=True, pins=True, choose=True)
        result = assert_right(instance, solver)
        if result.solution is None:
            continue
        graph = instance.graph
        left_out = missed(instance, [graph.index[name] for name in result.solution])
        assert result.missed == len(left_out)
        if instance.problem == "ds":
            reached = graph.counts(set(range(graph.n)) - set(left_out))
            assert result.reached == dict(zip(graph.colors, reached, strict=True))


@pytest.mark.parametrize("solver", ["fpt", "kernel", "treewidth"])
def test_the_papers_solvers_refuse_a_fixed_number_and_sets(solver):
    with pytest.raises(fs.InputError, match="does not choose a fixed number; use the solver auto"):
        fs.solve(fs.Instance.from_edges([(0, 1)], "vc").choosing(1), solver)
    with pytest.raises(fs.InputError, match="does not solve hs; use the solver auto"):
        fs.solve(fs.Instance.from_sets([[0, 1]]), solver)


def test_a_rule_of_an_unknown_class_is_refused():
    class Quorum:
        minimizes = True

    with pytest.raises(fs.InputError, match="rule"):
        fs.Instance.from_edges([(0, 1)], "vc", Quorum())


def test_an_odd_cycle_transversal_has_its_two_sides(tmp_path):
    graph = nx.relabel_nodes(nx.petersen_graph(), str)
    result = fs.solve(fs.Instance.from_networkx(graph, "oct"))
    assert sorted([*result.solution, *result.sides[0], *result.sides[1]]) == sorted(graph)
    assert not any(graph.subgraph(side).edges for side in result.sides)
    fs.write_result(result, tmp_path / "result.json")
    assert fs.read_result(tmp_path / "result.json").sides == result.sides


def test_a_fixed_number_is_stored_whole(tmp_path):
    rule = fs.Proportional.within("10%", rounded=True, of="both") & fs.Bounds(at_least={"Officer": "40%"})
    graph = nx.relabel_nodes(nx.karate_club_graph(), str)
    instance = fs.Instance.from_networkx(graph, "ds", rule, color_by="club").choosing(2, reach="fairest")
    fs.write_instance(instance, tmp_path / "instance.json")
    assert fs.read_instance(tmp_path / "instance.json") == instance
    result = fs.solve(instance)
    fs.write_result(result, tmp_path / "result.json")
    stored = fs.read_result(tmp_path / "result.json")
    assert (stored.summary(), stored.reached) == (result.summary(), result.reached)


class TestOwnSolver:
    path = fs.Instance.from_edges([("a", "b"), ("b", "c")], "vc")

    def test_its_answer_is_described_as_any_other(self):
        result = fs.solve(self.path, lambda instance: {"status": "optimal", "solution": ["b"]})
        assert (result.summary(), result.counts) == ("optimal: 1 vertex, proved smallest", {"all": 1})

    @pytest.mark.parametrize(
        ("answer", "message"),
        [
            ({"status": "optimal", "solution": ["a"]}, "wrong witness: the edge 'b' - 'c'"),
            ({"status": "feasible", "solution": ["b"], "lower_bound": 2}, "claimed the lower bound 2"),
            ({"status": "best"}, "cannot be read"),
            (["b"], "cannot be read"),
        ],
    )
    def test_a_wrong_answer_is_withheld(self, answer, message):
        with pytest.raises(fs.SolverError, match=message):
            fs.solve(self.path, lambda instance: answer)


def test_a_misspelled_keyword_names_the_right_one():
    with pytest.raises(fs.InputError, match="did you mean 'time_limit'"):
        fs.solve(TestOwnSolver.path, timelimit=1)


@pytest.mark.parametrize("solver", ["sat", "ilp"])
def test_the_fairest_reach_is_settled_by_a_solver_in_a_worker(solver):
    graph = nx.gnm_random_graph(16, 14, seed=1)
    instance = fs.Instance.from_networkx(graph, "ds", color_by=lambda v: v % 3).choosing(3, "fairest")
    result = fs.solve(instance, solver)
    assert (result.status, result.missed) == ("optimal", fs.solve(instance, "brute").missed)
