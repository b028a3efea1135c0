"""The ways to give groups to a networkx graph."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fairsuite as fs


def colors(color_by, **options):
    graph = nx.path_graph(2)
    nx.set_node_attributes(graph, {0: {"team": "a", "age": 30}, 1: {"team": ["a", "b"]}})
    built = fs.Instance.from_networkx(graph, "vc", color_by=color_by, **options).graph
    return {name: "+".join(built.color_names(v)) for v, name in enumerate(built.names)}


@pytest.mark.parametrize(
    "source",
    [
        "team",
        {0: "a", 1: np.array(["b", "a"])},
        lambda v: {"a", "ab"[v]},
        pd.Series(["a", "a", "b"], index=[0, 1, 1]),
        pd.DataFrame({"team": ["a", ("a", "b")]}),
    ],
)
def test_sources(source):
    assert colors(source) == {0: "a", 1: "a+b"}


@pytest.mark.parametrize("absent", [None, float("nan"), np.float32("nan"), pd.NA, "", " ", []])
def test_missing_values(absent):
    assert colors({0: 1.0, 1: absent, 2: 0}, missing_color="x") == {0: "1", 1: "x", 2: "0"}


def test_each_attribute_has_its_own_missing_group():
    assert colors(["team", "age"], missing_color="x") == {0: "age=30+team=a", 1: "age=x+team=a+team=b"}


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("taem", "no attribute 'taem'; theirs are 'team', 'age'"),
        ({"0": "a", "1": "b"}, "same type"),
        (pd.DataFrame({"id": [1, 0], "team": ["a", "b"]}), "set_index"),
        (1.5, "colors come from"),
    ],
)
def test_a_missing_color_does_not_hide_a_wrong_source(source, cause):
    with pytest.raises(fs.InputError, match=cause):
        colors(source, missing_color="x")


def test_a_vertex_without_a_color_is_named():
    with pytest.raises(fs.InputError, match="vertex 1 has no color in 'age'"):
        colors("age")
