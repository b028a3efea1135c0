"""Where groups come from, and that no slip in an id or a group passes in silence."""

import pandas as pd
import pytest

import fairsuite as fs
from tests.formats.samples import Read, pairs, save

PATH = "1 2\n2 3\n"
AAB = {"1": "a", "2": "a", "3": "b"}


@pytest.mark.parametrize(
    ("table", "options", "colors"),
    [
        ("1 a\n2 a\n3 b\n", {}, AAB),
        ("9 a\n1 a\n2 a\n3 b\n", {}, AAB | {"9": "a"}),
        ("x9 a\n1 a\n2 a\n3 b\n", {}, AAB | {"x9": "a"}),
        (",0\n1,0\n2,0\n3,1\n", {}, {"1": "0", "2": "0", "3": "1"}),
        ("who,kind\n1,a\n2,a\n3,b\n", {}, AAB),
        ("kind,id\na,1\na,2\nb,3\n", {}, AAB),
        ("paper,label\n1,1\n2,1\n3,2\n", {}, {"1": "1", "2": "1", "3": "2"}),
        ("id,group,note\n1,a,\n2,a,new\n3,b,\n", {}, AAB),
        (",id,kind\n0,3,b\n1,2,a\n2,1,a\n", {}, AAB),
        ("# index, kind, age\n1,a,5\n2,a,5\n3,b,5\n", {"color_by": "kind"}, AAB),
        ("x\t1\ta\ny\t2\ta\nz\t3\tb\n", {"id_column": 2, "color_by": "3"}, AAB),
        ("id,kind\n1,a;b\n2,a\n3,b\n", {}, AAB | {"1": "a+b"}),
        ('id,kind\n1,"a, b"\n2,a\n3,b\n', {}, AAB | {"1": "a+b"}),
        ("id,kind\n1,a;b\n2,a\n3,b\n", {"split": "none"}, AAB | {"1": "a;b"}),
        ("id,kind\n1,a/b\n2,a\n3,b\n", {"split": "/"}, AAB | {"1": "a+b"}),
        ("id,kind\n1,a\n1,b\n2,a\n2,a\n3,b\n", {}, AAB | {"1": "a+b"}),
        ("id,kind\n1,a\n2,NA\n3,\n", {"missing_color": "?"}, {"1": "a", "2": "?", "3": "?"}),
        ("id,kind\n1,a\n2,a\n3,NA\n", {"match_groups": "exact"}, AAB | {"3": "NA"}),
        ("id,kind\n1,A\n2,a\n3,a\n", {"match_groups": "loose"}, AAB | {"3": "a"}),
        ("id,kind\n01,a\n2.0,a\n3,b\n", {"match_ids": "loose"}, AAB),
        ("id,kind\n01,b\n1,a\n2,a\n3,b\n", {"match_ids": "exact"}, AAB | {"01": "b"}),
        (
            "ID,X,y\n1,a,c\n2,a,\n3,b,c\n",
            {"color_by": ["x", 3], "missing_color": "no"},
            {"1": "x=a+y=c", "2": "x=a+y=no", "3": "x=b+y=c"},
        ),
        ("a\t1\t2\nb\t3\t1\t4\n", {}, AAB | {"1": "a+b", "4": "b"}),
        ("a: 1, 2\nb: 3\n", {"colors_format": "groups"}, AAB),
        ("1 2\n3\n", {"colors_format": "unnamed-groups"}, {"1": "1", "2": "1", "3": "2"}),
    ],
)
def test_tables(table, options, colors, tmp_path):
    assert Read(tmp_path, PATH, table=table, **options).colors == colors


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("id,kind\n1,a\n2,a\n", {}, "vertex '3' has no color.*--missing-color"),
        ("id,kind\n1,a\n2,a\n3,\n", {}, "vertex '3' has no color"),
        ("id,kind\n1,a\n2,a\n3,n/a\n", {}, "'n/a' .vertex '3'.*--missing-color.*--match-groups"),
        ("id,kind\n1,F\n2,F\n3,f\n", {}, "'F' .*'f' .*--match-groups"),
        ("id,kind\n01,a\n2,a\n3,b\n", {"missing_color": "x"}, "'01' .*'1' .*--match-ids"),
        ("id,kind\n0,a\n1,a\n2,b\n", {}, "from 0 and the other from 1"),
        ("id,kind\nx,a\ny,b\n", {"missing_color": "x"}, "none of its ids.*--id-column"),
        ("id,kind,new\n7,a,1\n1,a,2\n9,b,3\n", {"color_by": "kind"}, "--id-column new"),
        ("x,y,kind\n1,2,a\n2,3,a\n3,1,b\n", {"color_by": "kind"}, "both hold every vertex"),
        ("id,kind,age\n1,a,5\n", {}, "--color-by; the columns are 'id', 'kind', 'age'"),
        ("id,kind\n1,a\n", {"color_by": "knid"}, "no column 'knid'; the columns are 'id', 'kind'"),
        ("id,kind,kind\n1,a,b\n", {"color_by": "kind"}, "columns 2 and 3"),
        ("id,kind\n1,a\n2,a,b\n3,b\n", {"color_by": "kind"}, "line 3 has more cells"),
        (",,,\n,,,\n", {"colors_delimiter": ","}, "no rows"),
        ("id,kind\n1,a\n,a\n", {}, "line 3 has no id"),
    ],
)
def test_refused(table, options, cause, tmp_path):
    with pytest.raises(fs.InputError, match=f"table.csv: .*{cause}"):
        Read(tmp_path, PATH, table=table, **options)


def test_the_table_tells_an_edge_lists_header_from_an_edge(tmp_path):
    table = "ann,a\nbo,a\ncy,b\ndi,b\n"
    assert Read(tmp_path, "boss,worker\nann,bo\n", table=table).edges == pairs("ann-bo")
    assert Read(tmp_path, "cy,di\nann,bo\n", table=table).edges == pairs("ann-bo cy-di")


def test_a_table_keyed_by_label_names_the_way_out(tmp_path):
    text = '<gexf><graph><nodes><node id="0" label="ann"/></nodes></graph></gexf>'
    with pytest.raises(fs.InputError, match="--name-by 'label'"):
        Read(tmp_path, text, table="id,kind\nann,a\n")
    assert Read(tmp_path, text, table="id,kind\nann,a\n", name_by="label").colors == {"ann": "a"}


def test_groups_in_the_edge_list(tmp_path):
    assert Read(tmp_path, "9 1 2 a a\n9 3 2 b a\n", edge_columns="2,3", end_colors=(4, 5)).colors == AAB


@pytest.mark.parametrize(
    ("colors", "options"),
    [
        ({1: "a", 2: ["a"], "3": {"b"}}, {}),
        (AAB.get, {}),
        (pd.Series(["a", "a", "b"], index=[1, 2, 3]), {}),
        (pd.DataFrame({"kind": ["a", "a", "b"]}, index=[1, 2, 3]), {}),
        (pd.DataFrame({"age": 5, "id": [3.0, 2.0, 1.0], "kind": [["b"], "a", "a"]}), {"color_by": "kind"}),
        (pd.DataFrame({"id": [1, 2, 3], "kind": ["a", "a", "b"]}).sort_values("id", ascending=False), {}),
        (pd.DataFrame({"id": [1, 2, 3], "kind": ["a", "a", None]}), {"missing_color": "b"}),
    ],
)
def test_python_objects(colors, options, tmp_path):
    assert Read(tmp_path, PATH, colors=colors, **options).colors == AAB


def test_the_notes_say_what_was_read_merged_forced_and_added(tmp_path):
    notes = "\n".join(Read(tmp_path, PATH + "2 1\n3 3\n", table="1 a\n2 a\n3 b\n4 b\n").notes)
    for fact in "4 vertices, 2 edges, 2 groups", "merged 1 repeated", "force 1 vertex", "1 vertex found only":
        assert fact in notes


def test_the_library_prints_nothing_but_warns_of_a_guess(tmp_path, capfd):
    with pytest.warns(fs.InputWarning, match="--header") as heard:
        fs.read_instance(save(tmp_path / "g.csv", "boss,worker\nann,bo\n"))
    assert [warning.filename for warning in heard] == [__file__]
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    "options",
    [
        {"id_column": 1},
        {"missing_color": "x"},
        {"color_by": "team"},
        {"colors_header": True},
        {"split": ";"},
        {"edge_columns": "1,2"},
        {"header": False},
        {"sheet": 1},
        {"name_by": "label"},
        {"match_ids": "loose"},
    ],
)
def test_an_option_without_effect_is_refused(options, tmp_path):
    with pytest.raises(fs.InputError, match="--" + next(iter(options)).replace("_", "-")):
        Read(tmp_path, "p tw 2 1\n1 2\n", **options)
