"""Other people's answers are read, and only what was checked is said."""

import gzip
import json

import openpyxl
import pytest

import fairsuite as fs
from fairsuite.checking.certificate import verify_path
from fairsuite.model.costs import Costs
from tests.support import run_command

PATH = fs.Instance.from_edges([("ann", "bo b"), ("bo b", "c"), ("c", "v")], "vc")


def result(**fields):
    return json.dumps({"status": "feasible", "solution": ["bo b", "c"]} | fields)


@pytest.fixture
def check(tmp_path):
    def run(text, instance=PATH):
        (tmp_path / "answer").write_bytes(text.encode())
        return verify_path(instance, tmp_path / "answer")

    return run


@pytest.mark.parametrize(
    "text",
    [
        "bo b\nc\n",
        "\ufeff# a cover\r\n bo b \r\n\r\nv\r\n",
        "bo b, c",
        "c ann",
        '["bo b", "c"]',
        result(size=2, counts={"all": 2}, lower_bound=1),
        "c a comment\ns vc 4 2\n2\n3\n",
        "c a comment\ns SATISFIABLE\nv -1 2\nv 3 -4 5 -6 0\n",
        "v -1 2 3 -4 0\n",
        "o 2\ns OPTIMUM FOUND\nv -x1 x2 x3 -x4\n",
    ],
)
def test_each_kind_of_answer_is_valid_and_no_more(text, check):
    finding = check(text)
    assert (finding.status, finding.size) == ("feasible", 2)
    assert "not checked" in str(finding)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is not covered"),
        ("bo b\n", "'c' - 'v' is not covered"),
        ("bo b\nc\nc\n", "listed twice"),
        ("bo b\nc\nzed\x1b[2J\n", "'zed\\x1b[2J' is not a vertex"),
        ("s vc 4 1\n2\n3\n", "states the size 1"),
        (result(size=1), "states the size 1"),
        (result(counts={"all": 1}), "counts 1 of color 'all'"),
        (result(lower_bound=3), "lower bound 3"),
        (result(status="infeasible", solution=None), "gives no proof"),
        ("s UNSATISFIABLE\n", "gives no proof"),
        ("s UNKNOWN\n", "has no solution"),
    ],
)
def test_a_failed_check_says_why(text, message, check):
    finding = check(text)
    assert not finding
    assert message in str(finding)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"status": ', "not valid JSON"),
        ("s vc 5 1\n2\n", "line 1: this is for 5 vertices"),
        ("s vc 4 1\n0\n", "line 2: expected a vertex from 1 to 4"),
        ("s vc 4\n", "line 1: expected `s vc"),
        ("s SATISFIABLE\n", "no `v` lines"),
        ("s SATISFIABLE\nv 1 -1 0\n", "both true and false"),
        ("s SATISFIABLE\nv one\n", "line 2: 'one' is not a literal"),
    ],
)
def test_a_broken_file_is_bad_input(text, message, check):
    with pytest.raises(fs.InputError, match=message):
        check(text)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (
            {"cost": 3.5, "lower_bound": 3},
            "valid: a fair solution of 2 vertices at a cost of 3.5; whether it is cheapest",
        ),
        ({"cost": 3}, "invalid: the answer states the cost 3, but its vertices cost 3.5"),
        ({"cost": 3.5, "lower_bound": 3.75}, "invalid: the answer states the lower bound 3.75"),
    ],
)
def test_a_stated_cost_and_bound_must_fit(fields, message, check):
    instance = PATH.replace(costs=Costs.of([1, 1, 2.5, 1], PATH.graph.names))
    assert str(check(result(**fields), instance)).startswith(message)


def test_pace_numbers_are_names_where_the_names_are_one_to_n(check):
    assert check("s vc 3 1\n1\n", fs.Instance.from_edges([(3, 1), (1, 2)], "vc"))


def test_the_commands_exit_codes(tmp_path):
    fs.write_instance(PATH, tmp_path / "path.json")
    for text, code in [("bo b\nc\n", 0), ("c\n", 1), ("{", 2)]:
        assert run_command("verify", tmp_path / "path.json", "-", input=text).returncode == code


def test_the_set_that_is_missed_is_named(check):
    committee = fs.Instance.from_sets({"first aid": ["ann", "bo"], "driving": ["bo", "cy"]})
    assert str(check("ann\n", committee)) == "invalid: the set 'driving' has no member in the solution"
    assert check("1\n2\n", committee).size == 1


@pytest.mark.parametrize(
    ("problem", "fields", "message"),
    [
        (
            "ds",
            {"missed": 1, "reached": {"all": 3}},
            "valid: a fair solution of 1 vertex that misses 1 of the people",
        ),
        ("ds", {"missed": 0}, "invalid: the answer states that it misses 0, but it misses 1"),
        ("ds", {"missed": 1, "reached": {"all": 4}}, "invalid: the answer would reach 4"),
        ("ds", {"missed": 1, "lower_bound": 2}, "invalid: the answer states the lower bound 2"),
        ("oct", {"sides": [["ann", "v"], ["bo b"]]}, "valid: "),
        ("oct", {"sides": [["ann", "bo b"], ["v"]]}, "invalid: the answer has both ends of the edge"),
        ("oct", {"sides": [["ann"], ["v"]]}, "invalid: the answer has sides that do not hold"),
    ],
)
def test_what_a_result_says_of_reach_and_sides_is_checked(problem, fields, message, check):
    instance = PATH.replace(problem=problem)
    instance = instance.choosing(1) if problem == "ds" else instance
    assert str(check(result(solution=["c"], **fields), instance)).startswith(message)


@pytest.mark.parametrize(
    ("text", "limits", "cause"),
    [
        (b"c\n" * 1_000_000, {"memory_limit": 50}, "memory limit of 50 MB"),
        (b"[" + b"()," * 100_000 + b"]", {"memory_limit": 50}, "memory limit of 50 MB"),
        (b"c\n" * 10_000_000, {"time_limit": 0.5}, "time limit of 0.5 s"),
    ],
    ids=["lines", "literal", "time"],
)
def test_a_small_answer_cannot_pass_the_limits(tmp_path, text, limits, cause):
    (tmp_path / "answer.gz").write_bytes(gzip.compress(text, 1))
    with pytest.raises(fs.InputError, match=cause):
        verify_path(PATH, tmp_path / "answer.gz", **limits)


def test_a_sheet_of_far_cells_cannot_pass_the_limits(tmp_path):
    book = openpyxl.Workbook()
    for row in range(1, 30):
        book.active.cell(row, 16_000, "c")
    book.save(tmp_path / "answer.xlsx")
    with pytest.raises(fs.InputError, match="memory limit of 10 MB"):
        verify_path(PATH, tmp_path / "answer.xlsx", memory_limit=10)


def test_a_list_of_the_vertices_takes_none_of_the_memory(tmp_path):
    (tmp_path / "answer").write_text(json.dumps(["bo b", "c"]))
    assert verify_path(PATH, tmp_path / "answer", memory_limit=0)
