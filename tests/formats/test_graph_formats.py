"""What each graph format allows, and what it must refuse."""

import pytest

import fairsuite as fs
from tests.formats.samples import Read, pairs

GRAPHML = (
    '<graphml><key id="k" for="node" attr.name="team"><default>x</default></key><graph>{}</graph></graphml>'
)

READABLE = [
    # Edge lists
    ("g.csv", "id_1,id_2\n1,2\n", "1-2"),
    ("g.csv", "boss,worker\n1,2\n2,3\n", "1-2 2-3"),
    ("g.csv", "a,b\nb,c\n", "a-b b-c"),
    ("g.csv", "node1,node2\nnode2,node3\n", "node1-node2 node2-node3"),
    ("g.csv", "Id,Target,Type,Source\n0,b,Directed,a\n1,c,Directed,b\n", "a-b b-c"),
    ("g.csv", ",u,v\n0,a,b\n1,b,c\n", "a-b b-c"),
    ("g.csv", ",0,1\n0,5,6\n1,6,7\n2,7,8\n", "5-6 6-7 7-8"),
    ("g.txt", '"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', "a-b b-c"),
    ("g.csv", "from,to\na,b\nfrom,to\nb,c\n", "a-b b-c"),
    ("g.csv", "from,to\n#a,#b\n#b,c\n", "#a-#b #b-c"),
    ("g.csv", 'from;to\n"a;1";b,2\n', "a;1-b,2"),
    ("g.txt", "a b {'weight': 3, 'x': 1}\nb c {}\n", "a-b b-c"),
    ("g.txt", "1 2 [0.3, 0.1]\n2 3 [0.3, 0.2]\n", "1-2 2-3"),
    ("g.txt", "# FromNodeId\tToNodeId\n1\t2\n2 3 # mixed\n3  4\n", "1-2 2-3 3-4"),
    ("g.txt", "725731259612196864 725731259612196865\n", "725731259612196864-725731259612196865"),
    ("g.graph", "3 2\n2 7\n7 3\n", "2-3 2-7 3-7"),
    # Matrices
    ("g.txt", "0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3"),
    ("g.csv", "a,b,c\n0,1,0\n0,0,1\n0,0,0\n", "a-b b-c"),
    ("g.csv", "a,0,1,0\nb,1,0,1\nc,0,1,0\n", "a-b b-c"),
    ("g.csv", ",c,a,b\na,,,1\nb,2.5,1,\nc,,,2.5\n", "a-b b-c"),
    ("g.txt", "a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", "a-b b-c"),
    ("g.csv", ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0-1 1-2"),
    ("g.csv", "a,b,c,who,note\n0,1,0,a,\n1,0,1,b,new\n0,1,0,c,\n", "a-b b-c"),
    ("g.csv", "c,b,a,\n0,1,0,a\n1,0,1,b\n0,1,0,c\n", "a-b b-c"),
    # The others
    ("g.gr", "p td 3 3\n1 2\nc between\n\n2 3\n2 1\n", "1-2 2-3"),
    ("g.col", "p col 3 2\nn 1 5\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", "1-2 2-3"),
    ("g.gr", "p sp 3 2\na 1 2 7\na 2 3 0\n", "1-2 2-3"),
    ("g.graph", "4 2\n\n3\n2 4\n3\n", "2-3 3-4"),
    ("g.graph", "3 2 011 2\n5 5 2 9\n5 5 1 9 3 9\n5 5 2 9\n", "1-2 2-3"),
    (
        "g.mtx",
        "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 1e-400\n2 3 -2\n1 3 0.0\n",
        "1-2 2-3",
    ),
    ("g.mtx", "%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", "1-2 2-3"),
    ("g.txt", "3 3 2\n2 1\n3 2\n", "1-2 2-3"),
    ("g.net", "*Vertices 3\n*Edgeslist\n2 1 3\n", "1-2 2-3"),
    ("g.net", '*vertices 3\n1 "a"\n2 "b"\n3 "c"\n*matrix\n0 1 0\n0 0 1\n0 0 0\n', "a-b b-c"),
    ("g.net", "*Vertices 3 1\n*Matrix\n0 1\n", "1-3"),
    ("g.gml", 'graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] edge [ target 1 source 2 ] ]', "1-2"),
    (
        "g.gml",
        'graph [ # ]\nnode [ id 1 label "[#&amp;" x [ id 7 ] ] edge [ source 1 target 1 ] ]',
        "[#&-[#&",
    ),
    ("g.json", '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}', "a-b"),
    ("g.json", '{"nodes": [{"id": 1}, {"id": 0}, {"id": 2}], "edges": [{"from": 1, "to": 2}]}', "1-2"),
]


@pytest.mark.parametrize(("name", "text", "edges"), READABLE)
def test_readable(name, text, edges, tmp_path):
    assert Read(tmp_path, text, name).edges == pairs(edges)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g.txt", " \n", "empty"),
        ("g.txt", "1 2\n3\n", "line 2: an edge needs two ends"),
        ("g.txt", "1\n2 3\n", "line 1: an edge needs two ends"),
        ("g.txt", "1 2 3 4\n2 3\n", "line 1 has 4 cells and line 2 has 2"),
        ("g.txt", "ann bo\nAnn Lee bo\n", "double quotes"),
        ("g.csv", "from,to\nann,bo\nLee, Ann,bo\n", "line 3 has more cells than the header"),
        ("g.csv", 'from,to\n"ann,bo\nbo,cy\n', "line 2: a quoted cell"),
        ("g.txt", "01 2\n1 3\n", "'01' and '1' .*--match-ids"),
        ("g.txt", "1 2\n2 3\n3 4\n4 5\n5 NA\n", "'NA' stands for a missing value"),
        ("g.csv", "7.25731E+17,2\n", "spreadsheet has rounded"),
        ("g.csv", ",a,b,c\na,0,1,0\nb,1,0,1\n", "only one has 'c'"),
        ("g.csv", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1\n", "line 4 has too few values"),
        ("g.csv", ",a,b,c\na,0,1e999999999,0\nb,1,0,1\nc,0,1,0\n", "line 2: '1e999999999'"),
        ("g.gr", "p tw 3 2\n1 2\n", "promises 2 edges.*cut short"),
        ("g.gr", "p tw 3 1\n1 2\n2 3\n", "promises 1 edges"),
        ("g.gr", "p tw 3 1\n0 1\n", "line 2: '0' is not a vertex number"),
        ("g.gr", "p tw 3 1\n1 4\n", "line 2: '4' is not a vertex number"),
        ("g.gr", "p tw 3 2\n1\n2 3 1\n", "line 2: expected two"),
        ("g.gr", "1 2\np tw 2 1\n", "line 1: expected 'p tw"),
        ("g.cnf", "p cnf 3 1\n1 2\n", "expected 'p tw"),
        ("g.col", "p edge 3 3\ne 1 2\n", "cut short"),
        ("g.graph", "3 2\n2\n1 3\n1\n", "vertex 2 lists 3"),
        ("g.graph", "4 2\n2\n1 3\n", "promises 4 lines"),
        ("g.mtx", "2 3 1\n1 2\n", "must be square"),
        ("g.mtx", "3 3 2\n1 2\n", "cut short"),
        ("g.net", "*Vertices 2\n*Edges\n1 3\n", "line 3: '3'"),
        ("g.net", "*Vertices 2\n*Network b\n*Vertices 2\n", "second network"),
        ("g.gml", "graph [ node [ id 1 ]", "cut short"),
        ("g.gml", "graph [ node [ id 1 ] node [ id 1 ] ]", "two nodes have the id '1'"),
        (
            "g.gml",
            "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]",
            "edge 1 names the unknown vertex '2'",
        ),
        ("g.graphml", GRAPHML.format('<node id="a"/><edge source="a" target="b"/>'), "unknown vertex 'b'"),
        ("g.graphml", GRAPHML.format("\n<node/>"), "line 2: <node> has no id"),
        ("g.graphml", GRAPHML.format("<hyperedge/>"), "hyperedge"),
        ("g.gexf", "<gexf><graph><nodes>", "cut short"),
        ("g.dot", "graph g {\n a -- b\n", "line 3.*cut short"),
        ("g.txt", "<!DOCTYPE html><html>", "HTML"),
    ],
)
def test_refused(name, text, cause, tmp_path):
    with pytest.raises(fs.InputError, match=cause) as caught:
        Read(tmp_path, text, name)
    assert name in str(caught.value)


@pytest.mark.parametrize(
    ("text", "option", "settled", "edges"),
    [
        ("boss,worker\nann,bo\nbo,cy\n", "--header", {"header": True}, "ann-bo bo-cy"),
        ("4 3\n1 2\n2 3\n3 4\n", "--header", {"header": True}, "1-2 2-3 3-4"),
        ("20 1 2 x\n40 2 3 y\n", "--edge-columns", {"edge_columns": "2,3"}, "1-2 2-3"),
        ("when,who,whom\n20,a,b\n", "--edge-columns", {"edge_columns": ["Who", "whom"]}, "a-b"),
        ("1 2 1\n2 3 0\n", "--weight-column 3", {"weight_column": 3}, "1-2"),
        ("Ann bo\nann bo\n", "--match-ids", {"match_ids": "loose"}, "Ann-bo"),
        ("1 1\n1 2\n", "--drop-loops", {"drop_loops": True}, "1-2"),
        ("3 3\n2 3\n1 3\n1 2\n", "--format metis", {"format": "metis"}, "1-2 2-3 1-3"),
    ],
)
def test_a_guess_names_the_option_that_settles_it(text, option, settled, edges, tmp_path):
    assert option in Read(tmp_path, text).warnings
    read = Read(tmp_path, text, **settled)
    assert (read.edges, read.warnings) == (pairs(edges), "")


def test_graphml_defaults_and_gexf_lists(tmp_path):
    nodes = '<node id="a"/><node id="b"><data key="k">y</data></node>'
    assert Read(tmp_path, GRAPHML.format(nodes), color_by="team").colors == {"a": "x", "b": "y"}
    gexf = """<gexf><graph>
        <attributes class="node"><attribute id="0" title="team" type="liststring"><default>z</default>
        </attribute></attributes><attributes class="edge"><attribute id="0" title="kind"/></attributes>
        <nodes><node id="b"><attvalues><attvalue for="0" value="[x, y]"/></attvalues></node>
        <node id="a"/></nodes><edges>
        <edge source="a" target="b"><attvalues><attvalue for="0" value="w"/></attvalues></edge>
        </edges></graph></gexf>"""
    assert Read(tmp_path, gexf, color_by="team").colors == {"a": "z", "b": "x+y"}


def test_a_pajek_partition_is_an_attribute(tmp_path):
    text = "*Network n\n*Vertices 2\n*Edges\n1 2\n*Partition sex\n*Vertices 2\n2\n1\n"
    assert Read(tmp_path, text, color_by="sex").colors == {"1": "2", "2": "1"}
