"""Anyone's solver as a command: it gets an instance file's path, and prints a result object."""

import json
import os
import re
import select
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from fairsuite.differential.answers import Answer, Kind
from fairsuite.differential.contenders import EXTERNAL, Terms, read_answer
from fairsuite.differential.generators import Scope
from fairsuite.differential.sandbox import describe_exit
from fairsuite.formats.stored.instance_json import instance_to_json
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance

_MOST_BYTES = 2**26
_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Command:
    """Each `{}` in the words stands for the path. No shell sees them."""

    words: tuple[str, ...]
    options: Mapping[str, Any] = field(default_factory=dict)
    name = room = EXTERNAL
    supports = Scope()

    @classmethod
    def of(cls, command: str | Sequence[str | os.PathLike[str]]) -> "Command":
        try:
            words = tuple(shlex.split(command) if isinstance(command, str) else map(str, command))
        except (ValueError, TypeError) as error:
            raise InputError(f"cannot read the external command {brief(command)}: {error}") from None
        if not any("{}" in word for word in words[1:]):
            raise InputError("the external command needs {} for the instance file, as in './solver {}'")
        if shutil.which(words[0]) is None:
            raise InputError(f"the external command {brief(words[0])} is not found, or is not executable")
        return cls(words)

    def arguments(self) -> list[str]:
        return ["--external", shlex.join(self.words)]

    def answer(self, instance: Instance, terms: Terms) -> Answer:
        """There is no clock here: at a hang, the sandbox is killed with everything that it started."""
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            path = Path(folder, "instance.json")
            path.write_text(json.dumps(instance_to_json(instance)) + "\n")
            code, output, errors = _run([word.replace("{}", str(path)) for word in self.words])
        if len(output) > _MOST_BYTES:
            return Answer(Kind.UNREADABLE, note=f"it printed more than {_MOST_BYTES >> 20} MiB")
        answer = _parse(output)
        # Solvers use exit codes for their answers too, so a code is a crash only where no result came.
        if code < 0 or (code > 0 and answer.broke_down):
            last_words = errors.decode(errors="replace").strip().rpartition("\n")[2][:300]
            ending = f"it {describe_exit(code)}"
            # The first word is often the kind of error; the rest has names and numbers of the instance.
            site = " ".join([ending, *re.findall("[A-Za-z]+", last_words)[:1]])
            return Answer(Kind.CRASH, note=ending + (last_words and f": {last_words}"), site=site)
        return answer


def _run(words: list[str]) -> tuple[int, bytes, bytes]:
    try:
        process = subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    except OSError as error:
        raise InputError(f"cannot run the external command {brief(words[0])}: {error.strerror}") from None
    with process:
        assert process.stdout is not None
        assert process.stderr is not None
        output, errors = bytearray(), bytearray()
        still_open: dict[IO[bytes], bytearray] = {process.stdout: output, process.stderr: errors}
        while still_open and len(output) <= _MOST_BYTES:
            ended = process.poll() is not None
            ready = select.select([*still_open], [], [], 0 if ended else _POLL_SECONDS)[0]
            if ended and not ready:
                break  # something that it left running holds the pipes
            for pipe in ready:
                if chunk := os.read(pipe.fileno(), 2**16):
                    still_open[pipe] += chunk
                else:
                    del still_open[pipe]
            del errors[: -(2**16)]
        if len(output) > _MOST_BYTES:
            process.kill()
    return process.returncode, bytes(output), bytes(errors)


def _parse(output: bytes) -> Answer:
    """The whole output is the result, or else its last line is, after any log."""
    for text in (output, output.rstrip().rpartition(b"\n")[2]):
        try:
            return read_answer(json.loads(text))
        except (ValueError, RecursionError):
            continue
    shown = brief(output[:200].decode(errors="replace"))
    return Answer(
        Kind.UNREADABLE, note=f"its output is not JSON: {shown}" if output else "it printed nothing"
    )
