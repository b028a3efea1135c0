# cython: infer_types=True
"""When the engine must stop. Whoever works asks here, so nothing depends on a thread that only watches."""

from collections.abc import Callable
from typing import Any

import cython

from fairsuite.model.run import Run

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import rough_seconds
else:
    from fairsuite.engine.primitives import rough_seconds
    from fairsuite.model.arrays import Bool, f64

# A compiled loop takes the GIL this often to ask the run, which may mean a wait of 5 ms for another thread.
_LOOK_SECONDS = cython.declare(f64, 0.05)


class Stop:
    """A flag that rises for good once the run has reached its time limit or its gap, or was told to stop.

    Python code calls `look()`, as the portfolio does between any two steps. A compiled loop that returns
    after a slice of work needs only `is_set`. One that may run for longer calls `is_due()`, which costs a few
    nanoseconds and needs no GIL. Without a run, only `set` raises the flag.

    A compiled loop cannot pass on an exception, such as that of Ctrl-C. So the first one is kept in `error`,
    and whoever made this object calls `raise_error()` at the end.
    """

    def __init__(self, run: Run | None = None) -> None:
        self.run = run
        self.is_set = False
        self.error: BaseException | None = None
        self.next_look = rough_seconds() + _LOOK_SECONDS

    def set(self, error: BaseException | None = None) -> None:
        if self.error is None:
            self.error = error
        self.is_set = True

    def look(self) -> bool:
        """Ask the run now, and return whether the flag is up."""
        self.next_look = rough_seconds() + _LOOK_SECONDS
        try:
            if not self.is_set and self.run is not None and self.run.stop_reason:
                self.is_set = True
        except BaseException as error:
            self.set(error)
        return self.is_set

    def is_due(self) -> Bool:
        """Whether the flag is up, after asking the run if nobody has for a while."""
        if not self.is_set and rough_seconds() >= self.next_look:
            with cython.gil:
                self.look()
        return self.is_set

    def report(self, tell: Callable[[Any], None], news: object) -> None:
        """Tell the run of a witness or a bound, and look at once, so that a gap ends it at the same point."""
        try:
            tell(news)
        except BaseException as error:
            self.set(error)
        self.look()

    def raise_error(self) -> None:
        error, self.error = self.error, None
        if error is not None:
            raise error
