import pytest
from click.testing import CliRunner

import fairsuite as fs
from fairsuite.cli.commands import cli
from fairsuite.formats.kernel_trace import read_trace

STAR = fs.Instance.from_edges([("hub", leaf) for leaf in "abcde"], "vc", fs.Exact({"all": 2}))


@pytest.fixture(autouse=True)
def _star(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fs.write_instance(STAR, "star.json")


def run(line):
    return CliRunner().invoke(cli, line.split())


def test_a_kernel_is_written_solved_and_lifted():
    done = run("kernelize star.json --out kernel.json --trace trace.json")
    assert done.exit_code == 0
    assert "1 of 6 vertices" in done.output
    assert "large neighborhood" in done.output
    assert read_trace("trace.json") == fs.kernelize(STAR).trace
    fs.write_result(fs.solve(fs.read_instance("kernel.json"), "brute"), "small.json")
    assert run("kernelize star.json --lift small.json --out full.json").exit_code == 0
    assert fs.verify(STAR, fs.read_result("full.json").solution)


def test_the_table_of_groups_is_not_written_over(tmp_path):
    (tmp_path / "ties.csv").write_text("source,target\nann,bo\n")
    (tmp_path / "people.txt").write_text(people := "name,team\nann,x\nbo,y\n")
    done = run("kernelize ties.csv --colors people.txt --color-by team --max-size 1 --out people.txt")
    assert "the input was read from it" in f"{done.output}{done.exception}"
    assert (tmp_path / "people.txt").read_text() == people


def test_a_wrong_solution_is_not_lifted(tmp_path):
    (tmp_path / "wrong.txt").write_text("b\n")
    done = run("kernelize star.json --lift wrong.txt --out full.json")
    assert (done.exit_code, "not a solution of the kernel" in done.output) == (1, True)
    (tmp_path / "none.json").write_text('{"status": "unknown", "solution": null}')
    assert run("kernelize star.json --lift none.json --out full.json").exit_code == 2
    assert not (tmp_path / "full.json").exists()


def test_a_no_is_written_as_a_no_instance():
    fs.write_instance(STAR.with_rule(fs.Exact({"all": 0})), "no.json")
    done = run("kernelize no.json --out kernel.json")
    assert (done.exit_code, "infeasible" in done.output) == (0, True)
    assert fs.solve(fs.read_instance("kernel.json"), "brute").status == "infeasible"


@pytest.mark.parametrize(
    "options",
    [
        "--out missing/kernel.json",
        "--out k.json --trace k.json",
        "--out star.json",
        "--out k.json --trace star.json",
    ],
)
def test_a_bad_target_is_refused_and_nothing_is_lost(options, tmp_path):
    assert run(f"kernelize star.json {options}").exit_code == 2
    assert [path.name for path in tmp_path.iterdir()] == ["star.json"]
    assert fs.read_instance("star.json").graph.n == 6
