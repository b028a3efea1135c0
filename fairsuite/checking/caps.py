"""The time and the memory that one check may take, so that no certificate can take the machine."""

import math
import numbers
import time

from fairsuite.checking.conclusion import RejectedError
from fairsuite.model.errors import InputError, brief

SECONDS = 600
MEGABYTES = 4000

# A step, such as one term of a sum, takes from a tenth of a microsecond to some ten.
_STEPS_BETWEEN_LOOKS = 5000
# No parser builds its objects faster than this.
_BYTES_A_SECOND = 5e8


class Caps:
    """Memory is not measured: whoever keeps something calls `spend` first, with a generous estimate.

    Every loop whose length a certificate decides calls one of these methods, and so reads the clock.
    """

    def __init__(self, seconds: float | None = None, megabytes: float | None = None) -> None:
        self._seconds = _limit(seconds, "the time limit")
        self._megabytes = _limit(megabytes, "the memory limit")
        self._deadline = time.monotonic() + self._seconds
        self._steps = 0
        self.bytes_left = self._megabytes * 1e6

    def spend(self, size: int) -> None:
        """Count so many bytes as taken, or with a negative size as given back."""
        self.require_room(size)
        self.bytes_left -= size

    def require_room(self, size: int, seconds: float = 0) -> None:
        """Raise `CapError` unless there are so many bytes and seconds left."""
        if size > self.bytes_left:
            raise CapError(f"checking it takes more than the memory limit of {self._megabytes:g} MB")
        if time.monotonic() + seconds > self._deadline:
            raise CapError(f"checking it takes more than the time limit of {self._seconds:.3g} s")

    def require_room_to_parse(self, size: int) -> None:
        """A parser cannot be interrupted, so there must also be the time to fill so many bytes."""
        self.require_room(size, size / _BYTES_A_SECOND)

    def work(self, steps: int) -> None:
        """Count steps that are about to be taken, and read the clock once there have been enough."""
        self._steps += steps
        if self._steps > _STEPS_BETWEEN_LOOKS:
            self._steps = 0
            self.require_room(0)


class CapError(RejectedError):
    """The proof may be right, but is too large to tell."""


def _limit(value: object, what: str) -> float:
    if value is None:
        return math.inf
    if not isinstance(value, numbers.Real) or not float(value) >= 0:
        raise InputError(f"{what} must be a number, 0 or more, not {brief(value)}")
    return float(value)
