"""Asking solvers, each in a worker, so that a crash or a hang is just another answer."""

import math
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO, Self, TypeVar

from fairsuite.differential.answers import DECLINED, Answer, Kind
from fairsuite.differential.solvers import limits
from fairsuite.differential.solvers.adapter import EXTERNAL, OURS, Adapter, Conditions
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status
from fairsuite.model.run import Stopped
from fairsuite.workers.calls import Channel, WorkerDiedError
from fairsuite.workers.worker import Worker

# A solver's first call may import and compile for long, which is no hang.
_WARM_UP_PLACES = ("importlib._bootstrap", "numba.core.")
_MOST_WARM_UP_SECONDS = 300.0
_WATCH_SECONDS = 0.1
# A timed case is judged by CPU time. The clock only ends a solver that waits for ever.
_TIMED_CASE_SECONDS = 120.0

_Outcome = TypeVar("_Outcome")


class Harness:
    def __init__(self) -> None:
        self._workers: dict[str, Worker] = {}
        self.deaths: dict[bytes, WorkerDiedError] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        for worker in self._workers.values():
            worker.close()

    def ask(self, solver: Adapter, instance: Instance, conditions: Conditions) -> Answer:
        start = time.monotonic()
        if lack := solver.lacks(instance):
            answer = Answer(DECLINED, note=f"it does not {lack}")
        else:
            answer = self._ask(solver, instance, conditions)
        may_be_slow = conditions.may_be_hard and (solver.process == EXTERNAL or conditions.strict)
        if answer.status == Kind.HANG and may_be_slow:
            answer = replace(answer, status=Status.UNKNOWN, timed_out=True)
        elif answer.status == Kind.HANG or answer.site == limits.OVERRUN:
            # The machine may have been busy, or the time gone into imports. Or our solver was in native code,
            # which `solve` can kill.
            answer = self._ask(solver, instance, replace(conditions, strict=True))
        return replace(answer, solver=solver.name, options=solver.options, seconds=time.monotonic() - start)

    def _ask(self, solver: Adapter, instance: Instance, conditions: Conditions) -> Answer:
        seconds = conditions.seconds
        if conditions.is_timed:
            seconds = _TIMED_CASE_SECONDS
        elif solver.process != EXTERNAL:
            seconds = limits.allowance(seconds * conditions.our_share)
        try:
            if death := self.deaths.pop(_mark(solver, conditions), None):
                raise death
            answer: Answer = self._call(solver.process, seconds, solver.answer, instance, conditions)
        except WorkerDiedError as error:
            if conditions.is_timed and error.ending == limits.KILLED:
                note = f"it worked far past a time limit of {conditions.seconds:g} s, and was killed"
                return Answer(Kind.LIMITS, note=note, site=limits.OVERRUN)
            return Answer(Kind.CRASH, note=f"its process {error.ending}", site=f"its process {error.ending}")
        except Stopped:
            return Answer(Kind.HANG, note=f"no answer within {seconds:.3g} s")
        return answer

    def within_worker(self, work: Callable[["Harness"], _Outcome], seconds: float) -> _Outcome | None:
        """Do work that asks only our solvers in their worker, which spares a call for each answer.

        None if the worker hung or died. The work must then be done again with this harness, and the
        question that the worker died of is in `deaths`, so that it counts even if it does not recur.
        """
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "asked")).touch()
            try:
                outcome: _Outcome = self._call(OURS, seconds, _work_directly, work, path)
            except WorkerDiedError as error:
                if mark := path.read_bytes():
                    self.deaths[mark] = error
                return None
            except Stopped:
                return None
        return outcome

    def _call(self, process: str, seconds: float, function: Callable[..., Any], *arguments: Any) -> Any:
        worker = self._workers.setdefault(process, Worker())
        deadline = math.inf
        latest = math.inf

        def start_the_clock(_: object = None) -> None:
            nonlocal deadline, latest
            latest = min(latest, time.monotonic() + seconds + _MOST_WARM_UP_SECONDS)
            deadline = min(latest, time.monotonic() + seconds)

        if not worker.is_running:
            worker.call(_watch_for_warm_ups)
        start_the_clock()
        return worker.call(
            _apply,
            function,
            *arguments,
            on_message=start_the_clock,
            is_over=lambda: time.monotonic() > deadline,
        )


class _DirectHarness(Harness):
    """A harness that runs solvers in its own process, and keeps the last question in a file."""

    def __init__(self, file: BinaryIO) -> None:
        super().__init__()
        self._file = file

    def _ask(self, solver: Adapter, instance: Instance, conditions: Conditions) -> Answer:
        self._file.seek(0)
        self._file.write(_mark(solver, conditions))
        return solver.answer(instance, conditions)


def _mark(solver: Adapter, conditions: Conditions) -> bytes:
    return f"{conditions.seed} {solver.name}".ljust(80).encode()


def _work_directly(work: Callable[[Harness], _Outcome], path: Path) -> _Outcome:
    with path.open("wb", buffering=0) as file:
        return work(_DirectHarness(file))


def _apply(channel: Channel, function: Callable[..., Any], *arguments: Any) -> Any:
    _watch_for_warm_ups(channel)
    return function(*arguments)


def _watch_for_warm_ups(channel: Channel) -> None:
    _watched()[:] = [channel]


@cache
def _watched() -> list[Channel]:
    """The worker's current channel, on which a thread restarts the caller's clock during a warm-up."""
    channels: list[Channel] = []

    def watch() -> None:
        while True:
            time.sleep(_WATCH_SECONDS)
            if channels and any(
                str(frame.f_globals.get("__name__")).startswith(_WARM_UP_PLACES)
                for top in sys._current_frames().values()
                for frame, _ in traceback.walk_stack(top)
            ):
                channels[0].send(None)

    threading.Thread(target=watch, daemon=True).start()
    return channels
