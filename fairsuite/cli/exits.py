"""The exit codes, and which error gives which."""

from collections.abc import Iterator
from contextlib import contextmanager

from fairsuite.cli import streams
from fairsuite.model.errors import FairsuiteError, InputError

OK = 0
FAILED = 1
BAD_INPUT = 2
STOPPED = 3


@contextmanager
def for_errors() -> Iterator[None]:
    """End the process with one message, and no traceback."""
    try:
        yield
    except FairsuiteError as error:
        _end(f"Error: {error}", BAD_INPUT if isinstance(error, InputError) else FAILED)
    except KeyboardInterrupt:
        _end("Stopped.", STOPPED)
    except MemoryError:
        _end("Stopped: out of memory.", STOPPED)
    except streams.OutputLostError as error:
        _end(str(error), STOPPED)


def _end(message: str, code: int) -> None:
    if message:
        streams.note(message)
    raise SystemExit(code) from None
