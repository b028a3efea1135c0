"""Starting and killing a worker's process.

It is a fresh interpreter: a fork would inherit the locks of the caller's threads, and multiprocessing would
import the caller's script again. It must end with its caller even while native code holds the GIL, so that is
left to a watchdog process, or on Windows to a job object.
"""

import atexit
import contextlib
import os
import select
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from multiprocessing import connection as connections
from typing import Any

from fairsuite.workers.errors import WorkerUnavailableError, is_callers

# The worker sees the caller's module path, and never the working directory unless the caller does.
_BOOT = "import sys; sys.path[:] = sys.argv[4:]; from fairsuite.workers.serving import main; main()"

_running: set["Process"] = set()
# Held across a fork too, so that the copy knows of every descriptor that it must close.
_lock = threading.Lock()


class Process:
    def __init__(self) -> None:
        if getattr(sys, "frozen", False) or not sys.executable:
            raise WorkerUnavailableError(
                "this needs a second Python process, which a frozen or embedded application cannot start; "
                "the solver auto does without one"
            )
        self._scratch = ""
        with contextlib.suppress(OSError):
            self._scratch = tempfile.mkdtemp(prefix="fairsuite-")
        try:
            with _lock, _standard_streams_taken():
                self.connection, theirs = connections.Pipe()
                with theirs:
                    self._popen, self._release = _spawn(theirs.fileno(), self._scratch)
                _running.add(self)
        except OSError as error:
            shutil.rmtree(self._scratch, ignore_errors=True)
            if is_callers(error):
                raise
            raise WorkerUnavailableError(f"cannot start {sys.executable}: {error.strerror}") from None
        self.has_data: Callable[[float], object] = self.connection.poll
        if sys.platform == "linux":  # the same, without a new selector for each question
            arrivals = select.poll()
            arrivals.register(self.connection, select.POLLIN)
            self.has_data = lambda seconds: arrivals.poll(1000 * seconds)

    @property
    def is_running(self) -> bool:
        return self._popen.poll() is None

    def kill(self) -> int:
        """End it with all that it started, and give its exit code."""
        with _lock:
            if self not in _running:
                return self._popen.wait()
            if sys.platform != "win32":
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    os.killpg(self._popen.pid, signal.SIGKILL)
            self._popen.kill()
            self._let_go()
        code = self._popen.wait()
        if sys.platform != "win32" and os.getpid() == 1:  # in a container, the orphans are ours to reap
            with contextlib.suppress(ChildProcessError):
                while True:
                    os.waitpid(-self._popen.pid, 0)
        shutil.rmtree(self._scratch, ignore_errors=True)
        return code

    def _let_go(self) -> None:
        _running.discard(self)
        self._release()
        self.connection.close()


@contextlib.contextmanager
def _standard_streams_taken() -> Iterator[None]:
    """If one is closed, a pipe would get its number, and with it whatever is printed."""
    with contextlib.ExitStack() as stack:
        descriptor = 0
        while descriptor < 2:
            descriptor = os.open(os.devnull, os.O_RDWR)
            stack.callback(os.close, descriptor)
        yield


def _popen(channel: int, lifeline: int, scratch: str, **options: Any) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _BOOT, str(channel), str(lifeline), scratch, *map(str, sys.path)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        **options,
    )


if sys.platform == "win32":

    def _spawn(channel: int, scratch: str) -> tuple["subprocess.Popen[bytes]", Callable[[], object]]:
        """The worker, and what lets go of it. A job's processes end when its last handle closes."""
        import ctypes
        from ctypes import wintypes

        os.set_handle_inheritable(channel, True)
        inherited = subprocess.STARTUPINFO(lpAttributeList={"handle_list": [channel]})
        popen = _popen(channel, 0, scratch, startupinfo=inherited, creationflags=subprocess.CREATE_NO_WINDOW)
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = wintypes.HANDLE
        job = wintypes.HANDLE(kernel.CreateJobObjectW(None, None))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION, with JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE as its only flag
        limits = (wintypes.DWORD * (36 if sys.maxsize > 2**32 else 28))(0, 0, 0, 0, 0x2000)
        kernel.SetInformationJobObject(job, 9, limits, ctypes.sizeof(limits))
        kernel.AssignProcessToJobObject(job, wintypes.HANDLE(vars(popen)["_handle"]))
        return popen, lambda: kernel.CloseHandle(job)

else:

    def _spawn(channel: int, scratch: str) -> tuple["subprocess.Popen[bytes]", Callable[[], object]]:
        """The worker, and what lets go of it. Its watchdog waits for the lifeline to close."""
        theirs, lifeline = os.pipe()
        try:
            popen = _popen(channel, theirs, scratch, pass_fds=[channel, theirs], start_new_session=True)
        except BaseException:
            os.close(lifeline)
            raise
        finally:
            os.close(theirs)
        return popen, lambda: os.close(lifeline)

    def _disown() -> None:
        """A forked copy of the caller must neither use its workers nor keep them alive."""
        for process in [*_running]:
            process._let_go()
            process._popen.returncode = 0
        _lock.release()

    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_disown)


@atexit.register
def _kill_all() -> None:
    for process in [*_running]:
        process.kill()
