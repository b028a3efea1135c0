"""One timed process of a race, and what its answer is worth. Needs POSIX process groups."""

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import definitions

# These slow a process in proportion to how much Python it runs, and so would favor a side.
_SLOWING = (
    "PYTHONDONTWRITEBYTECODE",
    "PYTHONDEVMODE",
    "PYTHONMALLOC",
    "PYTHONTRACEMALLOC",
    "PYTHONPROFILE",
    "COVERAGE_",
)
_ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith(_SLOWING)}


def run_timed(command, stdin, seconds):
    """The exit code (None if it was killed after `seconds`), output, error output and wall-clock seconds."""
    with Path(stdin).open("rb") as source, tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        start = time.monotonic()
        try:
            process = subprocess.Popen(
                command, stdin=source, stdout=out, stderr=err, env=_ENVIRONMENT, start_new_session=True
            )
        except OSError as error:
            sys.exit(f"cannot run {command[0]}: {error.strerror}")
        # A wait with a timeout would poll, and add up to 50 ms.
        timer = threading.Timer(seconds, _kill_group, [process])
        try:
            timer.start()
            code = process.wait()
            taken = time.monotonic() - start
        finally:
            timer.cancel()
            _kill_group(process)  # nothing may be left to take cores from the next solver
        out.seek(0)
        err.seek(0)
        texts = (stream.read().decode(errors="replace") for stream in (out, err))
        return None if taken >= seconds else code, *texts, taken


def _kill_group(process):
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)


def judged(instance, answer, seconds, limit):
    """An answer's outcome. `size` is the size or the cost of its witness, if that is valid."""
    status = answer["status"]
    solution = answer.get("solution")
    size = definitions.witnessed_value(instance, None if solution is None else [*map(str, solution)])
    if size is None and (solution is not None or status in ("optimal", "feasible")):
        status = "invalid"
    final = ("infeasible", "optimal" if definitions.minimizes(instance) else "feasible")
    return {
        "status": status,
        "solved": status in final and seconds <= limit,
        "size": size,
        "lower_bound": answer.get("lower_bound"),
        "seconds": round(seconds, 2),
    }
