"""What callers hand the library is taken as they mean it, warned of, or refused."""

from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

import fairsuite as fs

pytestmark = pytest.mark.filterwarnings("error")

PATH = [(0, 1), (1, 2)]
COLUMNS = {"when": [7, 8], "to": [1, 2], "from": [0, 1]}
TEAMS = {0: "x", 1: "y", 2: "x"}


def make(edges=PATH, problem="vc", rule=None, **options):
    return fs.Instance.from_edges(edges, problem, rule, **options)


@pytest.mark.parametrize(
    "edges",
    [
        pd.DataFrame(PATH),
        pd.DataFrame(COLUMNS),
        pl.DataFrame(COLUMNS),
        pl.DataFrame(COLUMNS).to_arrow(),
        COLUMNS,
        nx.to_pandas_adjacency(nx.path_graph(3)),
        {0: [1], 1: {2}},
        {0: [1], 1: [2], 2: []},
        nx.to_dict_of_dicts(nx.path_graph(3)),
        dict.fromkeys(PATH, 1.5),
        nx.path_graph(3),
        nx.path_graph(3).edges,
        igraph.Graph(PATH),
        np.array(PATH),
        nx.to_scipy_sparse_array(nx.path_graph(3)),
        scipy.sparse.coo_matrix(([1, 2, 0], ([0, 1, 0], [1, 2, 2])), shape=(3, 3)),
    ],
    ids=lambda edges: type(edges).__name__,
)
def test_taken_as_they_are(edges):
    graph = make(edges, "fvs").graph
    assert {frozenset((graph.names[u], graph.names[v])) for u, v in graph.edges()} == set(
        map(frozenset, PATH)
    )
    assert (graph.n, {*map(type, graph.names)}) == (3, {int})


def test_a_grids_tuples_are_vertices():
    grid = nx.grid_2d_graph(2, 3)
    for edges in (grid, nx.to_dict_of_lists(grid), nx.to_dict_of_dicts(grid)):
        assert set(make(edges).graph.names) == set(grid)


@pytest.mark.parametrize(
    ("edges", "options", "cause"),
    [
        ([("a", float("nan"))], {}, "missing value"),
        (pl.DataFrame({"a": ["x"], "b": [None]}), {}, "missing value"),
        (pd.DataFrame({"a": [1], "b": pd.array([None], "Int64")}), {}, "missing value"),
        (pd.DataFrame([(1, 2)], columns=["a", "a"]), {}, "2 columns named 'a'"),
        (pd.DataFrame({"a": [1], "b": [2], "c": [3]}), {}, "edge_columns"),
        (pd.DataFrame({"a": [1], "b": ["1"]}), {}, "one type"),
        ([{"source": 1, "target": 2}], {}, "records"),
        ({"NY": "NJ"}, {}, "list of neighbors"),
        ({"a": [("b", 2.5)], "b": []}, {}, "a vertex and a weight"),
        ({"1": [2], "2": [1]}, {}, "one type"),
        ("edges.csv", {}, "read_instance"),
        (np.eye(3), {}, "two columns"),
        (scipy.sparse.coo_array(np.ones((2, 3))), {}, "square"),
        (PATH, {"colors": {"0": "x", "1": "y"}, "missing_color": "z"}, "same type"),
        (PATH, {"colors": {"a": "x"}, "missing_color": "z"}, "same type"),
        (PATH, {"colors": TEAMS | {None: "x"}}, "missing value"),
        (PATH, {"colors": pd.DataFrame([[1, 2]] * 3, columns=["a", "a"])}, "2 columns named 'a'"),
        (PATH, {"costs": {0: 1, 1: 2}}, "vertex 2 has no cost"),
        (PATH, {"costs": pd.Series([1, 2, 3, 4], index=[0, 1, 2, 2])}, "vertex 2 has two costs"),
        (PATH, {"required": [3]}, "required vertex 3 is not in the graph"),
        (PATH, {"forbidden": "0"}, "collection of vertices"),
        (PATH, {"colors": TEAMS, "intersect": True}, "several"),
        (PATH, {"color": TEAMS}, "did you mean 'colors'"),
    ],
)
def test_refused(edges, options, cause):
    with pytest.raises(fs.InputError, match=cause):
        make(edges, **options)


@pytest.mark.parametrize(
    ("edges", "problem", "rule", "warning"),
    [
        (nx.DiGraph(PATH), "fvs", None, "directions were dropped"),
        (igraph.Graph(PATH, directed=True), "ds", None, "directions were dropped"),
        ({0: [1], 1: [0, 2], 2: []}, "oct", None, "directions were dropped"),
        (nx.MultiGraph(PATH * 2), "fvs", None, "merged 2 repeated"),
        (pd.DataFrame(COLUMNS | {"weight": [0, 1]}), "vc", None, "1 edge of weight 0"),
        (pd.DataFrame(COLUMNS | {"friends": [False, True]}), "vc", None, "column 'friends'"),
        (
            pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "cc": ["c", None]}),
            "vc",
            None,
            "holds vertices",
        ),
        (pd.DataFrame({"ego": [1, 2, 3], "alter": [2, 3, -99]}), "vc", None, "missing_values"),
        ({"u": [0, 1], "v": [1, 2]}, "vc", None, "put columns in a data frame"),
        ([("from", "to"), *PATH], "vc", None, "looks like a header"),
        (PATH, "vc", fs.Bounds(at_most={"X": 0}), "no such group; did you mean 'x'"),
        (PATH, "vc", fs.Proportional(alpha=0.8), "alpha alone forces exact shares"),
        (PATH, "vc", fs.Proportional(beta=1.2), "beta alone forces exact shares"),
        (PATH, "vc", fs.Relaxed({"x": 1, "y": 1}, beta=2), "must be met exactly"),
    ],
)
def test_warned_of(edges, problem, rule, warning):
    with pytest.warns(fs.InputWarning, match=warning) as heard:
        make(edges, problem, rule, colors=lambda v: TEAMS.get(v, "x"))
    assert [each.filename for each in heard] == [__file__]


def test_no_warning_where_nothing_changes():
    assert make(nx.MultiDiGraph(PATH * 2), "vc").graph.m == 2
    assert make(rule=fs.Proportional(0.8, exempt=["y"]), colors=TEAMS).minimizes
    assert make(rule=fs.Proportional(0.8), colors=TEAMS | {0: ["x", "y"]}).minimizes
    with pytest.warns(fs.InputWarning, match="no such group"):
        make(colors=TEAMS).with_rule(fs.Bounds(at_most={"z": 0}))


def test_costs_pins_and_the_population():
    graph = nx.Graph([("a", "b"), ("b", "c")])
    graph.add_node("alone")
    nx.set_node_attributes(
        graph, {v: {"pay": 0.1 * i, "age": 20 * i, "sex": "f"} for i, v in enumerate("abc")}
    )
    options = {"required": ["a"], "forbidden": ["b", "alone"], "bins": {"age": [30]}, "intersect": True}
    instance = fs.Instance.from_networkx(
        graph, "vc", color_by="sex", cost_by="pay", drop_isolated=True, **options
    )
    result = fs.solve(instance, "brute")
    assert (result.solution, result.cost) == (("a", "c"), Fraction(1, 5))
    assert result.counts == {"sex=f & age=30 and over": 1, "sex=f & age=under 30": 1}
    assert fs.Proportional.within("10%") == fs.Proportional.within(0.1) == fs.Proportional(0.9, 1.1)


def test_a_view_of_nodes_is_a_collection_of_pins():
    assert make(required=nx.Graph([(1, 2)]).nodes).required == (1, 2)


def test_values_by_position_and_by_a_polars_frame():
    instance = make(igraph.Graph(PATH), colors=np.array([1.0, 2.0, 1.0]), costs=[1, 2, 3])
    assert (instance.graph.colors, instance.weights) == (("1", "2"), (1, 2, 3))
    assert make(colors=pl.DataFrame({"id": [2, 1, 0], "team": ["x", "x", "y"]})).graph.color_names(0) == (
        "y",
    )


@pytest.mark.parametrize("key", [1.0, np.float32(1), np.int64(1), "1"])
def test_a_rules_keys_are_named_as_colors_are(key):
    instance = make(rule=fs.Bounds(at_most={key: 0}), colors={0: 0.0, 1: np.float32(1), 2: 0.0})
    assert fs.solve(instance, "brute").solution == (0, 2)


def test_verify_reads_zeros_and_ones_and_saved_names():
    instance = make([(0, 1), (1, (2, 3))])
    for good in ({0: 0, 1: 0.9999999}, pd.Series({0: False, 1: True}), dict.fromkeys([1]), ["0", "(2, 3)"]):
        assert fs.verify(instance, good)
    assert not fs.verify(instance, {0: 1, 1: 0, (2, 3): -0.0})
    assert not fs.verify(make(), pd.Series([1, 0, 0]))
    with pytest.raises(fs.InputError, match=r"gives 1 0\.5"):
        fs.verify(instance, {1: 0.5})
    assert fs.solve(instance, "brute", start={0: 1, "(2, 3)": 1}).solution == (1,)


def test_a_misspelling_suggests_the_right_name():
    with pytest.raises(AttributeError, match="did you mean 'solve'"):
        fs.slove  # noqa: B018
    with pytest.raises(TypeError, match="did you mean 'color_by'"):
        fs.read_instance("g.csv", colour_by="team")
    with pytest.raises(fs.InputError, match="did you mean 'time_limit'"):
        fs.solve(make(), timelimit=1)
