"""Public files, read as they were published, have the sizes that their sources state."""

import csv

import pytest

import fairsuite as fs
from tests.support import DATA, needs_data

pytestmark = needs_data


def read(path, colors=None, **options):
    colors = colors and (DATA / path).parent / colors
    return fs.read_instance(DATA / path, colors=colors, on_note=lambda note: None, **options).graph


SCHOOL = "highschool2013/Friendship-network_data_2013.csv"
HOSPITAL = "hospital/detailed_list_of_contacts_Hospital.dat"
SOCIAL = [
    ("polbooks/polbooks.gml", {"color_by": "value"}, 105, 441, [13, 43, 49]),
    ("polblogs/polblogs.gml", {"color_by": "value"}, 1490, 16715, [732, 758]),
    ("football/football.gml", {"color_by": "value"}, 115, 613, 12),
    ("caltech/Caltech36.gml", {"color_by": "gender"}, 769, 16656, 3),
    ("email-eu-core/email-Eu-core.txt", {"colors": "email-Eu-core-department-labels.txt"}, 1005, 16064, 42),
    (SCHOOL, {}, 134, 406, 1),
    (SCHOOL, {"colors": "metadata_2013.txt", "color_by": 3}, 329, 406, [7, 146, 176]),
    ("primaryschool/sp_data_school_day_1_g.gexf", {"color_by": "classname"}, 236, 5899, 11),
    (HOSPITAL, {"edge_columns": "2,3", "end_colors": "4,5"}, 75, 1139, 4),
    ("nba/nba_relationship.txt", {"colors": "nba.csv", "color_by": "country"}, 403, 10621, [107, 296]),
    ("drugnet/DRUGNET.csv", {"colors": "DRUGATTR.csv", "color_by": "Gender"}, 293, 284, 3),
    ("glasgow/s50-friendships-directed.net", {}, 50, 74, 1),
    ("cora/cora_edgelist.txt", {"colors": "cora_labels.txt"}, 2708, 5278, 7),
    ("twitter-crosswalk/sample_4000.links", {"colors": "sample_4000.attr"}, 3753, 6993, 3),
    ("lastfm-asia/edges.csv", {"colors": "target.csv"}, 7624, 27806, 18),
    ("deezer-europe/edges.csv", {"colors": "target.csv", "color_by": "target"}, 28281, 92752, 2),
    (
        "twitch/PTBR_edges.csv",
        {"colors": "PTBR_target.csv", "color_by": ["mature", "partner"], "id_column": "new_id"},
        1912,
        31299,
        4,
    ),
    ("ego-facebook/686.edges", {}, 168, 1656, 1),
    ("ego-facebook/686.edges", {"colors": "686.circles"}, 170, 1656, 14),
]


@pytest.mark.parametrize(("path", "options", "n", "m", "groups"), SOCIAL)
def test_social_networks(path, options, n, m, groups):
    graph = read(f"social/{path}", **options)
    assert (graph.n, graph.m) == (n, m)
    assert groups == (sorted(graph.population) if isinstance(groups, list) else len(graph.colors))


def test_caltech_is_the_same_from_gml_and_graphml():
    color_by = ["gender", "dorm", "year"]
    gml, graphml = (read(f"social/caltech/Caltech36.{e}", color_by=color_by) for e in ("gml", "graphml"))
    assert gml == graphml


def test_loops_and_comma_lists():
    assert len(read("social/email-eu-core/email-Eu-core.txt").loops) == 642
    blogs = read("social/polblogs/polblogs.gml", color_by="source")
    assert len(blogs.loops) == 3
    assert blogs.color_names(2) == ("BlogCatalog", "Blogarama")


def test_a_zero_in_the_facebook_file_is_no_edge():
    path = DATA / "social/highschool2013/Facebook-known-pairs_data_2013.csv"
    with pytest.warns(fs.InputWarning) as heard:
        fs.read_instance(path)
    assert any("--weight-column 3" in str(warning.message) for warning in heard)
    rows = [line.split() for line in path.read_text().splitlines()]
    assert read(path, weight_column=3).m == len({frozenset(row[:2]) for row in rows if row[2] == "1"})


def test_what_does_not_join_names_the_way_out():
    twitch = "social/twitch/PTBR_edges.csv", "PTBR_target.csv"
    assert read(*twitch, color_by="mature") == read(*twitch, color_by="mature", id_column="new_id")
    with pytest.raises(fs.InputError, match="--missing-color"):
        read("social/ego-facebook/698.edges", "698.circles")
    assert "none" in read("social/ego-facebook/698.edges", "698.circles", missing_color="none").colors


@pytest.mark.parametrize(
    ("name", "n", "m"),
    [
        ("C125.9.clq", 125, 6963),
        ("p_hat300-1.clq", 300, 10933),
        ("myciel3.col", 11, 20),
        ("queen5_5.col", 25, 160),
        ("Ragusa16.mtx", 24, 58),
        ("ca-netscience.mtx", 379, 914),
        ("soc-dolphins.mtx", 62, 159),
        ("hep-th.graph", 8361, 15751),
        ("jazz.graph", 198, 2742),
        ("karate.graph", 34, 78),
        ("lesmis.graph", 77, 254),
        ("tiny_03.graph", 7, 11),
        ("tiny_04.graph", 7, 11),
    ],
)
def test_contest_formats_with_and_without_their_extension(name, n, m, tmp_path):
    graph = read(f"formats/{name}")
    assert (graph.n, graph.m) == (n, m)
    (tmp_path / "bare").write_bytes((DATA / "formats" / name).read_bytes())
    assert read(tmp_path / "bare") == graph


def test_pace_graphs_agree_with_a_naive_reading():
    paths = [*DATA.glob("pace-*/*.gr"), *DATA.glob("pace-fvs/*.graph")]
    assert len(paths) > 64
    for path in paths:
        rows = [line.split() for line in path.read_text().splitlines()]
        pairs = {
            frozenset(row) for row in rows if len(row) == 2 and (path.suffix == ".graph" or row[0] != "c")
        }
        graph = read(path)
        edges = [*graph.edges(), *((v, v) for v in graph.loops)]
        assert {frozenset((graph.names[u], graph.names[v])) for u, v in edges} == pairs, path


def test_the_official_verdicts_on_gr_files():
    folder = DATA / "pace-td/td-validate"
    for case in csv.DictReader((folder / "expected.csv").read_text().splitlines()):
        if case["verdict"] == "invalid" and not case["td"] and "empty-line" not in case["gr"]:
            with pytest.raises(fs.InputError):
                read(folder / case["gr"])
        elif case["verdict"] == "valid":
            [header] = [line for line in (folder / case["gr"]).read_text().splitlines() if line[0] == "p"]
            assert read(folder / case["gr"]).n == int(header.split()[2])
