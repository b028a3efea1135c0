"""One attempt to prove that no fair solution has a value of at most a cutoff."""

import json
import math
import time
from collections.abc import Callable, Collection
from pathlib import Path
from typing import NamedTuple, NoReturn, Protocol

from fairsuite.checking.caps import MEGABYTES, Caps
from fairsuite.checking.witness import verify_vertices
from fairsuite.model.errors import SolverError
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run

_NEWS = "news"
_LOOK_SECONDS = 0.02


class AbandonedError(Exception):
    """The attempt is of no more use: a solution is within its cutoff, or its time is up."""


class Win(NamedTuple):
    """How the solver proved its answer: by which technique, from which color alone, and in what time."""

    technique: str
    color: int | None
    seconds: float


class Attempt:
    """`win` is None while the solver is still at work."""

    def __init__(self, instance: Instance, run: Run, folder: Path, cutoff: int, end: float) -> None:
        self.instance = instance
        self.run = run
        self.cutoff = cutoff
        self._folder = folder
        self._next_look = 0.0
        self._end = end
        self.win = _news(folder)[1]

    def check(self) -> None:
        """Call this many times a second."""
        self.run.check()
        if (now := time.monotonic()) > self._end or self.run.value <= self.cutoff:
            raise AbandonedError
        if now >= self._next_look:
            value, self.win = _news(self._folder)
            if value <= self.cutoff:
                raise AbandonedError
            self._next_look = now + _LOOK_SECONDS

    def aside(self, instance: Instance, cutoff: int) -> "Attempt":
        """An attempt on another instance, whose solutions are of no interest."""
        return Attempt(instance, Run(), self._folder, cutoff, self._end)

    def is_counterexample(self, vertices: Collection[int]) -> bool:
        return self.run.value_of(vertices) <= self.cutoff and bool(
            verify_vertices(self.instance, {*vertices})
        )

    def concede(self, vertices: Collection[int]) -> NoReturn:
        """The claim is false, as these vertices show."""
        if not self.is_counterexample(vertices):
            raise SolverError("the prover found a solution that is none")
        self.run.offer(vertices)
        raise AbandonedError


class Watching(Caps):
    """Caps that stop the checker's code when `check` raises, or when it passes so many megabytes."""

    def __init__(self, check: Callable[[], None], megabytes: float | None = MEGABYTES / 2) -> None:
        super().__init__(None, megabytes)
        self._check = check

    def require_room(self, size: int, seconds: float = 0) -> None:
        self._check()
        super().require_room(size, seconds)


class Prover(Protocol):
    """A search for proofs of one format, which keeps what it has learned from one attempt to the next."""

    @property
    def estimate(self) -> int:
        """A lower bound that it could probably prove at once."""

    def roughen(self) -> bool:
        """Give up on the optimum, and turn to a method that is better for a bound, if there is one."""

    def refute(self, attempt: Attempt) -> None:
        """Return once there is a proof."""

    def write(self, folder: Path) -> int:
        """Write the last proof, and return the first version of certificates that can hold it."""


def post_news(value: float, win: Win | None, folder: Path) -> None:
    """Tell the prover's process what the solver has. A file does it, since a worker takes no messages."""
    draft = folder / f"{_NEWS}.part"
    draft.write_text(json.dumps([value, win]))
    draft.replace(folder / _NEWS)


def _news(folder: Path) -> tuple[float, Win | None]:
    try:
        value, win = json.loads((folder / _NEWS).read_text())
    except OSError:
        return math.inf, None
    return value, win and Win(*win)


def best_value(run: Run, folder: Path) -> float:
    return min(run.value, _news(folder)[0])
