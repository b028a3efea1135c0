"""Anyone's solver as a command, which speaks fairsuite's JSON or the formats of the PACE challenges."""

import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import IO, Any

from fairsuite.differential.answers import Answer, Kind
from fairsuite.differential.solvers import pace
from fairsuite.differential.solvers.adapter import EXTERNAL, Conditions, read_answer
from fairsuite.formats.stored.instance_json import instance_to_json
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.instance import Instance
from fairsuite.workers.errors import describe_exit

PROTOCOLS = ("json", "pace")

_MOST_BYTES = 2**26
_POLL_SECONDS = 0.02
# A contest's heuristic searches until it gets SIGTERM, and needs the rest of its time to print.
_HEURISTIC_SHARE = 0.5


@dataclass(frozen=True)
class Command:
    """Each `{}` in the words stands for the instance's path. No shell sees them."""

    words: tuple[str, ...]
    protocol: str = "json"
    is_heuristic: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)
    name = process = EXTERNAL

    @classmethod
    def of(
        cls, command: str | Sequence[str | os.PathLike[str]], protocol: str = "json", heuristic: bool = False
    ) -> "Command":
        if protocol not in PROTOCOLS:
            raise InputError(f"the protocol must be one of {listing(PROTOCOLS)}, not {brief(protocol)}")
        if heuristic and protocol != "pace":
            raise InputError('heuristic goes with the protocol pace; in JSON, a heuristic answers "feasible"')
        try:
            words = tuple(shlex.split(command) if isinstance(command, str) else map(str, command))
        except (ValueError, TypeError) as error:
            raise InputError(f"cannot read the external command {brief(command)}: {error}") from None
        made = cls(words, protocol, bool(heuristic))
        if protocol == "json" and not made._takes_a_path:
            raise InputError(
                "the external command needs {} for the instance file, as in './solver {}'; "
                "for a solver in a contest's format, give the protocol pace"
            )
        if not words or shutil.which(words[0]) is None:
            raise InputError(
                f"the external command {brief(''.join(words[:1]))} is not found, or is not executable"
            )
        return made

    @property
    def _takes_a_path(self) -> bool:
        return any("{}" in word for word in self.words[1:])

    def lacks(self, instance: Instance) -> str | None:
        return pace.lacks(instance) if self.protocol == "pace" else None

    def arguments(self) -> list[str]:
        protocol = ["--protocol", "pace"] if self.protocol == "pace" else []
        return ["--external", shlex.join(self.words), *protocol, *["--heuristic"] * self.is_heuristic]

    def answer(self, instance: Instance, conditions: Conditions) -> Answer:
        """At a hang, the worker is killed with everything that it started."""
        is_pace = self.protocol == "pace"
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            path = Path(folder, "instance" + (pace.suffix(instance) if is_pace else ".json"))
            text = pace.input_text(instance) if is_pace else json.dumps(instance_to_json(instance)) + "\n"
            path.write_bytes(text.encode())
            code, output, errors = _run(
                [word.replace("{}", str(path)) for word in self.words],
                Path(os.devnull) if self._takes_a_path else path,
                conditions.seconds * _HEURISTIC_SHARE if self.is_heuristic else None,
            )
        if len(output) > _MOST_BYTES:
            return Answer(Kind.UNREADABLE, note=f"it printed more than {_MOST_BYTES >> 20} MiB")
        if is_pace:
            answer = pace.read_output(output.decode(errors="replace"), instance, self.is_heuristic)
        else:
            answer = _read_json(output, instance)
        # Solvers use exit codes for their answers too, so a code is a crash only where no result came.
        if code < 0 or (code > 0 and (answer.broke_down or not output.strip())):
            last_words = errors.decode(errors="replace").strip().rpartition("\n")[2][:300]
            ending = f"it {describe_exit(code)}"
            # The first word is often the kind of error; the rest has names and numbers of the instance.
            site = " ".join([ending, *re.findall("[A-Za-z]+", last_words)[:1]])
            return Answer(Kind.CRASH, note=ending + (last_words and f": {last_words}"), site=site)
        return answer


def speaks_pace(solver: object) -> bool:
    return isinstance(solver, Command) and solver.protocol == "pace"


def _run(words: list[str], source: Path, end_after: float | None) -> tuple[int, bytes, bytes]:
    """The output goes to files, since something that the command leaves running would hold a pipe open."""
    with source.open("rb") as stdin, tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        try:
            process = subprocess.Popen(words, stdin=stdin, stdout=output, stderr=errors)
        except OSError as error:
            raise InputError(f"cannot run the external command {brief(words[0])}: {error.strerror}") from None
        ended, told, start = threading.Event(), threading.Event(), time.monotonic()

        def watch() -> None:
            while not ended.wait(_POLL_SECONDS):
                if _size(output) > _MOST_BYTES or _size(errors) > 4 * _MOST_BYTES:
                    process.kill()
                elif end_after is not None and time.monotonic() - start > end_after and not told.is_set():
                    told.set()
                    process.terminate()

        (watcher := threading.Thread(target=watch, daemon=True)).start()
        code = process.wait()
        ended.set()
        watcher.join()
        output.seek(0)
        errors.seek(max(0, _size(errors) - 2**16))
        printed = output.read(_MOST_BYTES + 1)
        return 0 if told.is_set() and printed else code, printed, errors.read(2**16)


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


def _read_json(output: bytes, instance: Instance) -> Answer:
    """The whole output is the result, or else its last line is, after any log."""
    for text in (output, output.rstrip().rpartition(b"\n")[2]):
        try:
            return read_answer(
                json.loads(text, parse_float=float if instance.costs is None else Decimal), instance
            )
        except (ValueError, ArithmeticError, RecursionError):
            continue
    shown = brief(output[:200].decode(errors="replace"))
    return Answer(
        Kind.UNREADABLE, note=f"its output is not JSON: {shown}" if output else "it printed nothing"
    )
