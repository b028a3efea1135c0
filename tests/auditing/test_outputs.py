"""`solve`, `audit` and `lottery` write the same kinds of file."""

import csv
import json
import re
import shlex

import networkx as nx
import openpyxl
import pytest
from click.testing import CliRunner

import fairsuite as fs
from fairsuite.cli import audit, lottery, solve
from tests.auditing.test_files import NASTY, TABLES, Page, nasty

COMMANDS = {"solve": solve, "audit": audit, "lottery": lottery}
# What each command needs to give one solution, and the title of its column.
CHOSEN = {"solve": ([], "chosen"), "audit": ([], "fair"), "lottery": (["--seed", "x"], "drawn")}


def run(name, *arguments):
    return CliRunner().invoke(COMMANDS[name].command, [*map(str, arguments)], catch_exceptions=False)


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_writes_every_kind_of_file_with_the_two_sides(tmp_path, name):
    seed, column = CHOSEN[name]
    outs = [f"--out={tmp_path}/a.{kind}" for kind in ("html", "json", "csv", "xlsx", "gexf", "graphml")]
    copy = ["--annotate", tmp_path / "copy.csv"]
    assert run(name, *TABLES, "--problem", "oct", "--rounded", *seed, *outs, *copy).exit_code == 0
    table = rows(tmp_path / "a.csv")
    chosen = {row["vertex"] for row in table if row[column] == "1"}
    assert fs.verify(fs.read_instance(TABLES[0], "oct"), chosen)
    assert {row["name"] for row in rows(tmp_path / "copy.csv") if row[column] == "1"} == chosen
    header, *cells = openpyxl.load_workbook(tmp_path / "a.xlsx").active.values
    assert {row[0] for row in cells if row[header.index(column)]} == chosen
    side = "side" if name == "solve" else f"{column}_side"
    assert {row["vertex"] for row in table if not row[side]} == chosen
    for network in (nx.read_gexf(tmp_path / "a.gexf"), nx.read_graphml(tmp_path / "a.graphml")):
        assert {v for v, marked in network.nodes(column) if marked} == chosen
        assert all(
            network.nodes[u][side] != network.nodes[v][side] for u, v in network.edges if not {u, v} & chosen
        )
        assert all(gender for _, gender in network.nodes("gender"))
    assert "The two sides" in Page((tmp_path / "a.html").read_text(encoding="utf-8")).text
    assert json.loads((tmp_path / "a.json").read_text())["format"]


@pytest.mark.parametrize("name", COMMANDS)
def test_each_page_carries_the_warnings_but_not_the_folder(tmp_path, name):
    (tmp_path / "arcs.dot").write_text("digraph { ann -> bo; cy -> bo; di -> bo }")
    run(name, tmp_path / "arcs.dot", "--problem", "ds", "--out", page := tmp_path / "a.html")
    assert "the graph is directed" in page.read_text(encoding="utf-8")
    assert tmp_path.name not in page.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["solve", "lottery"])
def test_names_stay_text_in_the_other_pages(tmp_path, name):
    fs.write_instance(nasty(), tmp_path / "nasty.json")
    seed = ["--seed", NASTY[1]] * (name == "lottery")
    run(name, tmp_path / "nasty.json", *seed, "--out", tmp_path / "a.html")
    page = Page((tmp_path / "a.html").read_text(encoding="utf-8"))
    assert not {"script", "img"} & {tag for tag, _ in page.elements}
    assert NASTY[0] in page.text


@pytest.mark.parametrize("name", COMMANDS)
def test_with_no_solution_every_file_is_still_written(tmp_path, name):
    outs = [f"--out={tmp_path}/a.{kind}" for kind in ("html", "xlsx", "gexf")]
    done = run(name, *TABLES, "--max-size", 1, *CHOSEN[name][0], *outs)
    assert "--choose 1" in " ".join(done.output.split())
    assert len(list(tmp_path.iterdir())) == 3


@pytest.mark.parametrize("name", COMMANDS)
def test_sets_never_show_as_people(tmp_path, name):
    sets = {"first aid": ["ann", "bo"], "driving": ["bo", "cy"]}
    fs.write_instance(fs.Instance.from_sets(sets), tmp_path / "skills.json")
    outs = [f"--out={tmp_path}/a.{kind}" for kind in ("html", "csv", "graphml")]
    assert run(name, tmp_path / "skills.json", *CHOSEN[name][0], *outs).exit_code == 0
    assert [row["vertex"] for row in rows(tmp_path / "a.csv")] == ["ann", "bo", "cy"]
    network = nx.read_graphml(tmp_path / "a.graphml")
    assert dict(network.nodes("sets")) == {"ann": "first aid", "bo": "first aid;driving", "cy": "driving"}
    page = Page((tmp_path / "a.html").read_text(encoding="utf-8"))
    assert "3 people and 2 sets" in page.text
    assert len(page.having(class_="g0")) == 6 * len(page.having(class_="network"))  # a mark and a name each


def test_a_network_keeps_its_attributes_weights_and_positions(tmp_path):
    source = nx.Graph()
    source.add_node("a", label="Ann", age=31, fair="own", viz={"position": {"x": 1.5, "y": -2.0, "z": 0.0}})
    source.add_node("lone", age=5)
    source.add_node("b", age=47, height=1.8, viz={"position": {"x": 3.0, "y": 4.0, "z": 0.0}})
    source.add_edge("a", "b", weight=2.5)
    nx.write_gexf(source, tmp_path / "in.gexf")
    outs = ["--out", tmp_path / "a.gexf", "--out", tmp_path / "a.graphml"]
    assert run("audit", tmp_path / "in.gexf", "--drop-isolated", *outs).exit_code == 0
    gexf, graphml = nx.read_gexf(tmp_path / "a.gexf"), nx.read_graphml(tmp_path / "a.graphml")
    for network in (gexf, graphml):
        assert {"label": "Ann", "age": 31, "fair": "own"}.items() <= network.nodes["a"].items()
        assert {"age": 47, "height": 1.8}.items() <= network.nodes["b"].items()
        assert sorted(marked for _, marked in network.nodes("fairsuite_fair")) == [0, 1]
        assert network.edges["a", "b"]["weight"] == 2.5
    assert gexf.nodes["b"]["viz"]["position"] == {"x": 3, "y": 4, "z": 0}
    assert (graphml.nodes["a"]["x"], graphml.nodes["a"]["y"]) == (1.5, -2)


def _tied_network():
    """Its nodes have a weight too, of another type. The tie of weight 1 is to be dropped."""
    network = nx.MultiGraph()
    network.add_edge("a", "c", weight=1, kind="slight", years=9)
    network.add_edge("a", "b", weight=2.5, kind="kin", years=3, start="May")
    network.add_edge("b", "a", weight=4, kind="work", years=3)
    network.add_edge("b", "c", weight=2, years=7)
    nx.set_node_attributes(network, "heavy", "weight")
    return network


def _write_gexf(network, path):
    del network.edges["a", "b", 0]["start"]  # GEXF's own word
    nx.write_gexf(network, path)


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("in.gexf", _write_gexf),
        ("in.graphml", nx.write_graphml_xml),
        ("in.gml", nx.write_gml),
        (
            "in.json",
            lambda network, path: path.write_text(json.dumps(nx.node_link_data(network, edges="links"))),
        ),
        ("in.csv", lambda network, path: nx.to_pandas_edgelist(network).to_csv(path, index=False)),
        ("networkx", None),
    ],
)
def test_edges_keep_their_attributes(name, write, tmp_path):
    if write is None:
        instance = fs.Instance.from_networkx(_tied_network(), "vc", min_weight=2)
    else:
        write(_tied_network(), tmp_path / name)
        options = {"name_by": "label"} if name == "in.gml" else {}
        instance = fs.read_instance(tmp_path / name, "vc", min_weight=2, **options)
    odds = fs.lottery(instance)
    for suffix, read in ((".gexf", nx.read_gexf), (".graphml", nx.read_graphml)):
        odds.write(path := tmp_path / f"out{suffix}")
        edges = read(path).edges
        assert len(edges) == 2
        assert {"weight": 4, "kind": "kin;work", "years": 3}.items() <= edges["a", "b"].items()
        assert {"weight": 2, "years": 7}.items() <= edges["b", "c"].items()
        assert "kind" not in edges["b", "c"]
        assert edges["a", "b"].get("input_start") == (None if name == "in.gexf" else "May")
    ids = re.findall(r'<key id="([^"]*)"', (tmp_path / "out.graphml").read_text())
    assert len(set(ids)) == len(ids)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "in.graphml",
            '<graphml><key id="k" for="edge" attr.name="kind"><default>kin</default></key><graph>'
            '<node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b" weight="2"/>'
            '<edge source="b" target="c"><data key="k">work</data></edge></graph></graphml>',
        ),
        (
            "in.gexf",
            '<gexf><graph><attributes class="edge"><attribute id="k" title="kind"><default>kin</default>'
            '</attribute></attributes><node id="a"/><node id="b"/><node id="c"/>'
            '<edge source="a" target="b" weight="2"/><edge source="b" target="c">'
            '<attvalues><attvalue for="k" value="work"/></attvalues></edge></graph></gexf>',
        ),
    ],
)
def test_bare_nodes_keep_the_weights_and_defaults_of_their_edges(name, text, tmp_path):
    (tmp_path / name).write_text(text)
    assert run("solve", tmp_path / name, "--out", tmp_path / "out.graphml").exit_code == 0
    edges = nx.read_graphml(tmp_path / "out.graphml").edges
    assert edges["a", "b"] == {"kind": "kin", "weight": 2}
    assert edges["b", "c"] == {"kind": "work"}


@pytest.mark.parametrize("name", ["solve", "lottery"])
def test_the_page_has_the_advice(name, tmp_path):
    fs.write_instance(fs.Instance.from_edges(["ab", "cd"], "vc"), path := tmp_path / "pairs.json")
    run(name, path, "--max-size", 1, "--json", "--out", tmp_path / "page.html")
    assert "--choose 1 in its place" in (tmp_path / "page.html").read_text()


def test_the_list_of_solutions_is_written(tmp_path):
    fs.write_instance(fs.Instance.from_networkx(nx.cycle_graph(4), "vc"), path := tmp_path / "square.json")
    assert (
        run("solve", path, "--all", "--out", tmp_path / "all.csv", "--out", tmp_path / "all.json").exit_code
        == 0
    )
    columns = {
        "".join(row[title] for row in rows(tmp_path / "all.csv")) for title in ("solution_1", "solution_2")
    }
    assert columns == {"1010", "0101"}
    stored = json.loads((tmp_path / "all.json").read_text())
    assert (stored["format"], len(stored["solutions"]), stored["complete"]) == (
        "fairsuite-solutions/1",
        2,
        True,
    )
    assert json.loads(run("solve", path, "--all", "--rounded", "--json").stdout)["format"].endswith("/3")
    assert "--all takes no --gap" in run("solve", path, "--all", "--gap", "1%").output
    with pytest.raises(fs.InputError, match=r"must end in \.json"):
        run("solve", path, "--all", "--out", tmp_path / "all.html")
    with pytest.raises(fs.InputError, match="the input was read from it"):
        run("solve", path, "--out", path)


@pytest.mark.parametrize(
    "rule",
    [None, fs.Proportional(), fs.Proportional("2/3", "4/3", of="both"), fs.Proportional(0.5, None, ["a b"])],
)
def test_the_flags_that_the_audit_advises_give_the_rounded_rule(tmp_path, rule):
    instance = fs.Instance.from_networkx(
        nx.star_graph(19), "vc", rule, color_by=lambda v: "?" if v == 1 else "a b"
    )
    fs.write_instance(instance, path := tmp_path / "star.json")
    before = json.loads(run("audit", path, "--json").stdout)
    advised = re.search(r"whole people \((.*?)\)", " ".join(before["summary"]))[1]
    after = json.loads(run("audit", path, *shlex.split(advised), "--json").stdout)
    assert after["fairness"] == before["fairness"] | {"rounded": True}
    assert after["fair"]["size"] == before["rounded"]["size"]


def test_the_lottery_states_its_rule_and_the_cause_of_a_blow_up(tmp_path):
    instance = fs.Instance.from_networkx(
        nx.star_graph(19), "vc", color_by=lambda v: "?" if v == 1 else "staff"
    )
    fs.write_instance(instance, tmp_path / "star.json")
    told = " ".join(run("lottery", tmp_path / "star.json", "--within", "20%").stdout.split())
    assert told.startswith("The rule: each group's share of those chosen is within 20%")
    assert "with --within 20% --rounded, 1 is enough" in told
