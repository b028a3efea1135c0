"""The types accept a right program, and catch a user's slips."""

import re
import subprocess
import sys
from pathlib import Path
from typing import Literal, get_args, get_origin

import fairsuite as fs
from fairsuite.running.keywords import SolverOptions
from fairsuite.running.registry import SOLVERS, options_of
from tests.support import ROOT

PROGRAM = Path(__file__).with_name("user_program.py")


def test_mypy_rejects_exactly_the_wrong_lines_of_a_users_program():
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", PROGRAM]
    report = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    found = re.findall(r"user_program\.py:(\d+): error: .*\[([a-z-]+)\]$", report.stdout, re.MULTILINE)
    lines = enumerate(PROGRAM.read_text(encoding="utf-8").splitlines(), 1)
    expected = [
        (str(number), line.partition("# error: ")[2]) for number, line in lines if "# error: " in line
    ]
    assert found == expected, report.stdout + report.stderr


def test_the_literal_types_have_the_names_that_work():
    assert set(get_args(fs.SolverName)) == set(SOLVERS)
    assert set(get_args(get_args(fs.ProblemName)[0])) == set(fs.Problem)
    declared = SolverOptions.__annotations__
    assert set(declared) == {option for solver in SOLVERS.values() for option in options_of(solver)}
    for option, kind in declared.items():
        if get_origin(kind) is Literal:
            choices = {value for solver in SOLVERS.values() for value in solver.choices.get(option, ())}
            assert set(get_args(kind)) == choices
