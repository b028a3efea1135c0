"""Faults that campaigns found in fairsuite's solvers. To add one, copy its two files into stored/fixed."""

from pathlib import Path

from fairsuite.differential import replay


def test_every_fault_that_was_found_stays_fixed():
    comparisons = replay(Path(__file__).with_name("stored") / "fixed", case_time_limit=120)
    assert {name: comparison.summary() for name, comparison in comparisons.items() if not comparison} == {}
