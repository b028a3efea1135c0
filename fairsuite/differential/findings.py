"""Findings, and their two files: the instance as NAME.json, and NAME.record.json in `fairsuite-finding/1`."""

import json
import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fairsuite.differential.answers import Answer, Kind
from fairsuite.differential.cases import Case, Hint
from fairsuite.differential.contenders import EXTERNAL, Contender, Terms
from fairsuite.differential.shrinking import Sweep
from fairsuite.differential.suspects import Suspect
from fairsuite.formats.io.atomic import write_text
from fairsuite.formats.stored.documents import check_format, read_json
from fairsuite.formats.stored.instance_json import instance_from_json, instance_to_json, write_instance
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance

RECORD_SUFFIX = ".record.json"

# From a record's entry for a solver to that solver.
Recall = Callable[[Mapping[str, Any]], Contender]


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A fault, with the smallest instance found for it and who said what there.

    `index` is the campaign's case that it came from, and `count` the number of times that it was seen.
    `path` and `replay` are the instance file and the command that runs it again, if it was saved.
    """

    name: str
    kind: Kind
    solver: str
    options: Mapping[str, Any]
    message: str
    instance: Instance
    answers: tuple[Answer, ...]
    index: int
    count: int
    shrunk: bool
    path: Path | None
    replay: str | None

    @classmethod
    def of(cls, suspect: Suspect, count: int, folder: Path | None) -> "Finding":
        culprit = suspect.case.contenders[0]
        path = None if folder is None else folder / f"{suspect.name}.json"
        return cls(
            name=suspect.name,
            kind=suspect.kind,
            solver=culprit.name,
            options=culprit.options,
            message=suspect.message,
            instance=suspect.case.instance,
            answers=suspect.answers,
            index=suspect.index,
            count=count,
            shrunk=suspect.sweep.done,
            path=path,
            replay=None if path is None else _replay_command(suspect.case, path),
        )

    def to_json(self) -> dict[str, Any]:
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


def _replay_command(case: Case, path: Path) -> str:
    arguments = case.contenders[0].arguments()
    if arguments is None:
        return f"fairsuite.differential.replay({str(path)!r}, the_function)"
    return shlex.join(["fairsuite", "fuzz", "--replay", str(path), *arguments])


def record_path(instance_path: Path) -> Path:
    return instance_path.with_suffix(RECORD_SUFFIX)


def save(suspect: Suspect, folder: Path) -> None:
    """The record holds the instance too, so it is whole even if a kill comes between the two files."""
    finding, case = Finding.of(suspect, 1, folder), suspect.case
    assert finding.path is not None
    culprit, *others = case.contenders
    asked = [culprit, *(other for other in others if other.room != EXTERNAL)]
    record = {
        "format": "fairsuite-finding/1",
        **finding.to_json(),
        "asked": [{"solver": c.name, "options": dict(c.options), "yours": c.room == EXTERNAL} for c in asked],
        "hints": {hint.source: hint.vertices for hint in case.hints},
        "seed": case.terms.seed,
        "seconds": case.terms.seconds,
    }
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    write_text(record_path(finding.path), f"{{\n{lines}\n}}\n")
    write_instance(case.instance, finding.path)


def load(path: Path, recall: Recall) -> Suspect:
    record = read_json(path)
    try:
        check_format(record, "fairsuite-finding", 1)
        case = Case(
            instance_from_json(record["instance"]),
            (recall(record["asked"][0]), *map(recall, record["asked"][1:])),
            Terms(float(record["seconds"]), int(record["seed"])),
            tuple(Hint(source, tuple(map(str, vertices))) for source, vertices in record["hints"].items()),
            under_test=1,
        )
        answers = tuple(
            Answer(**{**said, "solution": None if said["solution"] is None else tuple(said["solution"])})
            for said in record["answers"]
        )
        name, sweep = path.name.removesuffix(RECORD_SUFFIX), Sweep(case, done=bool(record["shrunk"]))
        return Suspect(name, int(record["index"]), Kind(record["kind"]), record["message"], answers, sweep)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"{path}: the record is damaged ({error!r})") from None
