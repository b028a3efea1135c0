"""Running a function in a process that can be killed, which is the only sure deadline for native code.

The child is a fresh interpreter: a fork would inherit the locks of the caller's threads, and multiprocessing
would import the caller's script again.
"""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping
from typing import IO, Any

from fairsuite.model.errors import SolverError
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run, Stopped

# The child sees the caller's module path, and never the working directory unless the caller does.
_BOOT = "import sys; sys.path[:] = sys.argv[1:]; from fairsuite.running.worker import main; main()"
_POLL_SECONDS = 0.1
# A solver that does watch the clock gets this long to hand in its last report.
_GRACE_SECONDS = 0.25
# And this long for its counters, once the answer is in.
_LAST_WORD_SECONDS = 0.02

_Inbox = queue.SimpleQueue[tuple[str, Any]]


def run_in_child(
    function: Callable[..., Any],
    instance: Instance,
    run: Run,
    options: Mapping[str, Any],
    is_enough: Callable[[], bool] = lambda: False,
) -> Any:
    """Return `function(instance, run, **options)`, with its reports passed on to `run` as they come.

    The function sees vertices named by their numbers. Once `is_enough()`, it is not waited for. However this
    ends, the child, its own children and their temporary files are gone afterward.
    """
    anonymous = instance.replace(graph=instance.graph.anonymous())
    job = pickle.dumps((function, anonymous, dict(options), run.deadline, run.seed, run.threads))
    inbox: _Inbox = queue.SimpleQueue()
    with _scratch_folder() as scratch, _child(job, scratch, inbox) as child:
        return _follow(inbox, run, child, is_enough)


@contextlib.contextmanager
def _scratch_folder() -> Iterator[dict[str, str]]:
    """The environment that sends temporary files to a folder of their own, if one can be made."""
    with contextlib.ExitStack() as stack:
        environment = {}
        with contextlib.suppress(OSError):
            folder = stack.enter_context(
                tempfile.TemporaryDirectory(prefix="fairsuite-", ignore_cleanup_errors=True)
            )
            environment["TMPDIR"] = folder
        yield environment


@contextlib.contextmanager
def _child(job: bytes, environment: Mapping[str, str], inbox: _Inbox) -> Iterator["subprocess.Popen[bytes]"]:
    child = subprocess.Popen(
        [sys.executable, "-P", "-c", _BOOT, *map(str, sys.path)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
        # No solver multiplies large matrices, and starting the threads for it delays every run.
        env={"OPENBLAS_NUM_THREADS": "1", **os.environ, **environment},
    )
    assert child.stdin is not None
    assert child.stdout is not None
    courier = threading.Thread(target=_converse, args=(job, child.stdin, child.stdout, inbox), daemon=True)
    try:
        courier.start()
        yield child
    finally:
        _kill(child)
        if courier.is_alive():
            courier.join()
        for pipe in (child.stdin, child.stdout):
            with contextlib.suppress(OSError):
                pipe.close()


def _converse(job: bytes, to_child: IO[bytes], from_child: IO[bytes], inbox: _Inbox) -> None:
    try:
        to_child.write(job)
        to_child.flush()
        while True:
            inbox.put(pickle.load(from_child))
    except (EOFError, OSError, pickle.UnpicklingError):
        pass
    finally:
        inbox.put(("died", None))


def _follow(inbox: _Inbox, run: Run, child: "subprocess.Popen[bytes]", is_enough: Callable[[], bool]) -> Any:
    while True:
        try:
            kind, content = inbox.get(timeout=_LAST_WORD_SECONDS if is_enough() else _POLL_SECONDS)
        except queue.Empty:
            if is_enough():
                raise Stopped from None
            kind, content = "quiet", None
        match kind:
            case "report":
                witness, lower_bound, stats = content
                run.stats.update(stats)
                if witness is not None:
                    run.offer(witness)
                run.prove(lower_bound)
            case "returned":
                return content
            case "raised":
                raise content
            case "died":
                _kill(child)
                raise SolverError(f"the solver's process died with code {child.returncode}; out of memory?")
        if run.seconds_over > _GRACE_SECONDS or run.stop_reason in ("stop", "gap"):
            raise Stopped


def _kill(child: "subprocess.Popen[bytes]") -> None:
    if child.returncode is None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            if sys.platform == "win32":
                child.kill()
            else:
                os.killpg(child.pid, signal.SIGKILL)
        child.wait()
