"""What can go wrong with a worker."""

import signal
import sys
import traceback

from fairsuite.model.errors import SolverError


class WorkerDiedError(SolverError):
    """The worker ended during a call. `ending` says how, as in "exited with code 9"."""

    def __init__(self, ending: str) -> None:
        super().__init__(ending)
        self.ending = ending

    def __str__(self) -> str:
        return f"the solver's process {self.ending}"


class WorkerUnavailableError(SolverError):
    """No worker can be started here, as in a frozen application."""


def describe_exit(code: int) -> str:
    if code >= 0:
        return f"exited with code {code}"
    return f"was killed by signal {-code} ({signal.strsignal(-code)})"


def is_callers(error: BaseException) -> bool:
    """Whether an exception comes from a signal handler of the caller's, which may run within any wait.

    Such a handler often raises TimeoutError, which is an OSError just as a broken pipe is.
    """
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    package = frames[-1].f_globals.get("__name__", "").partition(".")[0]
    return package not in ("fairsuite", "gevent", "eventlet", *sys.stdlib_module_names)
