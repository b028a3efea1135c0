import csv
import json
import os
import random
import re
import warnings
from html.parser import HTMLParser
from pathlib import Path

import networkx as nx
import openpyxl
import pandas as pd
import pytest

import fairsuite as fs
from fairsuite.auditing.render import charts, drawing, layout
from fairsuite.auditing.render.documents import audit_to_json
from tests.optima.support import PROBLEMS, any_instance
from tests.support import ROOT, run_command

NASTY = [
    "<script>alert(1)</script>",
    '"><img src=x>',
    "=1+1",
    " @SUM(A1)",
    "\x1b[31mred",
    "é\n</style>",
    "007",
]
TABLES = [ROOT / "examples/friends.csv", "--colors", ROOT / "examples/people.csv", "--color-by", "team"]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.elements, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def having(self, **wanted):
        return [
            tag
            for tag, found in self.elements
            if all(found.get(k.rstrip("_")) == v for k, v in wanted.items())
        ]


def nasty():
    edges = [(NASTY[0], name) for name in NASTY[1:]]
    return fs.Instance.from_edges(edges, "vc", colors={name: name for name in NASTY})


def star(rule):
    return fs.Instance.from_networkx(nx.star_graph(4), "vc", rule, color_by=lambda v: "leaf" if v else "hub")


def test_names_stay_text_in_the_page_and_it_fetches_nothing(tmp_path):
    fs.audit(nasty(), solver="brute").write(tmp_path / "audit.html")
    text = (tmp_path / "audit.html").read_text(encoding="utf-8")
    page = Page(text)
    assert not {"script", "img", "link"} & {tag for tag, _ in page.elements}
    assert all(found.get("href", "#").startswith("#") and "src" not in found for _, found in page.elements)
    assert text.count("</style>") == 1
    assert "\x1b" not in text
    assert "url(" not in text
    assert NASTY[0] in page.text
    assert NASTY[1] in page.text


def test_names_stay_text_in_the_table(tmp_path):
    report = fs.audit(nasty(), NASTY[1:], solver="brute")
    report.write(tmp_path / "audit.csv")
    with (tmp_path / "audit.csv").open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["vertex", "groups", "yours", "plain", "fair", "fair_role", "fair_reason", "fair_status"]
    assert [row[0] for row in rows] == [*NASTY[:2], "'=1+1", "' @SUM(A1)", *NASTY[4:]]
    assert [row[0] for row in rows] == [row[1] for row in rows]
    assert [row[2:5] for row in rows] == [["0", "1", "1"]] + [["1", "0", "1"]] * 6


def test_names_stay_text_in_a_workbook(tmp_path):
    fs.audit(nasty(), solver="brute").write(tmp_path / "audit.xlsx")
    names = openpyxl.load_workbook(tmp_path / "audit.xlsx").active["A"][1:]
    assert [cell.value for cell in names] == [name.replace("\x1b", r"\x1b") for name in NASTY]
    assert {cell.data_type for cell in names} == {"s"}


@pytest.mark.parametrize(("name", "read"), [("a.gexf", nx.read_gexf), ("a.graphml", nx.read_graphml)])
def test_the_graph_goes_back_with_the_findings(tmp_path, name, read):
    fs.audit(nasty(), solver="brute").write(tmp_path / name)
    network = read(tmp_path / name)
    assert (len(network), network.degree[NASTY[0]]) == (7, 6)
    assert {"plain": 0, "fair": 1, "fair_role": "padding", "groups": "007"}.items() <= network.nodes[
        "007"
    ].items()
    assert fs.read_instance(tmp_path / name, "vc", color_by="fair_status").graph.colors == ("every",)


def own_tables(folder):
    (folder / "links.csv").write_text("from,to\n007,=x\n007,12\n")
    rows = "id;Fair;team;age;zip\n12;yes;b;-3;01234\n007;no;a;41;99999\nlone;no;b;;5\n=x;=1+1;b;2.5;6\n"
    (folder / "people.csv").write_text(rows)
    options = {"colors": folder / "people.csv", "color_by": "team", "drop_isolated": True}
    return fs.read_instance(folder / "links.csv", "vc", fs.Bounds(max_size=2), **options)


def test_the_users_table_comes_back_with_new_columns(tmp_path):
    report = fs.audit(own_tables(tmp_path))
    report.annotate(tmp_path / "out.xlsx")
    report.annotate(tmp_path / "out.csv")
    header, *rows = openpyxl.load_workbook(tmp_path / "out.xlsx").active.values
    assert header[:8] == ("id", "Fair", "team", "age", "zip", "plain", "fairsuite_fair", "fair_role")
    assert [row[:8] for row in rows] == [
        ("12", "yes", "b", -3, "01234", 0, 0, None),
        ("007", "no", "a", 41, "99999", 1, 1, "needed"),
        ("lone", "no", "b", None, "5", None, None, None),
        ("=x", "=1+1", "b", 2.5, "6", 0, 0, None),
    ]
    assert (
        (tmp_path / "out.csv").read_text("utf-8-sig").splitlines()[-1].startswith('"\'=x","\'=1+1","b",2.5')
    )


def test_the_input_is_never_overwritten(tmp_path):
    report = fs.audit(own_tables(tmp_path))
    for write, name in ((report.annotate, "people.csv"), (report.write, "links.csv")):
        with pytest.raises(fs.InputError, match="the input was read from it"):
            write(tmp_path / name)
    with pytest.raises(fs.InputError, match="none to annotate"):
        fs.audit(star(None)).annotate(tmp_path / "out.csv")


def test_a_frame_gets_the_columns_and_is_left_as_it_is():
    report = fs.audit(star(fs.Bounds(max_size=3)))
    assert report.to_frame().loc[0, ["groups", "fair", "fair_status"]].tolist() == ["hub", 1, "every"]
    mine = pd.DataFrame({"who": [3, 0, 99], "age": [30, 40, 50]}, index=[*"xyz"])
    assert report.to_frame(mine, on="who")["fair"].tolist() == [0, 1, pd.NA]
    assert list(mine.columns) == ["who", "age"]
    with pytest.raises(fs.InputError, match="no row names a vertex"):
        report.to_frame(mine)


def test_every_kind_of_audit_makes_a_page_and_a_document():
    rng = random.Random(3)
    for _ in range(60):
        instance = any_instance(rng, rng.choice(PROBLEMS), 6)
        report = fs.audit(instance, solver="brute", time_limit=rng.choice([0, None, None]))
        text = Page(report._repr_html_()).text
        assert not re.search(r"\b(None|nan|inf|Fraction)\b|∞", text)
        stored = json.loads(json.dumps(audit_to_json(report), allow_nan=False))
        released = instance.problem in ("vc", "fvs") and not (instance.costs or instance.has_pins)
        is_old_rule = not re.search("exempt|rounded|rest|both|%|rules", json.dumps(stored["fairness"]))
        assert stored["format"].endswith("/1") == (released and is_old_rule)
        assert len(stored["people"]) == instance.graph.n


def test_one_steep_step_does_not_flatten_the_curve():
    graph = nx.disjoint_union_all([nx.star_graph(4)] * 10 + [nx.path_graph(2)] * 101)
    report = fs.audit(
        fs.Instance.from_networkx(graph, "vc", color_by=lambda v: (v < 50 and v % 5 == 0) or v == 51)
    )
    points, break_height = charts.price_curve(report)
    assert report.curve[-1].size.low == len(graph)
    assert points[-1].top < break_height < points[-2].top < (charts.TOP + charts.BOTTOM) / 2


def test_the_page_draws_each_solution():
    report = fs.audit(star(fs.Bounds(at_most={"hub": 0})), solver="brute")
    plain, fair = re.findall(r'<g class="in">(.*?)</g>', report._repr_html_(), re.DOTALL)
    assert re.findall("<title>(.*?)<", plain) == ["0 (hub)"]
    assert re.findall("<title>(.*?)<", fair) == [f"{v} (leaf)" for v in range(1, 5)]


def test_an_unproved_point_is_a_bar_and_never_a_dot():
    report = fs.audit(star(None), solver="brute", time_limit=0)
    page = Page(report._repr_html_())
    assert len(page.having(class_="unproved")) == sum(not point.size.exact for point in report.curve) > 0
    assert len(page.having(class_="proved")) == sum(point.size.exact for point in report.curve)
    assert "ran out of time" in page.text


@pytest.mark.parametrize("graph", [nx.empty_graph(0), nx.empty_graph(1), nx.empty_graph(3), nx.path_graph(2)])
@pytest.mark.parametrize("rule", [None, fs.Bounds(max_size=0)])
@pytest.mark.filterwarnings("error")
def test_degenerate_graphs_make_every_file(tmp_path, graph, rule):
    report = fs.audit(fs.Instance.from_networkx(graph, "vc", rule), solver="brute")
    for name in ("a.html", "a.json", "a.csv", "a.gexf", "a.graphml"):
        report.write(tmp_path / name)
        assert not re.search(r"\bnan\b", (tmp_path / name).read_text(encoding="utf-8"))


def test_42_groups_all_look_different():
    graph = fs.Instance.from_networkx(nx.path_graph(42), "vc", color_by=str).graph
    picture = drawing.Drawing(graph)
    assert len({picture.symbol(c) for c in range(42)}) == 42


def test_of_a_huge_graph_a_part_is_drawn_and_the_page_says_so(monkeypatch):
    monkeypatch.setattr(layout, "MOST_VERTICES", 20)
    report = fs.audit(fs.Instance.from_networkx(nx.cycle_graph(50), "vc"), solver="brute", time_limit=0)
    assert "Only a part of the network is drawn: 10 people and 9 links" in report._repr_html_()


def test_the_json_keeps_all_that_version_1_had():
    stored = json.loads((Path(__file__).parent / "audit-1.json").read_text())
    fresh = json.loads(
        json.dumps(audit_to_json(fs.audit(star(fs.Exact({"hub": 0, "leaf": 3})), solver="brute")))
    )
    del fresh["explanation"]["tiny"]
    for key in stored.keys() - {"seconds", "stats", "summary"}:
        assert fresh[key] == stored[key]
    assert stored.keys() <= fresh.keys()


def test_a_result_is_short_and_escaped_in_a_notebook():
    result = fs.solve(nasty().with_rule(fs.Proportional()), "brute")
    page = Page(result._repr_html_())
    assert not {"script", "img"} & {tag for tag, _ in page.elements}
    assert NASTY[0] in page.text
    many = {str(v): 1 for v in range(10_000)}
    huge = fs.Result(status=fs.Status.FEASIBLE, solution=tuple(many), counts=many)
    assert len(repr(huge)) < 200
    assert len(huge._repr_html_()) < 5000


def test_the_command_prints_a_summary_and_writes_each_file(tmp_path):
    files = [tmp_path / name for name in ("a.html", "a.json", "a.csv")]
    done = run_command("audit", *TABLES, "--problem", "vc", *(f"--out={file}" for file in files))
    assert done.returncode == 0
    told = " ".join(done.stdout.split())
    assert "the smallest solution has 13 of the 24 people." in told
    assert "read from 'friends.csv'" in told
    assert "3 groups by 'team' in 'people.csv'" in told
    assert re.search(r"^nurse .* 5 to 7 ", done.stdout, re.MULTILINE)
    assert files[0].read_text(encoding="utf-8").startswith("<!DOCTYPE html>")
    assert json.loads(files[1].read_text())["final"]
    assert len(files[2].read_text(encoding="ascii").splitlines()) == 25


def test_the_summary_fits_the_terminal():
    done = run_command("audit", *TABLES, "--problem", "vc", env=os.environ | {"COLUMNS": "60"})
    assert 50 < max(map(len, done.stdout.splitlines())) <= 60


def test_the_command_audits_a_given_solution_and_keeps_names_off_the_terminal(tmp_path):
    fs.write_instance(nasty(), instance := tmp_path / "instance.json")
    (mine := tmp_path / "mine.json").write_text(json.dumps(NASTY[:2]))
    done = run_command("audit", instance, "--solution", mine, "--solver", "brute")
    assert "Yours has 2" in " ".join(done.stdout.split())
    assert "\x1b" not in done.stdout
    mine.write_text(json.dumps(NASTY[1:2]))
    done = run_command("audit", instance, "--solution", mine, "--solver", "brute")
    assert done.returncode == 2
    assert "is not covered" in done.stderr


def test_the_command_says_when_it_stopped_early():
    done = run_command("audit", *TABLES, "--problem", "fvs", "--time-limit", 0, "--json")
    assert done.returncode == 3
    assert json.loads(done.stdout)["final"] is False


def test_an_unknown_kind_of_file_is_refused_before_the_search(tmp_path):
    done = run_command("audit", "missing.gml", "--out", tmp_path / "audit.pdf")
    assert done.returncode == 2
    assert "must end in .html, .json, .csv" in done.stderr


def test_row_numbers_beside_a_column_of_ids_are_doubted():
    report = fs.audit(fs.Instance.from_edges([(1, 2), (2, 3), (3, 4)], "vc"))
    mine = pd.DataFrame({"id": [1, 2, 3, 4], "age": [30, 40, 50, 60]})
    with pytest.warns(fs.InputWarning, match="on='id'"):
        report.to_frame(mine)
    with warnings.catch_warnings(action="error"):
        assert report.to_frame(mine.set_index("id"))["plain"].sum() == 2
