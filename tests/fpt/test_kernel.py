import random
from pathlib import Path

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.formats.kernel_trace import Step, read_trace
from fairsuite.fpt.effort import KERNEL_CHOICES
from tests.support import random_instance


def assert_within_the_bounds(graph, k, t):
    assert graph.n <= k * k + k * (1 + 2**t)
    assert graph.m <= k * k


def test_the_kernel_is_equivalent_and_small_and_its_solutions_lift():
    rng, rules = random.Random(0), set()
    for _ in range(2500):
        instance = random_instance(rng, 9, "vc")
        if isinstance(instance.rule, fs.Proportional):
            continue
        kernel, truth = fs.kernelize(instance), fs.solve(instance, "brute")
        rules.update(kernel.rules_fired())
        small = fs.solve(kernel.instance, "brute")
        assert (small.solution is None) == (truth.solution is None)
        if not kernel.infeasible:
            rule = kernel.instance.rule
            k = sum(rule.budget.values()) if isinstance(rule, fs.Exact) else rule.max_size
            assert_within_the_bounds(kernel.instance.graph, k, len(instance.graph.colors))
        if small.solution is not None:
            lifted = kernel.lift(small.solution)
            assert fs.verify(instance, lifted)
            assert not instance.minimizes or len(lifted) == truth.size
            assert set(kernel.forced) <= set(truth.solution)
    assert len(rules) == 7


@pytest.mark.parametrize("seed", range(20))
def test_large_graphs_with_small_covers_shrink_to_the_bounds(seed):
    rng = random.Random(seed)
    cover = range(rng.randint(2, 7))
    edges = [(u, v) for u in cover for v in rng.sample(range(400), rng.choice([1, 2, 3, 200]))]
    colors = {v: rng.choice(["a", "b", ("a", "b")]) for v in range(500)}
    chosen = {*cover, *rng.sample(range(500), 2)}
    rule = fs.Exact({c: sum(c in colors[v] for v in chosen) for c in "ab"})
    instance = fs.Instance.from_edges(edges, "vc", rule, colors=colors)
    kernel = fs.kernelize(instance)
    assert_within_the_bounds(kernel.instance.graph, sum(rule.budget.values()), 2)
    assert fs.verify(instance, kernel.lift(fs.solve(kernel.instance, "fpt").solution))


def test_taking_a_vertex_makes_other_neighborhoods_large():
    edges = [(hub, (hub, leaf)) for hub in range(4) for leaf in range(hub + 2)]
    kernel = fs.kernelize(fs.Instance.from_edges(edges, "vc", fs.Exact({"all": 4})))
    assert (kernel.forced, kernel.instance.graph.n) == ((3, 2, 1, 0), 0)


def test_the_size_test_refuses_a_long_cycle():
    kernel = fs.kernelize(fs.Instance.from_networkx(nx.cycle_graph(10), "vc", fs.Exact({"all": 3})))
    assert (kernel.infeasible, kernel.trace) == (True, (Step("size test", (), None),))
    with pytest.raises(fs.InputError, match="no-instance"):
        kernel.lift([])


def test_what_has_no_kernel_is_refused():
    with pytest.raises(fs.InputError, match="not fvs"):
        fs.kernelize(fs.Instance.from_edges(["ab"], "fvs"))
    with pytest.raises(fs.InputError, match="proportional"):
        fs.kernelize(fs.Instance.from_edges(["ab"], "vc", fs.Proportional()))
    with pytest.raises(fs.InputError, match="expected an Instance"):
        fs.kernelize(nx.path_graph(2))


@pytest.mark.parametrize("solution", [["z"], [["a"]], "a", None])
def test_only_vertices_of_the_kernel_lift(solution):
    with pytest.raises(fs.InputError):
        fs.kernelize(fs.Instance.from_edges(["ab"], "vc")).lift(solution)


def test_a_stored_trace_still_opens():
    assert read_trace(Path(__file__).with_name("kernel-trace-1.json")) == (
        Step("large neighborhood", ("hub",), "all"),
        Step("isolated vertex", ("b", "c"), None),
    )


@pytest.mark.parametrize("steps", ["3", "[3]", '[{"rule": "loop", "vertices": [1], "color": null}]'])
def test_a_damaged_trace_is_refused(tmp_path, steps):
    (tmp_path / "t.json").write_text(f'{{"format": "fairsuite-kernel-trace/1", "steps": {steps}}}')
    with pytest.raises(fs.InputError, match="step"):
        read_trace(tmp_path / "t.json")


@pytest.mark.parametrize("switch", [*KERNEL_CHOICES, "supply_check", "blocked_edge_check"])
def test_a_kernel_with_a_rule_off_is_still_equivalent(switch):
    rng = random.Random(switch)
    for _ in range(80):
        instance = random_instance(rng, 8, "vc")
        if isinstance(instance.rule, fs.Proportional):
            continue
        kernel = fs.kernelize(instance, **{switch: False})
        small = fs.solve(kernel.instance, "brute")
        assert (small.solution is None) == (fs.solve(instance, "brute").solution is None)
        assert small.solution is None or fs.verify(instance, kernel.lift(small))


def test_a_rule_that_is_off_does_not_fire():
    star = fs.Instance.from_edges([("hub", leaf) for leaf in "abcde"], "vc", fs.Exact({"all": 2}))
    assert fs.kernelize(star).forced == ("hub",)
    assert fs.kernelize(star, large_neighborhood_rule=False).forced == ()


def test_a_percentage_has_no_kernel():
    rule = fs.Bounds(at_least={"x": "40%"}) & fs.Bounds(max_size=2)
    with pytest.raises(fs.InputError, match="a percentage has no kernel"):
        fs.kernelize(fs.Instance.from_edges([(0, 1)], "vc", rule, colors={0: "x", 1: "y"}))
