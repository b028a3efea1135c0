import copy

import networkx as nx
import pytest

import fairsuite as fs

COLORS = {"a": "red", "b": "blue"}


class Unpicklable:
    def __reduce__(self):
        raise TypeError


@pytest.mark.parametrize("length", [5, 101])
def test_any_hashable_is_a_node_and_comes_back_as_itself(length):
    nodes = [(1, "x"), frozenset([2]), 3, "3", *(Unpicklable() for _ in range(length - 4))]
    result = fs.solve(fs.Instance.from_networkx(nx.path_graph(nodes), "vc"))
    assert list(map(id, result.solution)) == list(map(id, nodes[1::2]))


def test_the_callers_graph_is_left_as_it_is():
    graph = nx.karate_club_graph()
    before = copy.deepcopy(graph)
    fs.solve(fs.Instance.from_networkx(graph, "fvs", fs.Proportional(0.9, 1.1), color_by="club"))
    assert nx.utils.graphs_equal(graph, before)


def test_directions_and_repeats_are_merged_and_a_loop_forces_its_vertex():
    graph = nx.MultiDiGraph([(0, 1), (1, 0), (0, 1), (2, 2)])
    assert fs.solve(fs.Instance.from_networkx(graph, "fvs")).solution == (2,)


def test_a_vertex_that_is_only_in_the_colors_counts_in_the_population():
    instance = fs.Instance.from_edges(["ab"], "vc", colors={**COLORS, "c": ["red", "blue"]})
    assert dict(zip(instance.graph.colors, instance.graph.population, strict=True)) == {"blue": 2, "red": 2}


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (fs.Exact({"red": 1}), "leaves out 'blue'; the graph's colors are 'blue', 'red'"),
        (fs.Bounds(at_most={"rde": 1}), "unknown color 'rde'; the graph's colors are 'blue', 'red'"),
        ("proportional", "the rule must be"),
    ],
)
def test_a_rule_must_fit_the_colors(rule, cause):
    with pytest.raises(fs.InputError, match=cause):
        fs.Instance.from_edges(["ab"], "vc", rule, colors=COLORS)


def test_an_unknown_color_with_zero_is_no_error_and_an_unmeetable_budget_is_infeasible():
    rule = fs.Exact({"red": 10**30, "blue": 0, "green": 0})
    assert fs.solve(fs.Instance.from_edges(["ab"], "vc", rule, colors=COLORS)).status == "infeasible"


def test_other_bad_input_raises_our_error():
    with pytest.raises(fs.InputError, match="one of 'vc', 'fvs'"):
        fs.Instance.from_edges(["ab"], "cover")
    with pytest.raises(fs.InputError, match="pair of hashable names"):
        fs.Instance.from_edges([(1, 2, 3)], "vc")
    with pytest.raises(fs.InputError, match="networkx graph"):
        fs.Instance.from_networkx([(1, 2)], "vc")
    with pytest.raises(fs.InputError, match=r"'c'.*no color"):
        fs.Instance.from_edges(["ab", "bc"], "vc", colors=COLORS)


def test_pins_are_changed_by_name():
    path = fs.Instance.from_edges([(2, 1), (1, 0), (0, "end")], "vc", required=["end"])
    assert path.graph.names == (2, 1, 0, "end")
    changed = path.with_pins(forbidden=[0])
    assert (changed.required, changed.forbidden) == ((3,), (2,))
    assert changed.with_pins(required=[]).required == ()
    assert path.replace(required=[], forbidden=["end"]).forbidden == (3,)
    with pytest.raises(fs.InputError, match="forbidden vertex 'edn' is not in the graph; did you mean 'end'"):
        path.with_pins(forbidden=["edn"])


def test_replace_warns_where_a_position_is_the_name_of_someone_else():
    path = fs.Instance.from_edges([(2, 1), (1, 0)], "vc")
    with pytest.warns(fs.InputWarning, match="position, which is the vertex 2 and not the vertex named 0"):
        assert path.replace(forbidden=[0]).forbidden == (0,)
