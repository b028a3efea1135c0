"""Findings and their files: the instance, NAME.record.json, and for a contest's solver its own input."""

import json
import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fairsuite.differential import tables
from fairsuite.differential.answers import Answer, Kind
from fairsuite.differential.campaign.cases import Case, Hint
from fairsuite.differential.campaign.failures import Failure
from fairsuite.differential.judging import format_version
from fairsuite.differential.shrinking.search import ShrinkState
from fairsuite.differential.solvers import pace
from fairsuite.differential.solvers.adapter import EXTERNAL, Adapter, Conditions
from fairsuite.differential.solvers.built_in import TRUTH_TABLE
from fairsuite.differential.solvers.command import speaks_pace
from fairsuite.formats.io.atomic import write_text
from fairsuite.formats.stored.documents import check_format, read_json
from fairsuite.formats.stored.instance_json import instance_from_json, instance_to_json, write_instance
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import exact_ratio

RECORD_SUFFIX = ".record.json"

# An instance with more vertices is described and not printed.
_MOST_SHOWN = 200

# From a record's entry for a solver to that solver.
Recall = Callable[[Mapping[str, Any]], Adapter]


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A fault, with the smallest instance found for it and who said what there.

    `index` is the campaign's case that it came from, and `count` the number of times that it was seen.
    `path` and `replay` are the instance file and the command that runs it again, if it was saved.
    `contest_input` is what a solver in a contest's format was given.
    """

    name: str
    kind: Kind
    solver: str
    options: Mapping[str, Any]
    message: str
    instance: Instance[str]
    answers: tuple[Answer[str], ...]
    index: int
    count: int
    shrunk: bool
    path: Path | None
    replay: str | None
    contest_input: str | None = field(default=None, repr=False)

    @classmethod
    def of(cls, suspect: Failure, count: int, folder: Path | None) -> "Finding":
        """The finding for a campaign's failure, with its files in `folder`."""
        at_fault = suspect.case.solvers[0]
        path = None if folder is None else folder / f"{suspect.name}.json"
        return cls(
            name=suspect.name,
            kind=suspect.kind,
            solver=at_fault.name,
            options=at_fault.options,
            message=suspect.message,
            instance=suspect.case.instance,
            answers=suspect.answers,
            index=suspect.index,
            count=count,
            shrunk=suspect.shrinking.done,
            path=path,
            replay=None if path is None else _replay_command(suspect.case, path),
            contest_input=pace.input_text(suspect.case.instance) if speaks_pace(at_fault) else None,
        )

    def _repr_html_(self) -> str:
        headline, *details = finding_lines(self)
        return tables.html(headline, lines=details)

    def to_json(self) -> dict[str, Any]:
        """The finding as it stands in a campaign's JSON summary."""
        return {
            "name": self.name,
            "kind": str(self.kind),
            "solver": self.solver,
            "options": dict(self.options),
            "message": self.message,
            "index": self.index,
            "shrunk": self.shrunk,
            "replay": self.replay,
            "answers": [answer.to_json() for answer in self.answers],
            "instance": instance_to_json(self.instance),
        }


def finding_lines(finding: Finding) -> list[str]:
    """A headline, and then the details."""
    graph = finding.instance.graph
    who = " ".join([finding.solver, *(f"{key}={value}" for key, value in finding.options.items())])
    m = graph.m + len(graph.loops) + len(graph.sets or ())
    size = f"n = {graph.n}, m = {m}{'' if finding.shrunk else ', not fully shrunk'}"
    if graph.n > _MOST_SHOWN:
        shown = f"{finding.instance.problem} with {len(graph.colors):,} colors; --out saves the instance"
    else:
        shown = finding.contest_input or json.dumps(finding.to_json()["instance"])
    return [
        f"{finding.kind} in {who} ({size}; seen {finding.count:,}×)",
        finding.message,
        " | ".join(shown.splitlines()),
        *([] if finding.replay is None else [f"replay: {finding.replay}"]),
    ]


def _replay_command(case: Case, path: Path) -> str:
    arguments = case.solvers[0].arguments()
    if arguments is None:
        return f"fairsuite.differential.replay({str(path)!r}, the_function)"
    return shlex.join(["fairsuite", "fuzz", "--replay", str(path), *arguments])


def record_path(instance_path: Path) -> Path:
    return instance_path.with_suffix(RECORD_SUFFIX)


def save(failure: Failure, folder: Path) -> None:
    """The record holds the instance too, so it is whole even if a kill comes between the two files."""
    finding = Finding.of(failure, 1, folder)
    case = failure.case
    assert finding.path is not None
    at_fault, *others = case.solvers
    # A replay chooses a reference itself, so the name of the newest need not raise the record's version.
    asked = [at_fault, *(each for each in others if each.process != EXTERNAL and each.name != TRUTH_TABLE)]
    told = finding.to_json()
    version = max(
        int(told["instance"]["format"].rpartition("/")[2]),
        format_version(finding.answers),
        2 if finding.contest_input else 1,
        3 if case.conditions.is_timed or at_fault.name == TRUTH_TABLE else 1,
    )
    record = {
        "format": f"fairsuite-finding/{version}",
        **told,
        "asked": [
            {"solver": c.name, "options": dict(c.options), "yours": c.process == EXTERNAL} for c in asked
        ],
        "hints": {hint.source: hint.vertices for hint in case.hints},
        "seed": case.conditions.seed,
        "seconds": case.conditions.seconds,
        **({"timed": True} if case.conditions.is_timed else {}),
    }
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    write_text(record_path(finding.path), f"{{\n{lines}\n}}\n")
    write_instance(case.instance, finding.path)
    if finding.contest_input is not None:
        write_text(finding.path.with_suffix(pace.suffix(case.instance)), finding.contest_input)


def load(path: Path, recall: Recall) -> Failure:
    record = read_json(path)
    try:
        check_format(record, "fairsuite-finding", 3)
        case = Case(
            instance_from_json(record["instance"]),
            (recall(record["asked"][0]), *map(recall, record["asked"][1:])),
            Conditions(float(record["seconds"]), int(record["seed"]), is_timed=bool(record.get("timed"))),
            tuple(Hint(source, tuple(map(str, vertices))) for source, vertices in record["hints"].items()),
            under_test=1,
        )
        answers = tuple(map(_answer, record["answers"]))
        name = path.name.removesuffix(RECORD_SUFFIX)
        shrinking = ShrinkState(case, done=bool(record["shrunk"]))
        return Failure(
            name, int(record["index"]), Kind(record["kind"]), record["message"], answers, shrinking
        )
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        raise InputError(f"{path}: the record is damaged ({error!r})") from None


def _answer(said: dict[str, Any]) -> Answer:
    exact = {
        key: exact_ratio(said[key], key)
        for key in ("lower_bound", "cost", "least_share")
        if isinstance(said.get(key), str)
    }
    return Answer(
        **{**said, **exact, "solution": None if said["solution"] is None else tuple(said["solution"])}
    )
