"""The inputs of hitting set, domination along arcs, and the least weight of a tie."""

import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fairsuite as fs
from tests.formats.samples import Read, pairs

CLUBS = {"golf": {"ann", "bo"}, "chess": {"bo", "cy"}}
NUMBERED = {"1": {"1", "2"}, "2": {"2", "3"}}
HS = {"problem": "hs"}


def sets_of(instance):
    graph = instance.graph
    assert instance.problem == "hs"
    return {
        name: {graph.names[v] for v in each} for name, each in zip(graph.sets.names, graph.sets, strict=True)
    }


@pytest.mark.parametrize(
    ("text", "options", "sets", "n"),
    [
        ("c x\np hs 4 2\n1 2\nc y\n3 2 2\n", {}, NUMBERED, 4),
        ("2 3\n5 5\n5 2 1 2\n2\n2 3\n", {"format": "or-library"}, NUMBERED, 3),
        ("person,club\nann,golf\nbo,golf\nbo,chess\ncy,chess\ndi,\n", HS, CLUBS, 4),
        ("member,committee\nann,golf\nbo,golf\nbo,chess\ncy,chess\n", HS, CLUBS, 3),
        ("1 1\n2 1\n2 2\n3 2\n", HS, NUMBERED, 3),
        ("who,golf,chess\nann,1,0\nbo,1,1\ncy,0,1\ndi,0,0\n", HS, CLUBS, 4),
        (",golf,chess\nann,x,\nbo,x,x\ncy,,x\n", HS, CLUBS, 3),
        (",golf,chess\nann,2,0\nbo,1,3\ncy,0,1\n", HS, CLUBS, 3),
        ("1 0 0\n1 1 0\n0 1 1\n0 0 0\n", HS, NUMBERED | {"3": {"3"}}, 4),
        ("ann: golf\nbo: golf, chess\ncy: chess\n", HS, CLUBS, 3),
        ("%%MatrixMarket matrix coordinate pattern general\n3 2 4\n1 1\n2 1\n2 2\n3 2\n", HS, NUMBERED, 3),
        ("*Vertices 5 3\n1 ann\n2 bo\n3 cy\n4 golf\n5 chess\n*Edges\n1 4\n4 2\n2 5\n3 5\n", HS, CLUBS, 3),
        ("name,clubs\nann,golf\nbo,golf; chess\ncy,chess\ndi,NA\ned,\n", {"sets_by": "clubs"}, CLUBS, 5),
        ("name,clubs\nann,golf\nbo,golf\nbo,chess\ncy,chess\n", {"sets_by": "clubs"}, CLUBS, 3),
        ("f,name,golf,chess\n1,ann,yes,no\n0,bo,yes,yes\n1,cy,no,yes\n", {"sets_by": ["golf", 4]}, CLUBS, 3),
        ("name,f,golf,chess\nann,1,1,0\nbo,0,1,1\ncy,1,0,1\n", HS | {"color_by": "f"}, CLUBS, 3),
        (
            "name,team,car\nann,a,1\nbo,b,0\n",
            {"sets_by": ["team", "car"]},
            {"team=a": {"ann"}, "team=b": {"bo"}, "car": {"ann"}},
            2,
        ),
    ],
)
def test_sets_in_files(text, options, sets, n, tmp_path):
    read = Read(tmp_path, text, **options)
    assert (sets_of(read.instance), read.graph.n, read.warnings) == (sets, n, "")


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        ("name,car\nann,1\nbo,NA\ncy,0\n", {"sets_by": "car"}, "read 'NA' in column 'car' as 0"),
        ("name,car\nann,1\nbo,about 1\ncy,0\n", {"sets_by": "car"}, "more than 0 and 1"),
        ("name,age,car,van\nann,30,1,0\nbo,41,0,1\n", HS, "and not 'age'"),
        ("ann,golf\nbo,golf\n", {"sets_by": 2}, "--no-header"),
        ("club,member\ngolf,ann\ngolf,bo\n", HS, "'club' for the people"),
    ],
)
def test_doubtful_sets(text, options, warning, tmp_path):
    assert warning in Read(tmp_path, text, **options).warnings


def test_a_table_of_people_gives_groups_and_costs_too(tmp_path):
    text = '"ID#"\t"sex"\t"pay"\t"golf"\t"chess"\n"1"\t17\t"f"\t4\t1\t0\n"2"\t23\t"m"\t5\t1\t1\n'
    for table in (None, text):
        read = Read(tmp_path, text, table=table, problem="hs", color_by="sex", cost_by="pay")
        assert sets_of(read.instance) == {"golf": {"17", "23"}, "chess": {"23"}}
        assert (read.colors, read.instance.weights) == ({"17": "f", "23": "m"}, (4, 5))
    costly = Read(tmp_path, "1 2 3 4 2 1 2", format="or-library", cost_by="weight")
    assert costly.instance.weights == (3, 4)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("p hs 2 2\n1 2\n", {}, "promises 2 sets, but the file has 1"),
        ("p hs 2 1\n1 3\n", {}, "line 2: '3' is not a vertex number"),
        ("p hs 2 99999999\n", {}, "10,000,000 sets"),
        ("p hs 2 1\n1 2\n", {"problem": "vc"}, "its problem is hs"),
        ("p tw 2 1\n1 2\n", HS, "needs sets"),
        ("1 2 1 1 2 1", {"format": "or-library"}, "cut short"),
        ("1 2 1 1 1 3", {"format": "or-library"}, "row 1 names a column"),
        ("1 2 1 1 1 1 7", {"format": "or-library"}, "promises 1"),
        (
            "person,club\nann,golf\nbo,chess\n",
            HS | {"table": "id,g\nann,f\n"},
            "set 'chess' has the member 'bo'",
        ),
        ("p tw 2 1\n1 2\n", {"sets_by": "x"}, "--sets-by is for a table of people"),
        ("name,clubs\nann,golf\n", {"sets_by": "club"}, "did you mean 'clubs'"),
        ("4 5 0\n2 3 4\n3\n\n1\n", {"problem": "fvs"}, "PACE 2022.*own-problems.md"),
        ("a b\n", {"problem": "fvs", "directed": True}, "own-problems.md"),
        ("graph { a -- b }", {"problem": "ds", "directed": True}, "needs arcs"),
        ("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", {"problem": "ds", "directed": True}, "needs arcs"),
    ],
)
def test_refused_files(text, options, cause, tmp_path):
    with pytest.raises(fs.InputError, match=cause):
        Read(tmp_path, text, **options)


def test_sets_from_objects():
    frame = pd.DataFrame([(name, club) for club in CLUBS for name in CLUBS[club]], columns=["who", "club"])
    for sets in (CLUBS, frame.groupby("club")["who"].agg(list), {k: iter(v) for k, v in CLUBS.items()}):
        assert sets_of(fs.Instance.from_sets(sets, strict=True)) == CLUBS
    assert sets_of(fs.Instance.from_sets([np.array([5, 6]), {6: 0, 7: 1}])) == {0: {5, 6}, 1: {7}}
    teams = {"di": "f", "cy": "m", "bo": "m", "ann": "f"}
    costs = {"ann": 1, "bo": 9, "cy": 2, "di": 3}
    instance = fs.Instance.from_sets(CLUBS, colors=teams, costs=costs, required=["di"], forbidden=["bo"])
    assert fs.solve(instance, "brute").solution == ("di", "cy", "ann")
    with pytest.warns(fs.InputWarning, match="nobody is in the set 1"):
        fs.Instance.from_sets([["a"], []])


@pytest.mark.parametrize(
    ("sets", "options", "cause"),
    [
        (CLUBS, {"colors": {"ann": "f", "bo": "m"}}, "set 'chess' has the member 'cy'"),
        ({"golf": "ann"}, {}, "set 'golf' must be a collection"),
        ({"golf": ["ann", None]}, {}, "member of the set 'golf' is the missing value"),
        ({"golf": [["ann"]]}, {}, "set 'golf' must be a hashable"),
        (np.eye(3, dtype=int), {}, "all 0 or 1"),
        (pd.DataFrame({"a": [1]}), {}, "groupby"),
        ([range(10**12)], {}, "50,000,000 members"),
        (range(10**12), {}, "10,000,000 sets"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_refused_objects(sets, options, cause):
    with pytest.raises(fs.InputError, match=cause):
        fs.Instance.from_sets(sets, **options)


def test_an_endless_set_meets_the_limit(monkeypatch):
    for module in ("network", "raw_graph"):
        monkeypatch.setattr(f"fairsuite.model.assembly.{module}.MAX_MEMBERS", 10)
    with pytest.raises(fs.InputError, match="more than 10 members"):
        fs.Instance.from_sets([itertools.count()])


@pytest.mark.parametrize(
    "text",
    [
        "from,to\na,b\nc,b\n",
        "digraph { a -> b; c -> b }",
        ",a,b,c\na,0,1,0\nb,0,0,0\nc,0,1,0\n",
        "a: b\nc: b\n",
        '<graphml><graph edgedefault="directed"><node id="a"/><node id="b"/><node id="c"/>'
        '<edge source="a" target="b"/><edge source="c" target="b"/></graph></graphml>',
    ],
)
def test_reach_along_arcs(text, tmp_path):
    read = Read(tmp_path, text, problem="ds", directed=True, choose=1, reach="10%")
    assert (sets_of(read.instance), read.warnings) == ({"a": {"a"}, "b": {*"abc"}, "c": {"c"}}, "")
    assert Read(tmp_path, text, problem="ds", directed=False, strict=True).edges == pairs("a-b b-c")
    arcs = nx.DiGraph([("a", "b"), ("c", "b")])
    assert sets_of(fs.Instance.from_networkx(arcs, "ds", directed=True)) == sets_of(read.instance)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("from,to\n1,2\n2,1\n2,3\n", {}),
        ("from,to,weight\n1,2,1.5\n2,3,1.99\n2,1,0.5\n", {}),
        ("from;to;hours\n1;2;2,5\n2;3;1,5\n", {"weight_column": "hours"}),
        ("20 1 2\n40 1 2\n40 2 3\n", {"edge_columns": "2,3"}),
        ("from,to,weight\n1,2,2\n2,1,2\n2,3,1\n3,2,1\n", {}),
        (",1,2,3\n1,0,2,0\n2,2,0,1\n3,0,1,0\n", {}),
        ("*Vertices 3\n*Edges\n1 2 2\n2 3 1\n", {}),
        ("%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 2e0\n3 2 .5\n", {}),
        ("3 2 1\n2 5\n1 5 3 1\n2 1\n", {"format": "metis"}),
        ("graph { 1 -- 2 [weight=3]; 2 -- 3 }", {}),
        ('[{"source": 1, "target": 2, "value": 2}, {"source": 2, "target": 3, "value": 1}]', {}),
        ("% sym positive\n1 2 7\n2 3 1\n", {}),
    ],
)
def test_the_least_weight(text, options, tmp_path):
    read = Read(tmp_path, text, min_weight=2, **options)
    assert (read.edges, read.graph.n, read.warnings) == (pairs("1-2"), 3, "")


def test_the_least_weight_of_objects_and_of_an_unnamed_column(tmp_path):
    frame = pd.DataFrame({"source": [1, 2], "target": [2, 3], "weight": np.float32([0.7, 0.6])})
    graph = nx.from_pandas_edgelist(frame.astype({"weight": str}).astype({"weight": float}), edge_attr=True)
    for edges in (frame, graph, nx.to_dict_of_dicts(graph), nx.to_pandas_adjacency(graph)):
        assert list(fs.Instance.from_edges(edges, "vc", min_weight=0.7, strict=True).graph.edges()) == [
            (0, 1)
        ]
    assert "--weight-column 3" in Read(tmp_path, "a b 5\nb c 1\n", min_weight=2).warnings


@pytest.mark.parametrize("sets", [[], [["ann", "bo"]]])
def test_a_name_is_refused_as_the_colors_of_sets(sets):
    with pytest.raises(fs.InputError, match="give the colors as a mapping"):
        fs.Instance.from_sets(sets, colors="people.csv")
