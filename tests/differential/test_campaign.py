import json
import shlex
import signal
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

import fairsuite as fs
from fairsuite.differential import replay
from fairsuite.running.registry import SOLVERS
from tests.differential import helpers
from tests.differential.helpers import BOUNDED_VC, EXACT_VC, SMALL, denies_three_edges, honest
from tests.support import ROOT, run_command

STORED = Path(__file__).with_name("stored")
QUICK = ("--solver", "brute", "--reference", "treewidth", "--family", "random", "--max-vertices", 6)


def test_a_short_campaign_over_all_solvers_finds_nothing():
    summary = fs.fuzz(cases=400, seed=1, jobs=2)
    assert [finding.to_json() for finding in summary.findings] == []
    assert summary
    assert summary.compared >= 0.96 * summary.cases
    assert 0.3 < summary.yes_share < 0.7
    assert set(summary.coverage) >= {*SOLVERS, "checker"}
    # So few cases go to ilp that it may get no option, and steering makes that depend on the clock.
    coverage = {**summary.coverage, "ilp": fs.fuzz("ilp", cases=20, scope=BOUNDED_VC).coverage["ilp"]}
    assert all(coverage[name]["options"] for name, solver in SOLVERS.items() if solver.choices)
    assert len(summary.counts["relations"]) >= 5
    assert summary.counts["families"]["steered"]


def many_faults(instance):
    """A different fault for each number of edges."""
    right, everyone = honest(instance), instance.graph.names
    if instance.graph.m == 2:
        raise IndexError
    return {
        3: "gibberish",
        4: {"status": "infeasible"},
        5: {"status": "feasible", "solution": []},
        6: {"status": "unknown", "lower_bound": len(everyone)},
        7: {"status": "optimal", "solution": everyone},
    }.get(instance.graph.m, right)


def test_no_fault_stops_the_campaign_and_shrinking_keeps_each_kind():
    summary = fs.fuzz(many_faults, scope=BOUNDED_VC, cases=120, jobs=1)
    assert summary.cases == 120
    assert {(finding.kind, finding.instance.graph.m) for finding in summary.findings} >= {
        ("crash", 2),
        ("unreadable", 3),
        ("wrong-status", 4),
        ("bad-witness", 5),
        ("false-bound", 6),
        ("false-optimum", 7),
    }
    assert len(summary.findings) == 6
    assert all(finding.shrunk and finding.instance.graph.n <= 7 for finding in summary.findings)


def test_a_hang_is_a_finding():
    def sleeper(instance):
        time.sleep(600)

    summary = fs.fuzz(sleeper, scope=EXACT_VC, cases=1, case_time_limit=0.2, jobs=1)
    assert [(finding.kind, finding.instance.graph.n) for finding in summary.findings] == [("hang", 0)]


def test_a_solver_that_never_answers_does_not_pass():
    summary = fs.fuzz(lambda instance: {"status": "unknown"}, scope=SMALL, cases=10, jobs=1)
    assert not summary
    assert summary.summary() == "nothing could be compared in 10 cases"


def test_a_campaign_that_compared_little_does_not_pass():
    def only_small(instance):
        return honest(instance) if instance.graph.n < 4 else {"status": "unknown"}

    summary = fs.fuzz(only_small, scope=SMALL, cases=60, jobs=1)
    assert not summary
    assert summary.summary() == f"0 findings in 60 cases, but only {summary.compared} could be compared"
    assert max(map(int, summary.reached["vertices"])) == 3
    beside_another = fs.fuzz([only_small, "sat"], scope=SMALL, cases=60, jobs=1)
    assert (beside_another.compared, beside_another.passed) == (60, False)
    assert "only_small answered only" in beside_another.summary()


def test_a_slow_solver_gets_smaller_cases_unless_the_user_chose_the_size():
    def slow(instance):
        time.sleep(600 * (instance.graph.n > 16))
        return {"status": "feasible", "solution": instance.graph.names}

    scope = helpers.Scope(problems=["vc"], rules=["plain"], families=["stars"])
    summary = fs.fuzz(slow, scope=scope, cases=30, case_time_limit=0.5, jobs=1)
    assert (summary.findings, summary.cases) == ((), 30)
    assert summary.most_vertices == max(16, *map(int, summary.reached["vertices"])) == 16
    scope = replace(scope, min_vertices=17, max_vertices=17)
    (finding,) = fs.fuzz(slow, scope=scope, cases=1, case_time_limit=0.3, shrink=False, jobs=1).findings
    assert (finding.kind, finding.shrunk) == ("hang", False)


def counts_people(instance):
    return {"status": "optimal", "solution": honest(instance.replace(costs=None)).solution}


def test_a_finding_with_costs_is_stored_exactly_and_as_version_2(tmp_path):
    scope = replace(SMALL, problems=["oct"], rules=["plain"], costs=True)
    (finding,) = fs.fuzz(counts_people, scope=scope, cases=60, jobs=1, out=tmp_path).findings
    assert (finding.kind, finding.instance.graph.n) == ("false-optimum", 3)
    assert fs.read_instance(finding.path) == finding.instance
    assert json.loads(finding.path.with_suffix(".record.json").read_text())["format"] == "fairsuite-finding/2"
    assert (
        fs.fuzz(counts_people, scope=scope, cases=60, out=tmp_path).findings[0].to_json() == finding.to_json()
    )
    assert all(replay(tmp_path, honest).values())


def test_results_display_in_a_notebook_with_a_solvers_words_as_text():
    def rude(instance):
        raise ValueError("<script>")

    summary = fs.fuzz(rude, scope=SMALL, cases=2, jobs=1)
    comparison = fs.crosscheck(summary.findings[0].instance, [rude, "brute"])
    for page in (summary._repr_html_(), comparison._repr_html_()):
        assert "&lt;script&gt;" in page
        assert "<script>" not in page
        assert "<td>brute</td>" in page


def test_findings_are_saved_once_and_replay_as_a_regression_run(tmp_path):
    (finding,) = fs.fuzz(denies_three_edges, scope=EXACT_VC, cases=40, jobs=1, out=tmp_path).findings
    assert finding.count > 1
    assert fs.read_instance(finding.path) == finding.instance
    record = json.loads(finding.path.with_suffix(".record.json").read_text())
    assert [said["status"] for said in record["answers"]][:2] == ["infeasible", "feasible"]
    assert len([*tmp_path.iterdir()]) == 3
    assert run_command(*shlex.split(record["replay"])[1:], cwd=ROOT).returncode == 1
    assert all(replay(tmp_path, honest).values())
    with pytest.raises(fs.InputError, match="--function"):
        replay(tmp_path)
    again = fs.fuzz(denies_three_edges, scope=EXACT_VC, cases=40, out=tmp_path)
    assert (again.resumed, again.findings[0].to_json()) == (40, finding.to_json())
    with pytest.raises(fs.InputError, match="has seed 0, not 1"):
        fs.fuzz(denies_three_edges, scope=EXACT_VC, seed=1, out=tmp_path)


def test_an_external_solver_is_tested_within_what_it_supports(tmp_path):
    solver = [sys.executable, "-S", str(ROOT / "examples" / "cover_solver.py")]
    scope = ("--problem", "vc", "--rule", "exact", "--family", "stars", "--max-vertices", 6, "--jobs", 1)
    wrong, right = shlex.join([*solver, "--minimal", "{}"]), shlex.join([*solver, "{}"])
    done = run_command("fuzz", "--external", wrong, *scope, "--max-findings", 1, "--out", tmp_path, "--json")
    (finding,) = json.loads(done.stdout)["findings"]
    assert (done.returncode, finding["kind"], len(finding["instance"]["vertices"])) == (1, "wrong-status", 1)
    assert run_command(*shlex.split(finding["replay"])[1:]).returncode == 1
    assert run_command("fuzz", "--replay", tmp_path, "--external", right).returncode == 0


def test_a_killed_campaign_resumes_to_the_same_totals_on_any_number_of_workers(tmp_path):
    with helpers.background(
        "fairsuite", "fuzz", *QUICK, "--cases", 10**9, "--jobs", 1, "--out", tmp_path
    ) as run:
        helpers.wait_until(lambda: helpers.saved_cases(tmp_path))
        assert "another campaign" in run_command("fuzz", *QUICK, "--out", tmp_path).stderr
        children = helpers.descendants(run)
    helpers.wait_until(lambda: all(map(helpers.is_gone, children)))
    cases = json.loads((tmp_path / "campaign.json").read_text())["done"][-1][1] + 300
    resumed = json.loads(run_command("fuzz", *QUICK, "--cases", cases, "--out", tmp_path, "--json").stdout)
    whole = json.loads(run_command("fuzz", *QUICK, "--cases", cases, "--jobs", 2, "--json").stdout)
    assert 0 < resumed["resumed"] < resumed["cases"] == cases
    assert helpers.counters(resumed) == helpers.counters(whole)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_gives_the_summary_and_leaves_no_process(stop):
    arguments = "--external", "sh -c 'sleep 600' {}", "--case-time-limit", 600, "--jobs", 1, "--json"
    with helpers.background("fairsuite", "fuzz", *arguments) as run:
        helpers.wait_until(lambda: any(child.name() == "sleep" for child in helpers.descendants(run)))
        children = helpers.descendants(run)
        run.send_signal(stop)
        summary = json.loads(run.communicate(timeout=120)[0])
    assert (run.returncode, summary["stopped"]) == (3, "interrupt")
    helpers.wait_until(lambda: all(map(helpers.is_gone, children)))


def test_the_time_limit_ends_a_campaign_whose_solver_hangs():
    summary = fs.fuzz(external="sh -c 'sleep 600' {}", cases=5, time_limit=0.5, case_time_limit=600, jobs=1)
    assert (summary.stopped, summary.passed) == ("time limit", False)


def test_a_stored_campaign_of_the_first_format_resumes_and_replays(tmp_path):
    for file in (STORED / "campaign-1").iterdir():
        (tmp_path / file.name).write_bytes(file.read_bytes())
    summary = fs.fuzz("planted:paper-kernel-reserve", cases=0, out=tmp_path)
    assert (summary.cases, [finding.kind for finding in summary.findings]) == (40, ["wrong-status"])
    assert [fault.kind for each in replay(tmp_path).values() for fault in each.faults] == ["wrong-status"]
    assert all(replay(tmp_path, "kernel").values())


@pytest.mark.parametrize("damage", [lambda text: text[:40], lambda text: text.replace('"seed"', '"weed"')])
@pytest.mark.parametrize("pattern", ["campaign.json", "*.record.json"])
def test_a_damaged_file_is_named_and_left_as_it_is(tmp_path, pattern, damage):
    for file in (STORED / "campaign-1").iterdir():
        (tmp_path / file.name).write_text((damage if file.match(pattern) else str)(file.read_text()))
    (damaged,) = tmp_path.glob(pattern)
    before = damaged.read_text()
    with pytest.raises(fs.InputError, match=damaged.name):
        fs.fuzz("planted:paper-kernel-reserve", out=tmp_path)
    assert damaged.read_text() == before


@pytest.mark.parametrize(
    "arguments",
    [
        {"solver": "gurobi"},
        {"solver": "planted:nothing"},
        {"references": ["gurobi"]},
        {"solver": "sat", "options": {"encoding": "roman"}},
        {"options": {"encoding": "totalizer"}},
        {"solver": "kernel", "scope": helpers.Scope(problems=["fvs"])},
        {"scope": "vc"},
        {"cases": -1},
        {"jobs": 0},
        {"jobs": 2, "scheduler": "tcp://127.0.0.1:1"},
        {"time_limit": float("nan")},
        {"case_time_limit": 0},
        {"max_findings": 0},
        {"out": __file__},
        {"protocol": "pace"},
        {"external": "cat {}", "protocol": "xml"},
        {"external": "cat {}", "heuristic": True},
    ],
)
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(fs.InputError):
        fs.fuzz(**arguments)
