"""`replay`: saved findings as a regression run."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from fairsuite.differential import lookup
from fairsuite.differential.campaign import findings
from fairsuite.differential.campaign.cases import Case
from fairsuite.differential.campaign.plan import CASE_SECONDS
from fairsuite.differential.campaign.selection import able_solvers, default_reference
from fairsuite.differential.campaign.state import STATE_FILE
from fairsuite.differential.judging import Comparison
from fairsuite.differential.solvers.adapter import EXTERNAL, Adapter, Conditions
from fairsuite.differential.solvers.harness import Harness
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.reading import read_instance
from fairsuite.model.errors import InputError, brief, suggests_keywords
from fairsuite.model.numbers import seconds


@suggests_keywords
def replay(
    path: PathLike,
    solver: lookup.Solvers | None = None,
    *,
    external: lookup.External | None = None,
    protocol: lookup.ProtocolName = "json",
    heuristic: bool = False,
    case_time_limit: float | None = None,
) -> dict[str, Comparison[str]]:
    """Run a finding, or all in a folder, again. The regression run passes if each comparison does.

    `solver` or `external` takes the place of the solver that was at fault. A command or function is only
    ever run if it is given here, never because a record names it. An instance file without a record is
    cross-checked.
    """
    subjects = lookup.adapters(solver, external, protocol, heuristic)
    cases = {file.stem: _case(file, subjects) for file in _instance_files(Path(path))}
    if case_time_limit is not None:
        limit = seconds(case_time_limit, "the case time limit")
        for name, case in cases.items():
            cases[name] = replace(case, conditions=replace(case.conditions, seconds=limit))
    with Harness() as harness:
        return {name: case.examine(harness) for name, case in cases.items()}


def _instance_files(path: Path) -> list[Path]:
    files = [file for file in path.glob("*.json") if file.name != STATE_FILE] if path.is_dir() else [path]
    if not files:
        raise InputError(f"there are no findings in {path}")
    return sorted({file.parent / file.name.replace(findings.RECORD_SUFFIX, ".json") for file in files})


def _case(file: Path, subjects: list[Adapter]) -> Case:
    def recall(entry: Mapping[str, Any]) -> Adapter:
        if not entry["yours"]:
            return lookup.named(entry["solver"], entry["options"])
        if not subjects:
            raise InputError(
                f"this was found in {brief(entry['solver'])}; give it with --external or --function"
            )
        return subjects[0]

    if findings.record_path(file).exists():
        case = findings.load(findings.record_path(file), recall).case
    else:
        case = Case(read_instance(file), (), Conditions(CASE_SECONDS))
    first = tuple(subjects or case.solvers[:1])
    others: list[Adapter]
    if case.conditions.is_timed:
        if any(each.process == EXTERNAL for each in first):
            raise InputError(f"{file} is a case under a time limit, which only fairsuite's solvers are told")
        others = []
    elif first:
        others = [*case.solvers[1:], *default_reference(case.instance, first)]
    else:
        others = [*able_solvers(case.instance)]
    names = {each.name for each in first}
    by_name = {each.name: each for each in reversed(others) if each.name not in names}
    return replace(case, solvers=(*first, *reversed(by_name.values())), under_test=len(first))
