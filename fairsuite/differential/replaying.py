"""`replay`: saved findings as a regression run."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from fairsuite.differential import findings, roster
from fairsuite.differential.cases import Case
from fairsuite.differential.comparing import seconds
from fairsuite.differential.contenders import Contender, Terms
from fairsuite.differential.generators import Scope
from fairsuite.differential.judging import Comparison
from fairsuite.differential.lab import Lab
from fairsuite.differential.ledger import STATE_FILE
from fairsuite.differential.plan import CASE_SECONDS, Plan
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.reading import read_instance
from fairsuite.model.errors import InputError, brief


def replay(
    path: PathLike,
    solver: roster.Solvers | None = None,
    *,
    external: roster.External | None = None,
    case_time_limit: float | None = None,
) -> dict[str, Comparison]:
    """Run a finding, or all in a folder, again. The regression run passes if each comparison does.

    `solver` or `external` takes the place of the solver that was at fault. A command or function is only
    ever run if it is given here, never because a record names it. An instance file without a record is
    cross-checked.
    """
    subjects = roster.contenders(solver, external)
    cases = {file.stem: _case(file, subjects) for file in _instance_files(Path(path))}
    if case_time_limit is not None:
        limit = seconds(case_time_limit, "the case time limit")
        cases = {name: replace(case, terms=Terms(limit, case.terms.seed)) for name, case in cases.items()}
    with Lab() as lab:
        return {name: case.examine(lab) for name, case in cases.items()}


def _instance_files(path: Path) -> list[Path]:
    files = [file for file in path.glob("*.json") if file.name != STATE_FILE] if path.is_dir() else [path]
    if not files:
        raise InputError(f"there are no findings in {path}")
    return sorted({file.parent / file.name.replace(findings.RECORD_SUFFIX, ".json") for file in files})


def _case(file: Path, subjects: Sequence[Contender]) -> Case:
    def recall(entry: Mapping[str, Any]) -> Contender:
        if not entry["yours"]:
            return roster.named(entry["solver"], entry["options"])
        if not subjects:
            raise InputError(
                f"this was found in {brief(entry['solver'])}; give it with --external or --function"
            )
        return subjects[0]

    if findings.record_path(file).exists():
        case = findings.load(findings.record_path(file), recall).case
    else:
        case = Case(read_instance(file), (), Terms(CASE_SECONDS))
    first, others = tuple(subjects or case.contenders[:1]), case.contenders[1:]
    others += tuple(Plan(0, Scope(), first, (), CASE_SECONDS).checkers(case.instance))
    names = {each.name for each in first}
    by_name = {each.name: each for each in reversed(others) if each.name not in names}
    return replace(case, contenders=(*first, *reversed(by_name.values())), under_test=len(first))
