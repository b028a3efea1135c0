import csv
import json
import re
from html.parser import HTMLParser
from pathlib import Path

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.auditing.render import drawing, layout
from fairsuite.auditing.render.files import audit_to_json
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
    assert header == ["vertex", "groups", "yours", "plain", "fair"]
    assert [row[0] for row in rows] == [*NASTY[:2], "'=1+1", "' @SUM(A1)", *NASTY[4:]]
    assert [row[0] for row in rows] == [row[1] for row in rows]
    assert [row[2:] for row in rows] == [["0", "1", "1"]] + [["1", "0", "1"]] * 6


def test_the_page_draws_each_solution():
    report = fs.audit(star(fs.Bounds(at_most={"hub": 0})), solver="brute")
    plain, fair = re.findall(r'<g class="in">(.*?)</g>', report._repr_html_())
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
    for name in ("a.html", "a.json", "a.csv"):
        report.write(tmp_path / name)
        assert not re.search(r"\bnan\b", (tmp_path / name).read_text(encoding="utf-8"))


def test_42_groups_all_look_different():
    graph = fs.Instance.from_networkx(nx.path_graph(42), "vc", color_by=str).graph
    picture = drawing.Drawing(graph, "key")
    assert len({picture.symbol(c) for c in range(42)}) == 42


def test_of_a_huge_graph_a_part_is_drawn_and_the_page_says_so(monkeypatch):
    monkeypatch.setattr(layout, "MOST_VERTICES", 20)
    report = fs.audit(fs.Instance.from_networkx(nx.cycle_graph(50), "vc"), solver="brute", time_limit=0)
    assert "Only a part of the graph is drawn: 10 vertices and 9 edges" in report._repr_html_()


def test_the_json_keeps_all_that_version_1_had():
    stored = json.loads((Path(__file__).parent / "audit-1.json").read_text())
    fresh = json.loads(
        json.dumps(audit_to_json(fs.audit(star(fs.Exact({"hub": 0, "leaf": 3})), solver="brute")))
    )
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
    assert "The smallest vertex cover has 13 of the 24 vertices." in done.stdout
    assert re.search(r"^nurse .* 5 to 7 ", done.stdout, re.MULTILINE)
    assert files[0].read_text(encoding="utf-8").startswith("<!DOCTYPE html>")
    assert json.loads(files[1].read_text())["final"]
    assert len(files[2].read_text().splitlines()) == 25


def test_the_command_audits_a_given_solution_and_keeps_names_off_the_terminal(tmp_path):
    fs.write_instance(nasty(), instance := tmp_path / "instance.json")
    (mine := tmp_path / "mine.json").write_text(json.dumps(NASTY[:2]))
    done = run_command("audit", instance, "--solution", mine, "--solver", "brute")
    assert "Yours has 2" in done.stdout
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
    assert "must end in .html, .json or .csv" in done.stderr
