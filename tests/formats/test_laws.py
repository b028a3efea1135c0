"""The three laws of reading: what is valid stays, all is accounted for, and the unlikely is doubted."""

import csv
import io
import json
import re

import openpyxl
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import fairsuite as fs
from tests.formats.samples import SAMPLES, TABLE, WITH_NAMES, Read, pairs, save
from tests.support import run_command

ORDINARY = [
    "Ann",
    "Nan",
    "Na",
    "Nil",
    "Bo Kim",
    "Suma Rao",
    "Kim Sum",
    "Sum Ting",
    "Al Mean",
    "Count Basie",
    "May",
]
ORDINARY += ["June", "Lee, Ann", "Kim, Bo, Jr.", "O'Neil", "Zoë", "李伟", "Null", 'Ray "Cy" Day', "To"]
AWKWARD = [*ORDINARY, "#101", "#a", "%d", "//app:main", "[deleted]", "[1, 2]", "(none)", "a", "b", "a;b"]
AWKWARD += ["a|b", "a, b", "a & b", "Total", "Grand Total", "All", "from", "to", "id1", "id2", "name", "0"]
AWKWARD += ["1", "2", "3", "-99", "None", "NA", "x", "---", "1e5", "2020-01-02", "a: b", "a -> b", "{}"]
AWKWARD += ["'q'", "TRUE", "node1", "node2", "a #b", "c [d]"]
PLAIN_GROUPS = ["nurse", "Black, non-Hispanic", "White, non-Hispanic", "(17,30]", "(30,50]", "R&D", "1", "K"]
AWKWARD_GROUPS = [*PLAIN_GROUPS, "[18, 29]", "[30, 49]", "No", "No, never", "[x]", "p;q", "Total", "#1", "2"]


def by_csv(rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue()


def by_pandas(rows):
    return pd.DataFrame(rows[1:], columns=rows[0]).to_csv(sep="\t")


def by_openpyxl(*sheets):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"more {number}") if number else book.active
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


@st.composite
def networks(draw, names, groups):
    people = draw(st.lists(st.sampled_from(names), min_size=2, max_size=7, unique=True))
    edges = st.lists(st.sampled_from(people), min_size=2, max_size=2, unique=True)
    edges = edges.filter(lambda edge: edge != ["from", "to"])  # that is the header again, as in joined files
    teams = {name: draw(st.sampled_from(groups)) for name in people}
    return draw(st.lists(edges, min_size=1, max_size=8, unique_by=frozenset)), teams


def written_and_read(folder, write, edges, teams):
    table = write([["name", "team"], *teams.items()])
    read = Read(folder, write([["from", "to"], *edges]), table=table, color_by="team")
    assert (read.edges, read.colors) == (pairs(edges), teams)
    return read


WRITERS = st.sampled_from([by_csv] * 4 + [by_pandas] * 2 + [by_openpyxl])
QUICK = settings(max_examples=150, deadline=None, suppress_health_check=list(HealthCheck))


@QUICK
@given(networks(AWKWARD, AWKWARD_GROUPS), WRITERS)
def test_a_clean_file_reads_as_written_or_is_refused_with_its_cause(tmp_path, network, write):
    edges, teams = network
    try:
        written_and_read(tmp_path, write, edges, teams)
    except fs.InputError as error:
        cause = str(error).partition(" (note: ")[0]
        assert any(repr(text) in cause for text in (*teams, *teams.values())), cause
        assert "--" in cause


@QUICK
@given(networks(ORDINARY, PLAIN_GROUPS), WRITERS)
def test_ordinary_names_give_no_warning(tmp_path, network, write):
    edges, teams = network
    # The third law doubts a single group, and an outsider in a group of one at the top of the table.
    linked = {name for edge in edges for name in edge}
    teams = dict(sorted(teams.items(), key=lambda item: item[0] not in linked)) | {"Di Wu": "clerk"}
    assert written_and_read(tmp_path, write, edges, teams).warnings == ""


def seen(folder, content, name, **options):
    """All that `inspect` can show, or the refusal."""
    try:
        read = Read(folder, content, name, **options)
    except fs.InputError as error:
        return str(error)
    return read.instance, read.instance.origin.notes


def changed_rows(text):
    """The text with a row left out, repeated or added, or with a name in it changed."""
    lines = text.rstrip("\n").split("\n")
    for r, line in enumerate(lines):
        others = [
            line.replace(old, new, 1) for old, new in (("bo", "ed"), ("Zo", "Jo"), ("4", "5"), ("6", "2"))
        ]
        for rows in ([], [line, line], *([other] for other in others), *([line, other] for other in others)):
            if rows != [line]:
                yield "\n".join([*lines[:r], *rows, *lines[r + 1 :]]) + "\n", line, rows


TABULAR = (
    "g.csv matrix.csv friends.csv g.sif g.dl g.adjlist matrix.dl g.txt g.gr g.col g.mtx g.graph g.lgl g.vna"
)


@pytest.mark.parametrize("name", [*TABULAR.split(), "table"])
def test_no_row_is_lost(name, tmp_path):
    def outcome(text):
        if name == "table":
            return seen(tmp_path, SAMPLES["g.csv"], "g.csv", table=text, color_by="team")
        return seen(tmp_path, text, name, **({"color_by": "team"} if name == "g.vna" else {}))

    sample = TABLE if name == "table" else SAMPLES[name]
    before = outcome(sample)
    assert not isinstance(before, str)
    for text, line, rows in changed_rows(sample):
        is_data = re.search(r"\b(?:bo|Zoë|cy|di|José)\b|^\W*\d|^e ", line) and line != "6"
        # Where a name or a tie stands twice, as in a matrix, one of the two says it all.
        is_spare = name in ("matrix.csv", "friends.csv", "g.adjlist", "g.lgl") and set(rows) <= {line}
        if is_data and not is_spare:
            assert outcome(text) != before, text


ADDED = [
    ("g.csv", "\n", ",extra\n"),
    ("friends.csv", "\n", ",extra\n"),
    ("matrix.csv", "\n", ",extra\n"),
    ("g.txt", "\n", " extra\n"),
    ("g.txt", "1 2\n", "1 2 {'extra': 1}\n"),
    ("g.txt", "1 2\n", "1 2\n# extra\n"),
    ("g.json", '"problem"', '"extra": 1, "problem"'),
    ("links.json", '"nodes"', '"extra": 1, "nodes"'),
    ("links.json", '"source"', '"extra": 1, "source"'),
    ("links.json", '"team"', '"extra": 1, "team"'),
    ("g.cyjs", '"elements"', '"extra": 1, "elements"'),
    ("g.cyjs", '"source"', '"extra": 1, "source"'),
    ("g.gml", "graph [", "extra 1 graph ["),
    ("g.gml", "graph [", "graph [ extra 1"),
    ("g.gml", "edge [", "edge [ extra 1"),
    ("g.gml", "node [", "node [ extra [ x 1 ]"),
    ("g.graphml", "</graph>", '<data key="extra">1</data></graph>'),
    ("g.graphml", 'target="bo" />', 'target="bo"><data key="extra">1</data></edge>'),
    ("g.graphml", "</node>", '<data key="extra">1</data></node>'),
    ("g.gexf", "<nodes>", '<attributes class="edge"><attribute id="9" title="extra"/></attributes><nodes>'),
    ("g.gexf", "<edge ", '<edge extra="1" '),
    ("g.net", "*edges", "*Vector extra\n*Vertices 6\n1\n2\n3\n4\n5\n7\n*Network\n*edges"),
    ("g.dot", '-- "bo"', '-- "bo" [extra=1]'),
    ("g.dot", "graph {", "graph { extra=1;"),
    ("g.vna", "from to\n", "from to extra\n"),
]


@pytest.mark.parametrize(("name", "old", "new"), ADDED)
def test_an_added_column_or_key_is_named(name, old, new, tmp_path):
    assert old in SAMPLES[name]
    after = seen(tmp_path, SAMPLES[name].replace(old, new), name)
    assert after != seen(tmp_path, SAMPLES[name], name)
    if name != "g.txt":
        assert "extra" in (after if isinstance(after, str) else " ".join(map(str, after[1])))


@pytest.mark.parametrize("name", [name for name in WITH_NAMES if name not in TABULAR.split()])
def test_no_name_in_a_structured_file_is_lost(name, tmp_path):
    options = {} if name == "g.json" else {"color_by": "team"}
    before = seen(tmp_path, SAMPLES[name], name, **options)
    pieces = SAMPLES[name].split("nurse")
    for at in range(1, len(pieces)):
        text = "nurse".join(pieces[:at]) + "clerk" + "nurse".join(pieces[at:])
        assert seen(tmp_path, text, name, **options) != before


def test_sheets_and_the_tables_columns_are_named(tmp_path):
    edges = [["From", "To"], ["ann", "bo"], ["bo", "cy"]]
    people = [["Label", "Type", "Tags"], ["ann", "p", "q"], ["bo", "p", "r"], ["cy", "firm", "q"]]
    book = by_openpyxl(people, edges, [["notes"]])
    read = Read(tmp_path, book, table=book, color_by="Type")
    assert (read.edges, read.colors) == (pairs("ann-bo bo-cy"), {"ann": "p", "bo": "p", "cy": "firm"})
    unused = [note.text for note in read.instance.origin.notes if note.kind == "unused"]
    assert unused == ["the sheets 'more 1', 'more 2'", "the sheets 'Sheet', 'more 2'", "the column 'Tags'"]


CLIQUE = "".join(f"{u} {v}\n" for u in range(1, 6) for v in range(1, u))


@pytest.mark.parametrize(
    ("text", "table", "warning"),
    [
        (json.dumps({"nodes": ["a", "b"], "links": []}), None, "no edges"),
        (json.dumps({"nodes": list(range(9000)), "links": [[1, 2]]}), None, "only 1 edge"),
        (CLIQUE, None, "tied to every other"),
        ("from,to\n3 Jan 2020,4 Feb 2021\n1/2/2020,3/4/2021\n", None, "like dates"),
        ("a,b,from,to\nann,bo,2019,2021\nbo,cy,2001,2003\n", None, "dates or years"),
        ("from,to\n1,2\n2,3\n3,999\n4,999\n", None, "--missing-values 999"),
        ("from,to\n1,2\n2,3\n3,888\n4,998\n", None, "--missing-values 998"),
        ("from,to\nann,bo\nbo,unknown\n", None, "--missing-values unknown"),
        ("from,to,a,b\nQ1 20,Q3 20,ann,bo\nQ3 20,Q1 21,cy,di\nQ1 20,Q1 21,bo,cy\n", None, "share names"),
        ("from,to,a,b\nQ1 20,Q3 20,ann,bo\nQ3 20,Q1 21,bo,cy\nQ1 20,Q1 21,ann,cy\n", None, "share names"),
        ("from,to,a,b\nMon,Tue,ann,bo\nTue,Fri,cy,di\nMon,Tue,bo,cy\n", None, "share names"),
        ("employee,boss\n1,0\n2,1\n3,1\n4,0\n", None, "--missing-values 0"),
        ("id,manager\n001,000\n002,001\n003,001\n", None, "--missing-values 000"),
        ("manager,employee\n0,1\n1,2\n1,3\n", None, "--missing-values 0"),
        ("name,manager\nann,No manager\nbo,ann\n", None, "--missing-values 'No manager'"),
        ("name,age\nann,31\nbo,45\ncy,28\n", None, "table of people"),
        ("ego,alter\nann,0\nbo,ann\ncy,ann\n", None, "--missing-values 0"),
        ("ego,alter\n1,2\n1,7\n2,0\n3,0\n2,8\n", None, "--missing-values 0"),
        ("from,to,km\nann,bo,3\nbo,cy,40\nann,cy,41\n", None, "tied to every other"),
        (",a,b,c\na,0,5,70\nb,5,0,66\nc,70,66,0\n", None, "tied to every other"),
        (",a,b,c\na,0,1,-99\nb,1,0,1\nc,-99,1,0\n", None, "weight -99"),
        (",a,b,c\na,0,1,99\nb,1,0,1\nc,99,1,0\n", None, "weight 99"),
        ("from,to\nann,bo\nbo,None\n", None, "--missing-values None"),
        ("from,to\nSender,Recipient\nann,bo\nbo,cy\n", None, "second header"),
        ("from,to\nann,bo\nbo,cy\n", "id,g\nann,a\nbo,a\ncy,a\n", "one group 'a'"),
        ("from,to\nann,bo\nbo,cy\n", "id,g\nann,1\nbo,2\ncy,-99\n", "'-99' (vertex 'cy')"),
        ("from,to\nann,bo\nbo,cy\n", "id,g\nann,1\nbo,2\ncy,99\n", "'99' (vertex 'cy')"),
        ("from,to\nann,bo\nbo,cy\n", "id,g\ntext,string\nann,a\nbo,a\ncy,b\n", "line 2"),
        ("from,to\nann,bo\nbo,cy\n", "id,g\nann,a\nbo,a\ncy,b\nYhteensä,3\n", "may be a total"),
    ],
)
def test_the_unlikely_is_doubted_and_strict_refuses_it(text, table, warning, tmp_path):
    assert warning in Read(tmp_path, text, table=table).warnings
    with pytest.raises(fs.InputError, match="--strict refuses"):
        Read(tmp_path, text, table=table, strict=True)


@pytest.mark.parametrize(("odd", "option"), [("A", "loose"), ("a ", "loose"), ("n/a", "exact")])
def test_a_frame_gives_the_same_groups_either_way(odd, option, tmp_path):
    frame = pd.DataFrame({"team": ["a", "b", "a", odd]}, index=[*"pqrs"])
    edges = [tuple(edge) for edge in ("pq", "qr", "rs")]
    with pytest.warns(fs.InputWarning, match="match_groups"):
        assert odd in fs.Instance.from_edges(edges, "vc", colors=frame).graph.colors
    with pytest.raises(fs.InputError, match="strict refuses"):
        fs.Instance.from_edges(edges, "vc", colors=frame, strict=True)
    options = {"colors": frame, "match_groups": option, "strict": True}
    path = save(tmp_path / "g.csv", by_csv([["from", "to"], *edges]))
    assert fs.read_instance(path, **options) == fs.Instance.from_edges(edges, "vc", **options)


@pytest.mark.parametrize(
    "text",
    [
        "from,to,giver,taker\n1,2,ann,bo\n2,3,bo,cy\n1,3,ann,cy\n",
        "from,to,began,ended\n1,2,2020-01-02,2020-03-04\n2,3,2020-03-04,2020-05-06\n1,3,2020-05-06,2020-07-08\n",
        "from,to,from_who,to_whom\np1,p2,ann,bo\np2,p3,bo,cy\np1,p3,ann,cy\n",
        ",a,b,c,d\na,0,1,-1,0\nb,1,0,0,2\nc,-1,0,0,0\nd,0,2,0,0\n",
        "1 0\n2 0\n2 1\n",
        "from,to\n1,0\n2,0\n3,0\n",
    ],
)
def test_names_beside_ids_and_signed_ties_are_not_doubted(text, tmp_path):
    assert Read(tmp_path, text, strict=True).graph.m == 3


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("person,skill,level\nann,x,1\nann,y,5\nbo,x,4\nbo,y,1\n", {"problem": "hs"}),
        ("from,to,km\na,b,1\nb,a,1\na,c,9\nc,a,9\nb,c,8\nc,b,8\n", {"problem": "ds", "directed": True}),
    ],
)
def test_all_pairs_are_doubted_also_where_they_become_sets(text, options, tmp_path):
    assert "table of all pairs" in Read(tmp_path, text, **options).warnings
    assert "table of all pairs" not in Read(tmp_path, text, min_weight=0, **options).warnings


@pytest.mark.parametrize("problem", ["ds", "fvs"])
@pytest.mark.parametrize(
    ("text", "is_doubted"),
    [
        ("from,to\nann,bo\nbo,cy\ncy,ann\n", True),
        ("source,target\napp,zlib\ncurl,zlib\ngnupg,curl\n", True),
        ("employee,boss\nann,bo\nbo,cy\n", True),
        ("i j\n1 2\n2 1\n2 3\n", True),
        ("a,b\nann,bo\nbo,cy\ncy,ann\n", False),
        ("source,target\nzoe,ann\nzoe,bo\nann,bo\n", False),
        ("from,to\n9,10\n2,9\n2,10\n", False),
        ("Source,Target,Type\nann,bo,Undirected\nbo,cy,Undirected\ncy,ann,Undirected\n", False),
    ],
)
def test_rows_that_may_be_arcs_are_doubted_where_direction_matters(text, is_doubted, problem, tmp_path):
    assert (
        "directions were dropped" in Read(tmp_path, text, problem=problem, header=True).warnings
    ) == is_doubted
    Read(tmp_path, text, problem=problem, header=True, directed=False, strict=True)
    Read(tmp_path, text, problem="vc", header=True, strict=True)


def test_a_callers_distances_are_doubted():
    distances = pd.DataFrame([[0, 3, 4], [3, 0, 9], [4, 9, 0]], index=[*"abc"], columns=[*"abc"])
    with pytest.warns(fs.InputWarning, match="tied to every other"):
        fs.Instance.from_edges(distances, "vc")
    assert fs.Instance.from_edges(distances, "vc", min_weight=4, strict=True).graph.m == 2


def test_a_matrix_or_a_mapping_with_one_way_ties_is_doubted_unless_it_is_triangular(tmp_path):
    cycle = ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n"
    assert "one way only" in Read(tmp_path, cycle, problem="fvs").warnings
    Read(tmp_path, ",a,b,c\na,0,1,1\nb,0,0,1\nc,0,0,0\n", problem="fvs", strict=True)
    with pytest.warns(fs.InputWarning, match="one way only"):
        fs.Instance.from_edges({"app": ["zlib"], "curl": ["zlib"], "git": ["curl"]}, "ds")


@pytest.mark.parametrize(
    "edges",
    [[("a", "b"), ("b", "")], [("a", "b"), ("b", "NA")], {"a": [""]}, pd.DataFrame({"u": ["a"], "v": [""]})],
)
def test_a_callers_name_for_nobody_is_doubted(edges):
    with pytest.warns(fs.InputWarning, match="may stand for a missing value"):
        fs.Instance.from_edges(edges, "vc")
    fs.Instance.from_edges(edges, "vc", match_ids="exact", strict=True)


@pytest.mark.parametrize("name", ["", "None"])
def test_a_member_that_names_nobody_is_doubted(name):
    with pytest.warns(fs.InputWarning, match="if so, remove it"):
        fs.Instance.from_sets([["a"], [name]])


def test_a_code_for_nobody_is_doubted_and_dropped_in_pairs_as_in_a_file():
    edges = [(1, 2), (2, 3), (3, -99)]
    with pytest.warns(fs.InputWarning, match="missing_values"):
        fs.Instance.from_edges(edges, "vc")
    assert [*fs.Instance.from_edges(edges, "vc", missing_values=[-99], strict=True).graph.names] == [1, 2, 3]


@pytest.mark.parametrize(
    ("rows", "code", "is_doubted"),
    [("97,98\n98,99", 99, True), ("0,1\n1,2", 0, True), ("1,2\n2,0", 0, False), ("1,2\n2,99", 99, False)],
)
def test_dropping_a_code_that_may_be_an_id_is_doubted(rows, code, is_doubted, tmp_path):
    read = Read(tmp_path, f"from,to\n{rows}\n", missing_values=[code])
    assert (read.graph.m, "numbered in turn" in read.warnings) == (1, is_doubted)


def test_a_column_that_marks_the_forbidden_is_not_taken_for_the_required(tmp_path):
    edges = save(tmp_path / "g.csv", "from,to\nann,bo\n")
    pins = save(tmp_path / "pins.csv", "name,forbidden\nann,1\nbo,0\n")
    assert run_command("inspect", edges, "--forbid", f"@{pins}").returncode == 0
    assert "marks the forbidden vertices" in run_command("inspect", edges, "--require", f"@{pins}").stderr
