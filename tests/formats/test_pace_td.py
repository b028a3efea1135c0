import csv

import pytest

import fairsuite as fs
from fairsuite.decomposition import DecompositionError, decompose
from fairsuite.formats.pace_td import read_decomposition, write_decomposition
from tests.support import DATA, needs_data, run_command

PACE = DATA / "pace-td"
# The official validator refuses these, for a blank line.
FORGIVEN = {"invalid/empty-line-in-gr.gr", "invalid/empty-line-in-td.gr"}

PATH_TD = "c a path\ns td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n"


def read(tmp_path, text, edges):
    (tmp_path / "x.td").write_text(text)
    graph = fs.Instance.from_edges(edges, "vc").graph
    return [{graph.names[v] for v in bag} for bag in read_decomposition(tmp_path / "x.td", graph).bags]


def test_vertices_named_one_to_n_keep_their_numbers_in_any_order(tmp_path):
    assert read(tmp_path, PATH_TD, ["23", "12"]) == [{"1", "2"}, {"2", "3"}]
    assert read(tmp_path, PATH_TD, [(2, 3), (1, 2)]) == [{1, 2}, {2, 3}]


def test_other_vertices_are_numbered_in_the_order_of_the_input(tmp_path):
    assert read(tmp_path, PATH_TD, ["zy", "yx"]) == [{"z", "y"}, {"y", "x"}]
    assert read(tmp_path, PATH_TD, ["01", "12"]) == [{"0", "1"}, {"1", "2"}]
    with pytest.raises(DecompositionError, match=r"edge condition: in .*x\.td, .*fairsuite export"):
        read(tmp_path, PATH_TD, ["yz", "yx"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("b 1 1 2 3\n", "line 1: expected 's td"),
        ("s td 1 3 4\n", "for 4 vertices, but the graph has 3"),
        ("s td 1000000000 3 3\nb 1 1 2 3\n", "promises 1,000,000,000 bags"),
        (f"s td {'9' * 5000} 3 3\n", "limit"),
        ("s td 1 2 3\nb 1 1 2 3\n", "largest bag 2 vertices, but it has 3"),
        ("s td 1 3 3\nb 1 1 2 4\n", "line 2: '4' is not a vertex"),
        ("s td 1 3 3\nb 2 1 2 3\n", "line 2: '2' is not a bag"),
        ("s td 2 3 3\nb 1 1 2 3\nb 1 1\n", "line 3: bag 1 appears twice"),
        ("s td 2 3 3\nb 1 1 2 3\n1 2\nb 2\n", "line 4: bag 2 comes after an edge"),
        ("s td 1 3 3\nb 1 1 2 3\n1\n", "line 3: expected"),
    ],
    ids=range(11),
)
def test_a_bad_file_is_refused_with_the_cause_and_the_place(tmp_path, text, message):
    with pytest.raises(fs.InputError, match=message):
        read(tmp_path, text, ["12", "23"])


@pytest.mark.parametrize("edges", [[], ["ab", "bc", "ca", "cd"], ["31", "14", "42"]])
def test_what_is_written_reads_back(tmp_path, edges):
    graph = fs.Instance.from_edges(edges, "vc").graph
    found = decompose(graph)
    write_decomposition(found, graph, tmp_path / "x.td")
    again = read_decomposition(tmp_path / "x.td", graph)
    assert ([*map(set, again.bags)], again.edges) == ([*map(set, found.bags)], found.edges)


def test_the_command_solves_on_the_given_decomposition(tmp_path):
    (tmp_path / "x.gr").write_text("p tw 3 2\n1 2\n2 3\n")
    (tmp_path / "x.td").write_text("s td 1 3 3\nb 1 1 2 3\n")
    line = "solve x.gr --problem vc --solver treewidth --td x.td --json"
    done = run_command(*line.split(), cwd=tmp_path)
    assert '"solution": ["2"]' in done.stdout
    assert '"width": 2' in done.stdout


@needs_data
def test_the_published_decompositions_validate():
    paths = sorted(PACE.glob("*.td"))
    assert paths
    for path in paths:
        assert (
            read_decomposition(path, fs.read_instance(path.with_suffix(".gr"), problem="vc").graph).width > 0
        )


@needs_data
def test_the_official_validators_cases_get_its_verdicts():
    folder, differences = PACE / "td-validate", set()
    for case in csv.DictReader((folder / "expected.csv").read_text().splitlines()):
        try:
            graph = fs.read_instance(folder / case["gr"], problem="vc").graph
            if case["td"]:
                read_decomposition(folder / case["td"], graph)
            valid = True
        except fs.InputError:
            valid = False
        if valid != (case["verdict"] == "valid"):
            differences.add(case["gr"])
    assert differences == FORGIVEN
