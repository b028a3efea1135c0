"""Telling a solver that is warming up from one that hangs. The first call may import and compile for long."""

import sys
import time
import traceback

from fairsuite.model.run import Run

MOST_PREPARING_SECONDS = 300.0

_PLACES = ("importlib._bootstrap", "numba.core.", "fairsuite.engine.native.functions:_compile")


def is_preparing() -> bool:
    """Whether some thread is importing a module, is in Numba's compiler, or waits for the engine's."""
    return any(
        f"{frame.f_globals.get('__name__')}:{frame.f_code.co_name}".startswith(_PLACES)
        for top in sys._current_frames().values()
        for frame, _ in traceback.walk_stack(top)
    )


class PatientRun(Run):
    """Its time starts afresh if it runs out during compiling, which would else be cut short in every case."""

    def __init__(self, seconds: float, seed: int) -> None:
        super().__init__(seconds, seed)
        self._seconds, self._latest = seconds, self.deadline + MOST_PREPARING_SECONDS

    @property
    def seconds_left(self) -> float:
        self._renew()
        return super().seconds_left

    def check(self) -> None:
        self._renew()
        super().check()

    def _renew(self) -> None:
        if self.deadline <= (now := time.monotonic()) < self._latest and is_preparing():
            self.deadline = now + self._seconds
