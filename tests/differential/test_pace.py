"""Solvers that speak the contests' formats."""

import json
import shlex
import sys

import pytest

import fairsuite as fs
from fairsuite.differential import Scope
from fairsuite.differential.solvers import pace
from fairsuite.differential.solvers.adapter import Conditions
from fairsuite.differential.solvers.command import Command
from tests.support import ROOT, run_command

SOLVER = [sys.executable, "-S", str(ROOT / "examples" / "pace_cover_solver.py")]


def triangle(problem):
    return fs.Instance.from_edges([("a", "b"), ("b", "c"), ("c", "a")], problem)


@pytest.mark.parametrize(
    ("problem", "header", "output"),
    [
        ("vc", "p td 3 3\n", "c a comment\r\ns vc 3 2\r\n1\r\n3\r\n\r\n"),
        ("fvs", "", "1\n3"),
        ("oct", "", "# a comment\n1\n3\n"),
        ("ds", "p ds 3 3\n", "c a comment\n2\n1\n3\n"),
    ],
)
def test_each_problem_has_its_contests_formats(problem, header, output):
    assert pace.input_text(triangle(problem)) == f"{header}1 2\n1 3\n2 3\n"
    answer = pace.read_output(output, triangle(problem), is_heuristic=False)
    assert (answer.status, answer.solution) == ("optimal", ("a", "c"))


def test_hitting_set_has_the_formats_of_pace_2025():
    instance = fs.Instance.from_sets([["a", "b", "c"], ["c"], ["b", "d"]])
    assert (pace.suffix(instance), pace.input_text(instance)) == (".hgr", "p hs 4 3\n1 2 3\n3\n2 4\n")
    assert pace.read_output("c a comment\n2\n3\n4\n", instance, is_heuristic=False).solution == ("c", "d")


@pytest.mark.parametrize("problem", ["hs", "ds"])
def test_a_solver_of_pace_2025_that_takes_everyone_is_caught(problem, tmp_path):
    takes_all = ["sh", "-c", "read p problem n m; echo $n; seq $n"]
    scope = Scope(problems=[problem])
    summary = fs.fuzz(external=takes_all, protocol="pace", scope=scope, max_findings=1, jobs=1, out=tmp_path)
    (finding,) = summary.findings
    assert (finding.kind, finding.instance.graph.n) == ("false-optimum", 2)
    saved = finding.path.with_suffix(pace.suffix(finding.instance))
    assert saved.read_text().startswith(f"p {problem} 2 1\n")


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("true", "unreadable"),
        ("echo 1; echo 2", "unreadable"),
        ("echo s vc 3 3; echo 1; echo 2", "unreadable"),
        ("echo s vc 3 2; echo 1 2", "unreadable"),
        ("echo s vc 3 2; echo 0; echo 1", "bad-witness"),
        ("echo s vc 3 2; echo 1; echo 1", "bad-witness"),
        ("echo s vc 3 3; seq 3", "false-optimum"),
        ("exit 1", "crash"),
    ],
)
def test_a_wrong_output_is_a_fault(text, kind):
    comparison = fs.crosscheck(triangle("vc"), "brute", external=["sh", "-c", text], protocol="pace")
    assert [fault.kind for fault in comparison.faults] == [kind]


def test_a_failing_command_has_not_answered_the_empty_set():
    assert Command.of("false", "pace").answer(triangle("fvs"), Conditions(60)).status == "crash"


def test_a_heuristic_claims_no_optimum_and_is_told_to_end():
    command = Command.of(["sh", "-c", "trap 'seq 3; exit 143' TERM; sleep 5 & wait"], "pace", heuristic=True)
    answer = command.answer(triangle("fvs"), Conditions(1))
    assert (answer.status, answer.size) == ("feasible", 3)


def test_the_input_is_a_file_if_the_command_has_a_place_for_one():
    command = ["sh", "-c", 'head -n 1 "$0" | cut -d " " -f 2', "{}"]
    assert fs.crosscheck(triangle("fvs"), "brute", external=command, protocol="pace")


def test_what_the_format_cannot_say_is_refused():
    with pytest.raises(fs.InputError, match="fairness rule"):
        fs.crosscheck(triangle("vc").with_rule(fs.Proportional()), external="cat", protocol="pace")
    with pytest.raises(fs.InputError, match="say which"):
        fs.fuzz(external="cat", protocol="pace")
    with pytest.raises(fs.InputError, match="only plain graphs"):
        fs.fuzz(external="cat", protocol="pace", scope=Scope(problems=["vc"], rules=["exact"]))


def test_a_subtle_fault_is_found_saved_in_the_contests_format_and_replayed(tmp_path):
    common = "--protocol", "pace", "--problem", "vc", "--jobs", 1, "--json"
    wrong = shlex.join([*SOLVER, "--fault", "fold-triangle"])
    done = run_command("fuzz", "--external", wrong, *common, "--max-findings", 1, "--out", tmp_path)
    finding = json.loads(done.stdout)["findings"][0]
    assert (done.returncode, finding["shrunk"]) == (1, True)
    saved = (tmp_path / f"{finding['name']}.gr").read_text().splitlines()
    assert [line.split() for line in saved[1:]] == finding["instance"]["edges"]
    assert run_command(*shlex.split(finding["replay"])[1:]).returncode == 1
    right = run_command(
        "fuzz", "--external", shlex.join(SOLVER), *common, "--cases", 30, "--max-vertices", 12
    )
    assert (right.returncode, json.loads(right.stdout)["compared"]) == (0, 30)


# A heuristic that takes everyone, but nobody where a vertex has six neighbors. It notes each start in a file.
SLOW_SOLVER = """
echo >> "$0"
awk 'NR == 1 { n = $3 } NR > 1 { if (++degree[$1] == 6 || ++degree[$2] == 6) wrong = 1 }
    END { print "s vc", n, wrong ? 0 : n; for (v = 1; v <= n && !wrong; v++) print v }'
"""


@pytest.mark.parametrize("seed", [0, 1])
def test_a_fault_on_seven_vertices_gets_there_in_few_starts_of_the_solver(seed, tmp_path):
    command = ["sh", "-c", SLOW_SOLVER, tmp_path / "starts"]
    scope = Scope(problems=["vc"], families=["power-law"], min_vertices=42, max_vertices=42)
    settings = {"protocol": "pace", "heuristic": True, "max_findings": 1, "jobs": 1, "seed": seed}
    (finding,) = fs.fuzz(external=command, scope=scope, **settings).findings
    assert (finding.instance.graph.n, finding.instance.graph.m, finding.shrunk) == (7, 6, True)
    assert len((tmp_path / "starts").read_text()) < 120
