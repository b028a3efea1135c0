"""What can go wrong with a worker."""

import signal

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
