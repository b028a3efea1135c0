"""Files from R, pandas, Excel and network tools, which could pass for another instance than they are."""

import gzip
import io
import json
import zipfile

import openpyxl
import pytest

import fairsuite as fs
from tests.formats.samples import Read, pairs, save

PATH = "from,to\nann,bo\nbo,cy\n"
XYX = {"ann": "x", "bo": "y", "cy": "x"}
NUMBERED = "*Vertices 4\n*Edges\n1 2\n3 4\n"
NODES = '<node id="1"/><node id="2"/><node id="3"/>'
ABAB = {"1": "a", "2": "b", "3": "a", "4": "b"}


@pytest.mark.parametrize(
    ("name", "text", "edges", "warning"),
    [
        # Rows and columns
        ("g.txt", '"from" "to"\n"2" "a" "b"\n"7" "b" "c"\n', "a-b b-c", "one cell short"),
        ("g.txt", "u\tv\n3\t10\t11\n9\t11\t12\n", "10-11 11-12", "one cell short"),
        ("g.txt", "from to\na b 0.5\nb c 1.5\n", "a-b b-c", "last column has no name"),
        ("g.txt", "from to\n1 2 0.5\n2 3 1.5\n", "1-2 2-3", "last column has no name"),
        ("g.csv", "0,1\na,b\nb,c\n", "a-b b-c", ""),
        ("g.csv", "0,1\n5,6\n6,7\n", "0-1 5-6 6-7", "pandas writes 0,1"),
        ("g.csv", "0,1\n0,2\n1,2\n", "0-1 0-2 1-2", ""),
        ("g.csv", '"V1","V2"\na,b\nb,c\n', "a-b b-c", ""),
        ("g.csv", "column_0,column_1\na,b\n", "a-b", ""),
        ("g.csv", "from,to,weight\na,b,1\nb,c,2\nTotal,,3\n", "a-b b-c", "Total"),
        ("g.csv", "from,to\na,b\nb,c\nGrand Total,2\n", "a-b b-c", "Grand Total"),
        ("g.csv", "from,to\nShell,Total\nTotal,BP\n", "Shell-Total Total-BP", ""),
        ("g.txt", "9 3\n0 1\n1 2\n2 5\n", "9-3 0-1 1-2 2-5", "count the vertices"),
        ("g.txt", "3 2\na b\nb c\n", "3-2 a-b b-c", "count the vertices"),
        ("g.csv", "source,from,to\nmail,a,b\nchat,b,c\n", "a-b b-c", "not 'source'"),
        ("g.csv", "source_name,source_id,target_id,target_name\na,1,2,b\n", "a-b", "--edge-columns"),
        ("g.csv", "from,to\na,b;c\nb,c\nd,\n", "a-b a-c b-c", "--split-ends ';'"),
        ("g.csv", "from,to\na,\"['b', 'c']\"\nb,[]\n", "a-b a-c", "as lists"),
        ("g.csv", 'from,to\na,"b, c"\nb,c\n', [("a", "b, c"), "bc"], "--split-ends ','"),
        ("g.csv", 'from,to\n"Lee, Ann","Kim, Bo"\n', [("Lee, Ann", "Kim, Bo")], ""),
        ("g.txt", "# time source target\n5 1 2\n9 2 3\n", "1-2 2-3", ""),
        ("g.txt", "% asym positive\n% 2 3 3\n1 2 1 99\n2 3 1 99\n", "1-2 2-3", ""),
        ("g.csv", "from,to,cc\na,b,c\nb,c,\n", "a-b b-c", "'cc', though it holds vertices"),
        ("g.csv", "from,to\na,b & c\nb,c\n", [("a", "b & c"), "bc"], "--split-ends '&'"),
        ("g.csv", "from,to,n\na,b,1\nb,c,2\nTotal,Total,3\n", "a-b b-c", "totals"),
        ("g.csv", ":START_ID(P),since,:END_ID(P)\na,2019,b\nb,2020,c\n", "a-b b-c", ""),
        ("g.csv", "~id,~from,~to,~label\ne1,a,b,knows\ne2,b,c,knows\n", "a-b b-c", ""),
        ("g.csv", "rel,start_node,end_node\nknows,a,b\nknows,b,c\n", "a-b b-c", ""),
        ("g.csv", "from,to,source,target\n1/2/2020,3/4/2021,a,b\n1/2/2020,,b,c\n", "a-b b-c", ""),
        ("g.csv", "from,to,who,whom\n2020-01,2021-03,a,b\n2020-02,2020-03,b,c\n", "a-b b-c", "'who', 'whom'"),
        ("g.csv", "ego,alter,likes,helps\na,b,yes,no\na,c,no,no\n", "a-b a-c", "--weight-column"),
        ("g.csv", "from,to\n====,====\na,b\nb,c\n", "a-b b-c", ""),
        ("g.txt", " from | to\n------+----\n a    | b\n b    | c\n(2 rows)\n", "a-b b-c", ""),
        ("g.txt", "| from | to |\n|:--|--:|\n| a | b |\n| b | c |\n", "a-b b-c", ""),
        ("g.csv", "from,to\n#1,#2\n#2,b\n", "#1-#2 #2-b", ""),
        ("g.txt", "#1 #2\n#2 #3\n#3 #1\n", "#1-#2 #2-#3 #3-#1", ""),
        ("g.csv", "from,to\n#1,a\na,b\n", "#1-a a-b", "as rows"),
        ("g.txt", "1 2\n#1 3\n2 3\n", "1-2 2-3", "as comments"),
        ("g.csv", 'from,to,text\na,b,"hi\n# there\n% x"\n# gone\nb,c,"ok"\n', "a-b b-c", ""),
        ("g.txt", "a [deleted]\nb a\n", "a-[deleted] a-b", ""),
        ("g.txt", "node1 node2\nnode3 node4\n", "node1-node2 node3-node4", ""),
        ("g.csv", "from,to\na,b\nb,c\nSum,7\n", "a-b b-c Sum-7", "may be a total"),
        ("g.csv", "from,to\na,\nb,a\nc,a\n", "a-b a-c", "one end"),
        ("g.csv", 'from,to\n1,"[2, 3]"\n2,"[3, 4]"\n', "1-2 1-3 2-3 2-4", "as lists"),
        ("g.csv", 'from,to\na,"p, q"\nb,"q, r"\n', [("a", "p, q"), ("b", "q, r")], "--split-ends ','"),
        ("g.csv", "from,to,w1,w2,w3\n1,2,1,2,3\n2,3,2,1,1\n3,4,1,1,2\n", "1-2 2-3 3-4", ""),
        ("g.csv", "p,q,from,to\na,b,9:00,9:30\nb,c,10:15,11:00\n", "a-b b-c", "'p', 'q'"),
        ("g.csv", "p,q,from,to\na,b,1577,1578\nb,c,1600,1601\n", "1577-1578 1600-1601", "share names"),
        ("g.csv", "i,j,likes\na,b,TRUE\na,c,FALSE\n", "a-b a-c", "--weight-column likes"),
        ("g.csv", "ego,alter,p,q\n1,2,3,0\n1,3,0,0\n2,3,0,2\n", "1-2 1-3 2-3", "--weight-column p"),
        ("g.csv", "from,to\nName,Pal\na,b\nb,c\n", "Name-Pal a-b b-c", "second header"),
        ("g.csv", "employee,boss\na,\nb,a\nc,a\n", "a-b a-c", "as the header"),
        # Other layouts
        ("g.csv", "id1,id2,id3\n0,1,0\n1,0,1\n0,1,0\n", "id1-id2 id2-id3", ""),
        ("g.csv", ",a,b,c\na,,*,\nb,x,,1\nc,,X,\n", "a-b b-c", ""),
        ("g.csv", ",a,b,All\na,0,0,1\nb,0,0,1\nAll,1,1,7\n", "a-All b-All All-All", "not the totals"),
        ("g.csv", "id,best friend,friend 2,friend 3\n1,2,3,\n2,3,1,\n3,1,,\n", "1-2 1-3", "'best friend'"),
        ("g.csv", "ego,alter,alter2\n1,2,3\n2,3,\n4,1,2\n", "1-2 1-3 2-3 1-4 2-4", ""),
        ("g.csv", "name,friend,friend.1,friend.2\na,b,c,d\nb,c,,\n", "a-b a-c a-d b-c", ""),
        ("g.csv", "id,friend1,friend2,helper1\n1,2,,3\n2,1,,3\n3,2,,1\n", "1-2 2-3", "'helper1', though"),
        ("g.csv", "name,friend1,friend2,rival\na,b,,c\nb,c,,a\nc,,,a\n", "a-b b-c", "'rival', though"),
        ("g.csv", "id,node1,node2,node3\nnode1,0,1,0\nnode2,1,0,0\nnode3,0,0,0\n", "node1-node2", ""),
        ("g.csv", ",from,to,c\nfrom,0,1,0\nto,1,0,1\nc,0,1,0\n", "from-to to-c", ""),
        ("g.csv", ",a_b,c_d,e\nA B,0,1,0\nC D,1,0,0\nE,0,0,0\n", [("A B", "C D")], ""),
        ("g.csv", "who,a,b,c\na,,X,\nb,X,,X\nc,,X,\n", "a-b b-c", ""),
        ("g.csv", ",a,b,c\na,no,yes,no\nb,yes,no,no\nc,no,no,no\n", "a-b", ""),
        ("g.csv", ",a,b,c\na,-,✓,\nb,✓,-,\nc,,,-\n", "a-b", ""),
        ("g.csv", ",p,q,r\na,x,,\nb,,x,x\n", "a-p b-q b-r", ""),
        ("g.csv", ",a,b,All\na,0,0,1\nb,0,0,1\nAll,1,1,0\n", "a-All b-All", ""),
        (
            "g.json",
            '{"elements": [{"label": "a"}, {"label": "b"}], "connections": [{"from": "a", "to": "b"}]}',
            "a-b",
            "",
        ),
        (
            "g.json",
            '{"elements": [{"_id": "e1", "attributes": {"label": "a"}}, {"_id": "e2"}],'
            ' "connections": [{"_id": "c", "from": "e1", "to": "e2"}], "maps": []}',
            "e1-e2",
            "",
        ),
        (
            "g.json",
            '{"graph": {"nodes": [1, 2], "relationships": [{"startNode": 1, "endNode": 2}]}}',
            "1-2",
            "",
        ),
        ("g.json", '{"nodes": [1, 2], "links": [], "ties": [{"from": 1, "to": 2}]}', [], "left out 'ties'"),
        ("g.txt", "('a', 1)\n(1, 'b c')\n", ["a1", ("1", "b c")], ""),
        ("g.txt", "(1, 2)\n(1, 3)\n(3, 2)\n", "1-2 1-3 2-3", ""),
        ("g.txt", "a knows b\nb knows c\n", "a-b b-c", "for the relation"),
        ("g.txt", "1 2 3\n2 1 3\n3 1 2\n", "1-2 1-3 2-3", "its neighbors"),
        ("g.csv", "ego,alter1,alter2\na,b,c\nd,e,\n", "a-b a-c d-e", ""),
        ("g.csv", "who,first pick,second pick\na,b,c\nb,c,a\n", "a-b a-c b-c", "--header confirms"),
        ("g.csv", "match,player1,player2\n1,2,3\n2,1,3\n", "1-2 1-3 2-3", "--edge-columns overrules"),
        ("g.txt", "a -> b 0.5\n", "a-b a-0.5", "looks like a weight"),
        ("g.csv", ",p,q\n1,1,0\n2,0,1\n3,1,1\n", "1-p 2-q 3-p 3-q", ""),
        ("g.csv", "who,p,q,r\na,2,0,1\nb,0,3,0\n", "a-p a-r b-q", ""),
        ("g.txt", '"V1" "V2" "V3"\n"1" 0 1 0\n"2" 1 0 1\n"3" 0 1 0\n', "1-2 2-3", ""),
        ("g.txt", "1 2 3 4\n2 3\n3\n4\n", "1-2 1-3 1-4 2-3", "its neighbors"),
        ("g.txt", "a: b c\nb: c\n", "a-b a-c b-c", ""),
        ("g.txt", "Ann Lee: bo, cy\nbo: Ann Lee\n", [("Ann Lee", "bo"), ("Ann Lee", "cy")], ""),
        ("g.csv", "id,age,friend1,friend2\n1,9,2,3\n2,9,3,0\n3,8,NA,\n", "1-2 1-3 2-3", "'0', 'NA' as no"),
        ("g.csv", "id,node1,node2\n1,2,3\n2,3,1\n3,1,4\n", "2-3 1-3 1-4", ""),
        ("g.csv", "Survey\n\npal1,pal2,who\nb,c,a\na,,b\n", "a-b a-c", "'Survey'"),
        ("g.csv", "userId,movieId\n1,2\n2,3\n", "1-2 2-3", "--two-mode"),
        ("g.sif", "Zoe\u0308 pp a\nZoë pp b\n", [("Zoe\u0308", "a"), ("Zoe\u0308", "b")], ""),
        ("g.txt", "% bip unweighted\n1 1\n1 2\n", "1:1-2:1 1:1-2:2", ""),
        ("g.csv", "who,golf,chess\nann,1,0\nbo,1,1\ncy,0,0\n", "ann-golf bo-golf bo-chess", ""),
        ("g.csv", ",p,q,r\na,2,0,0\nb,0,0,3\n", "a-p b-r", ""),
        ("g.txt", "1 0 0\n0 1 0\n0 0 0\n0 0 0\n0 0 1\n", "1:1-2:1 1:2-2:2 1:5-2:3", "two-mode"),
        ("g.csv", '"","X1","X2","X3"\n"1",0,1,0\n"2",1,0,1\n"3",0,1,0\n', "1-2 2-3", ""),
        ("g.csv", ",a,b,c,All\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nAll,1,2,1,4\n", "a-b b-c", "totals"),
        (
            "g.mtx",
            "%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 1\n2 3\n",
            "1:1-2:1 1:2-2:3",
            "",
        ),
        ("g.txt", "dl n=3\nlabels:\na,b,c\ndata:\n0 1 0\n1 0 1\n0 1 0\n", "a-b b-c", ""),
        ("g.txt", "dl n=2 labels embedded data:\nb a\na 1 0\nb 0 1\n", "a-b", ""),
        ("g.txt", "DL n=4, format=nodelist1\ndata:\n1 2 3\n4\n", "1-2 1-3", ""),
        ("g.txt", "dl nr=1 nc=2\nrow labels:\na\ncolumn labels:\np q\ndata:\n0 1\n", "a-q", ""),
        ("g.txt", "dl n=2 nm=2\nlevel labels:\nlikes\nhates\ndata:\n0 1\n0 0\n0 0\n1 0\n", "1-2", "'hates'"),
        ("g.txt", "*tie data\nfrom to talk fight\na b 1 0\nb c 0 2\na c 0 0\n", "a-b b-c", "'fight'"),
        ("g.txt", '// c\nstrict digraph "x" { a:n -> b -> {c; d} [x="]"] /* e -> f */ }', "a-b b-c b-d", ""),
        ("g.gv", 'graph { rankdir=LR; "a" + "b" -- <c>; subgraph s { d } e -- subgraph s }', "ab-c d-e", ""),
        ("g.sif", "a pp b c\nd\n", "a-b a-c", ""),
        ("g.g6", "DQc\n", "0-2 0-4 1-3 3-4", ""),
        ("g.json", '{"a": ["b", "c"], "b": ["a"]}', "a-b a-c", ""),
        ("g.json", '[{"from": "a", "to": "b"}]', "a-b", ""),
        ("g.json", '{"nodes": [{"ID": 1}, {"ID": 5}], "links": [{"Source": 1, "Target": 5}]}', "1-5", ""),
        ("g.json", '{"nodes": [{"n": 2}, {"n": 0}, {"n": 1}], "links": [[2, 0]]}', "2-0", "by their 'n'"),
        (
            "g.json",
            '{"nodes": [{"name": "a", "n": 1}, {"name": "b", "n": 0}], "links": [[1, 1]]}',
            "a-a",
            "'n'",
        ),
        # Values
        ("g.net", '*Vertices 3\n*Arcs :1 "x"\n1 2\n*Arcs\n2: 2 3\n', "1-2 2-3", "relations 'x', '2'"),
        ("g.net", "*Vertices 3\n*Arcslist\n1 2 -3\n*Cluster c\n1\n", "1-2 1-3", ""),
        ("g.net", "*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 1\n1\n", "1-2", "partition 'p'"),
        ("g.graph", "2 1 10\n1 2\n7 1\n", "1-2", "--cost-by 'weight'"),
        ("g.col", "p edge 2 1\nn 1 4\nn 2 5\ne 1 2\n", "1-2", "--cost-by 'weight'"),
        ("g.txt", "a b {'weight': 0.0}\nb c {}\n", "a-b b-c", "weight 0"),
        ("g.csv", ",from,to,n\n0,a,b,0.00\n1,b,c,1\n", "a-b b-c", "--weight-column n"),
    ],
)
def test_the_right_edges_or_a_warning(name, text, edges, warning, tmp_path):
    read = Read(tmp_path, text, name)
    assert read.edges == pairs(edges)
    assert warning in read.warnings if warning else not read.warnings


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.net", "*Vertices 3\n*Edges\n1 2 1\n2 3 0\n"),
        ("g.col", "p edge 3 2\ne 1 2 5\ne 2 3 0\n"),
        ("g.graph", "3 2 1\n2 5\n1 5 3 0\n2 0\n"),
        ("g.dot", "graph { 1 -- 2; edge [weight=0]; 2 -- 3 }"),
        ("g.dl", "dl n=3 format=edgelist1 data:\n1 2\n2 3 0.0\n"),
        ("g.vna", "*tie data\nfrom to strength\n1 2 1\n2 3 0\n"),
        ("g.lgl", "# 2\n1 1\n3 0\n"),
        ("g.json", '{"nodes": [1, 2, 3], "links": [[1, 2], {"source": 2, "target": 3, "value": 0}]}'),
        (
            "g.gml",
            "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] "
            "edge [ source 1 target 2 ] edge [ source 2 target 3 weight 0.0 ] ]",
        ),
        (
            "g.gexf",
            f'<gexf><graph>{NODES}<edge source="1" target="2"/>'
            '<edge source="2" target="3" weight="0.0"/></graph></gexf>',
        ),
        (
            "g.graphml",
            f'<graphml><key id="w" for="edge" attr.name="weight"><default>0</default></key><graph>{NODES}'
            '<edge source="1" target="2"><data key="w">2</data></edge><edge source="2" target="3"/>'
            "</graph></graphml>",
        ),
    ],
    ids=lambda value: value[:9],
)
def test_an_edge_of_weight_zero(name, text, tmp_path):
    assert "kept 1 edge of weight 0" in Read(tmp_path, text, name).warnings
    read = Read(tmp_path, text, name, weight_column="weight")
    assert (read.edges, read.graph.n, read.warnings) == (pairs("1-2"), 3, "")


@pytest.mark.parametrize(
    ("text", "options", "edges"),
    [
        ('*Vertices 3\n*Edges :1 "likes"\n1 2\n*Edges :2 "hates"\n2 3\n', {"relation": "hates"}, "2-3"),
        ("3\n0 1\n1 2\n", {"header": True}, "0-1 1-2"),
        ("from,to\na,b/c\n", {"split_ends": "/"}, "a-b a-c"),
        ("from,to\na,b|c\nb,c\n", {"split_ends": "none"}, "a-b|c b-c"),
        ("1 1\n2 1\n", {"two_mode": True}, "1:1-2:1 1:2-2:1"),
        ("1 0 0\n0 0 1\n0 0 0\n", {"two_mode": True}, "1:1-2:1 1:2-2:3"),
        ("a b c\nb c d\n", {"format": "adjacency-list"}, "a-b a-c b-c b-d"),
        ("0.0e+00 1.20e+01\n1.20e+01 1.0e+00\n", {"match_ids": "loose"}, "0-12 12-1"),
    ],
)
def test_options_that_settle_a_layout(text, options, edges, tmp_path):
    read = Read(tmp_path, text, **options)
    assert (read.edges, read.warnings) == (pairs(edges), "")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("g.txt", "1 Ann\n2 Bo\n#\n1 2\n", "TGF"),
        ("g.txt", "LEDA.GRAPH\nvoid\n", "LEDA"),
        ("g.hgr", "2 3\n1 2\n2 3\n", "hypergraph"),
        ("g.txt", "graph TD\n a --> b\n", "Mermaid"),
        ("g.jsonl", '{"a": 1}\n{"a": 2}\n', "JSON Lines"),
        ("g.npy", b"\x93NUMPY\x01\x00", "NumPy"),
        ("g.pkl", b"\x80\x04\x95", "pickle"),
        ("g.g6", "DQc\nDQc\n", "2 graphs"),
        ("g.dl", "dl n=2 format=blockmatrix data:", "'blockmatrix'"),
        ("g.adjlist", "a 1\nb {}\nb 0\n", "multiline"),
        ("g.txt", "a b c d\nb c\nb d\n", "--format adjacency-list"),
        ("g.csv", "who,p,q,r\na,1,0,?\nb,0,1,0\n", "line 2: '.' is not a number"),
        ("g.txt", "3\n0 1\n1 2\n", "a count, --header skips it"),
        ("g.csv", ",a,b,c\na,,+,\nb,+,,+\nc,,+,\n", "line 3: '.' is not a number.*matrix"),
        ("g.sif", "a b\n", "line 1: expected"),
    ],
)
def test_refused_by_name(name, content, cause, tmp_path):
    with pytest.raises(fs.InputError, match=cause):
        Read(tmp_path, content, name)


@pytest.mark.parametrize(
    ("text", "problem", "warning"),
    [
        ("digraph { a -> b }", "fvs", "directions were dropped"),
        ("digraph { a -> b }", "ds", "directions were dropped"),
        ("digraph { a -> b }", "vc", ""),
        ("*Vertices 2\n*Arcs\n1 2\n", "oct", "directions were dropped"),
        ("0 1 1\n1 0 0\n0 0 0\n", "fvs", "directions were dropped"),
        ("0 1 1\n1 0 0\n1 0 0\n", "fvs", ""),
        ("from,to\na,b\nb,a\n", "fvs", "do not count as a cycle"),
        ("from,to\na,b\nb,a\n", "oct", ""),
    ],
)
def test_dropped_directions_and_repeats(text, problem, warning, tmp_path):
    warnings = Read(tmp_path, text, problem=problem).warnings
    assert warning in warnings if warning else not warnings


@pytest.mark.parametrize(
    ("graph", "table", "options", "colors"),
    [
        (PATH, '"age" "team"\n"ann" 1 "x"\n"bo" 2 "y"\n"cy" 3 "x"\n', {"color_by": "team"}, XYX),
        (PATH, "team\tage\nann\tx\t1.5\nbo\ty\t2\ncy\tx\t\n", {"color_by": "team"}, XYX),
        (NUMBERED, '"team"\n"3" "a"\n"1" "a"\n"2" "b"\n"4" "b"\n', {"color_by": "team"}, ABAB),
        (
            PATH,
            "name,age\nann,1\nbo,2\ncy,1\nSuma Rao,4\n",
            {},
            {"ann": "1", "bo": "2", "cy": "1", "Suma Rao": "4"},
        ),
        (PATH, "name,team\nann,x\nbo,y\ncy,x\nTotal,y\n", {}, XYX | {"Total": "y"}),
        (PATH, "name,team\n-----,----\nann,x\nbo,y\ncy,x\n", {}, XYX),
        (PATH, "name,team\nann,x\nbo,.\ncy,x\n", {"missing_values": ["."], "missing_color": "y"}, XYX),
        (PATH, "name,team,pay\nann,x,1\nbo,y,2\ncy,x,3\n", {"cost_by": "pay"}, XYX),
        (PATH, "name,tel,pay\nann,5,1\nbo,6,2\ncy,7,3\n", {"cost_by": "pay"}, dict.fromkeys(XYX, "all")),
        (NUMBERED, "name,staff_id,team\np,1,a\nq,2,b\nr,3,a\ns,4,b\n", {"color_by": "team"}, ABAB),
        (PATH, "0,1\nann,x\nbo,y\ncy,x\n", {}, XYX),
        (PATH, "name,team\nann,x\ncy,x\nx Total,2\nbo,y\nSum:,3\n", {}, XYX),
        (PATH, "name,team\nann,x\nbo,y\ncy,x\n,Total\n", {}, XYX),
        (PATH, "name,team\nTotal,3\nann,x\nbo,y\ncy,x\n", {}, XYX),
        (PATH, "# name, team\nann,x\nbo,y\ncy,x\n", {}, XYX),
        (PATH, 'name,team\nann,[\'x\']\nbo,"[x, y]"\ncy,"c(""x"")"\n', {}, XYX | {"bo": "x+y"}),
        (
            PATH,
            'name,age\nann,"[0,30]"\nbo,"(30,60]"\ncy,"[0,30]"\n',
            {"split": "none"},
            {"ann": "[0,30]", "bo": "(30,60]", "cy": "[0,30]"},
        ),
        (NUMBERED, "a\nb\na\nb\n", {"join_by_row": True}, ABAB),
        (NUMBERED, "team\na\nb\na\nb\n", {"join_by_row": True}, ABAB),
        (NUMBERED, "7 a\n7 b\n8 a\n8 b\n", {"join_by_row": True, "color_by": 2}, ABAB),
        (NUMBERED, "% a partition\n*Vertices 4\na\nb\na\nb\n", {}, ABAB),
        ("4 1\n2 1\n", "team\na\nb\na\nb\n", {"join_by_row": True}, ABAB),
        ("2 0\n0 1\n", "team\na\na\nb\n", {"join_by_row": True}, {"0": "a", "1": "a", "2": "b"}),
    ],
)
def test_the_right_groups(graph, table, options, colors, tmp_path):
    assert Read(tmp_path, graph, table=table, **options).colors == colors


@pytest.mark.parametrize(
    ("graph", "table", "options", "cause"),
    [
        (NUMBERED, "year,sex\n1,f\n1,m\n2,f\n2,m\n", {"missing_color": "x"}, "mostly repeat.*--join-by-row"),
        (NUMBERED, "a\nb\na\n", {"join_by_row": True}, "3 rows of values, but the graph has 4"),
        (NUMBERED, "*Vertices 3\n1\n1\n2\n", {}, "3 rows of values"),
        (PATH, "x\ny\nx\n", {"join_by_row": True}, "only if its vertices are numbers"),
        ("1 2\n1 2\n", "a\nb\na\n", {"join_by_row": True}, "may start at 0 or at 1"),
        ("0 1\n1 2\n", "a\n\nb\na\n", {"join_by_row": True}, "line 2 has no values"),
    ],
)
def test_rows_that_cannot_be_joined(graph, table, options, cause, tmp_path):
    with pytest.raises(fs.InputError, match=cause):
        Read(tmp_path, graph, table=table, **options)


def test_typed_attributes_and_escapes(tmp_path):
    keys = '<key id="b" attr.type="boolean"><default>false</default></key><key id="d" attr.type="double"/>'
    nodes = '<node id="p"><data key="b">0</data><data key="d">2.0</data></node>'
    nodes += '<node id="q"><data key="d">2</data></node>'
    text = f"<graphml>{keys}<graph>{nodes}</graph></graphml>"
    assert Read(tmp_path, text, color_by=["b", "d"]).graph.colors == ("b=false", "d=2")
    label = '<node id="n"><data key="g"><y:NodeLabel>Ann<y:Model>x</y:Model></y:NodeLabel></data></node>'
    assert Read(tmp_path, f"<graphml><graph>{label}</graph></graphml>", name_by="label").graph.names == (
        "Ann",
    )
    node = '<node id="{}"><attvalues><attvalue for="0" value="{}"/></attvalues></node>'
    nodes = node.format("p", "&lt;empty&gt;") + node.format("q", r"[a, &quot;b, \&quot;c&quot;]")
    text = (
        f'<gexf><graph><attributes><attribute id="0" type="liststring"/></attributes>{nodes}</graph></gexf>'
    )
    assert Read(tmp_path, text, color_by="0", missing_color="-").colors == {"p": "-", "q": 'a+b, "c'}


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def test_a_formula_with_no_value_is_refused_only_where_it_is_read(tmp_path):
    table = workbook(["name", "team", "n"], ["ann", "x_x000D_\ny", "=1+1"], ["bo", "y", 1], ["cy", "x", 1])
    assert Read(tmp_path, PATH, table=table, color_by="team").colors == XYX | {"ann": "x+y"}
    for options in ({"color_by": "n", "missing_color": "-"}, {"color_by": "team", "cost_by": "n"}):
        with pytest.raises(fs.InputError, match="cell C2 holds a formula"):
            Read(tmp_path, PATH, table=table, **options)
    with pytest.raises(fs.InputError, match="cell A3 holds a formula"):
        Read(tmp_path, workbook(["from", "to"], ["a", "b"], ["=B2", "=A2"]))


def test_zip_files(tmp_path):
    def archive(name, **members):
        with zipfile.ZipFile(tmp_path / name, "w") as file:
            for member, content in members.items():
                file.writestr(f"data/{member.replace('_', '.')}", content)
        return tmp_path / name

    one = archive("one.zip", README="about it", g_sif_gz=gzip.compress(b"a pp b\n"))
    assert fs.read_instance(one).graph.names == ("a", "b")
    two = archive("two.zip", edges_csv=PATH, nodes_csv="name,team\nann,x\nbo,y\ncy,x\n")
    with pytest.raises(fs.InputError, match=r"ARCHIVE\.zip/FILE.*edges\.csv"):
        fs.read_instance(two)
    assert fs.read_instance(two / "edges.csv", colors=two / "data/nodes.csv").graph.population == (2, 1)


def test_the_origin_and_the_notes_say_what_was_read(tmp_path):
    table = "name,team,pay\ncy,x,1\nann,x,2\nbo,y,3\ndi,y,4\n"
    read = Read(tmp_path, PATH, table=table, color_by="team", cost_by="pay", drop_isolated=True)
    origin = read.instance.origin
    assert origin[:5] == (
        str(tmp_path / "g.txt"),
        "an edge list",
        ("from", "to"),
        str(tmp_path / "table.csv"),
        "name",
    )
    assert (origin.color_by, origin.cost_by, origin.dropped_isolated) == (("team",), "pay", 1)
    assert (origin.table.names, origin.table.columns[2]) == (["cy", "ann", "bo", "di"], [*"1234"])
    for fact in (
        "ends from columns 'from' and 'to'",
        "ids from column 'name', groups from 'team', costs from 'pay'",
    ):
        assert fact in " ".join(read.notes)
    assert read.instance.replace(graph=read.graph.anonymous()).origin.table is None


def test_a_broken_instance_is_not_taken_for_other_json(tmp_path):
    with pytest.raises(fs.InputError, match='"format"'):
        fs.read_instance(save(tmp_path / "g.json", json.dumps({"vertices": ["a"], "edges": []})))
