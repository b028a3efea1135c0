"""Anyone's solver as a command, which speaks fairsuite's JSON or the formats of the PACE challenges."""

import contextlib
import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any, Self

from fairsuite.differential.answers import Answer, Kind
from fairsuite.differential.solvers import pace
from fairsuite.differential.solvers.adapter import EXTERNAL, Conditions, read_answer
from fairsuite.formats.stored.instance_json import instance_to_json
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.instance import Instance
from fairsuite.workers.errors import describe_exit

PROTOCOLS = ("json", "pace")

_MOST_BYTES = 2**26
_CHUNK = 2**16
# A contest's heuristic searches until it gets SIGTERM, and needs the rest of its time to print.
_HEURISTIC_SHARE = 0.5


@dataclass(frozen=True)
class Command:
    """A command, in whose words each `{}` stands for the instance's path. No shell sees the words."""

    words: tuple[str, ...]
    protocol: str = "json"
    is_heuristic: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)
    name = EXTERNAL
    process = name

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
    with source.open("rb") as stdin, _Capture(_MOST_BYTES) as output, _Capture(None) as errors:
        try:
            process = subprocess.Popen(words, stdin=stdin, stdout=output.inlet, stderr=errors.inlet)
        except OSError as error:
            raise InputError(f"cannot run the external command {brief(words[0])}: {error.strerror}") from None
        try:
            code = process.wait(end_after)
            was_told = False
        except subprocess.TimeoutExpired:
            process.terminate()
            code = process.wait()
            was_told = True
    return 0 if was_told and output.data else code, bytes(output.data), bytes(errors.data)


class _Capture:
    """A pipe that a thread reads until it has more than `most` bytes, or of which it keeps only the end.

    Something that the command leaves running may hold the pipe open, so a mark of ours ends the reading.
    """

    def __init__(self, most: int | None) -> None:
        self.data = bytearray()
        self._most = most
        self._mark = os.urandom(16)
        self._outlet, self.inlet = os.pipe()
        self._reader = threading.Thread(target=self._read, daemon=True)

    def __enter__(self) -> Self:
        self._reader.start()
        return self

    def __exit__(self, *error: object) -> None:
        with contextlib.suppress(OSError):
            os.write(self.inlet, self._mark)
        os.close(self.inlet)
        self._reader.join()

    def _read(self) -> None:
        data = self.data
        while (self._most is None or len(data) <= self._most + _CHUNK) and (
            chunk := os.read(self._outlet, _CHUNK)
        ):
            data += chunk
            if (end := data.find(self._mark, -2 * _CHUNK)) >= 0:
                del data[end:]
                break
            if self._most is None:
                del data[:-_CHUNK]
        os.close(self._outlet)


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
