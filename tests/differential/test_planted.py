"""A few planted faults are hunted here; benchmarks/planted_faults.py hunts them all."""

import subprocess
import sys
from dataclasses import replace

import pytest

import fairsuite as fs
from fairsuite.differential import Scope
from fairsuite.differential.planted.catalog import MUTATIONS, PLANTED, PREFIX, Planted
from fairsuite.differential.planted.mutation import Mutation
from fairsuite.differential.planted.roundings import ROUNDING_MUTANTS
from fairsuite.fpt.vc import kernel_rules
from tests.differential.helpers import EVERYTHING
from tests.support import ROOT

PACKAGE = ROOT / "fairsuite"


@pytest.mark.parametrize("name", MUTATIONS)
def test_each_fault_still_has_its_place_in_the_real_source(name):
    mutation = PLANTED[PREFIX + name]
    assert mutation.code() != replace(mutation, wrong=mutation.right).code()


@pytest.mark.parametrize(
    "name",
    [
        "paper-kernel-size-test",
        "paper-relaxed-no-size",
        "paper-relaxed-sum",
        "sat-narrow-range",
        "dp-forget-overwrites",
        "dp-rank-discards-all",
    ],
)
def test_a_planted_fault_is_found_and_shrunk(name):
    summary = fs.fuzz(PREFIX + name, max_findings=1, jobs=1)
    assert {finding.solver for finding in summary.findings} == {PREFIX + name}
    assert all(finding.shrunk and finding.instance.graph.n <= 8 for finding in summary.findings)


@pytest.mark.parametrize("name", [name for name in ROUNDING_MUTANTS if name.startswith("quota")])
def test_an_off_by_one_in_each_rounding_is_found(name):
    scope = Scope(rules=["bounds" if "percent" in name else "proportional"], shares=True, max_vertices=10)
    summary = fs.fuzz(PREFIX + name, scope=scope, max_findings=1, jobs=1, shrink=False)
    assert {finding.solver for finding in summary.findings} == {PREFIX + name}


def test_presolve_works_from_source_so_that_a_finding_there_is_due_to_the_planted_fault():
    """If this fails on a C method, give the method a twin in planted/mutation.py."""
    harmless = Mutation("auto", "engine/presolve/reducer.py", "# cython:", "#")
    scope = replace(EVERYTHING, max_vertices=10)
    summary = fs.fuzz(
        Planted("planted:harmless", fault=harmless), scope=scope, cases=150, jobs=1, shrink=False
    )
    assert [finding.message for finding in summary.findings] == []
    assert summary.coverage["planted:harmless"]["counters"]["domination_uses"]


def test_a_fault_that_has_lost_its_place_says_where_to_look():
    fault = Mutation("sat", "model/quota.py", "if nearest <= ratio:", "if True:")
    with pytest.raises(fs.SolverError, match=r"not 0 times.*if near <= ratio:"):
        fault.install()


def test_a_fault_reaches_a_function_that_was_imported_before():
    script = """
import fairsuite as fs
from fairsuite.checking.witness import verify
from fairsuite.differential.planted.catalog import MUTATIONS
instance = fs.Instance.from_edges([], "vc", colors={"a": "x"}, required=["a"])
assert not verify(instance, [])
MUTATIONS["checker-last-required"].install()
assert verify(instance, [])
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_planting_changes_nothing_but_the_fault():
    script = """
from fairsuite.differential.planted.mutants import MUTANTS
MUTANTS["kernel-large-at-equality"].install()
from fairsuite.fpt.vc import kernel_rules
assert kernel_rules.is_large(2, 2) and kernel_rules.__file__.endswith("kernel_rules.py")
"""
    subprocess.run([sys.executable, "-c", script], check=True)
    assert not kernel_rules.is_large(2, 2)


def test_a_fault_wins_over_the_compiled_module_of_its_name():
    compiled = next(
        path for path in sorted(PACKAGE.rglob("*.py")) if path.read_text().startswith("# cython:")
    )
    script = f"""
from importlib import import_module
from fairsuite.differential.planted.mutation import Mutation
import sys
fault = Mutation("auto", {compiled.relative_to(PACKAGE).as_posix()!r}, "# cython:", "PLANTED = True #")
sys.modules.pop(fault.module_name, None)
fault.install()
assert import_module(fault.module_name).PLANTED
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_example_rediscovers_the_error_in_the_kernel():
    script = ROOT / "examples" / "rediscover_kernel_error.py"
    output = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True).stdout
    assert "it says infeasible" in output
    assert "The corrected kernel says: feasible" in output


def test_solve_knows_no_planted_fault():
    with pytest.raises(fs.InputError, match="unknown solver"):
        fs.solve(fs.Instance.from_edges([], "vc"), next(iter(PLANTED)))
