"""Asking solvers, each in a worker, so that a crash or a hang is just another answer."""

import math
import sys
import threading
import time
import traceback
from dataclasses import replace
from functools import cache
from typing import Self

from fairsuite.differential.answers import DECLINED, Answer, Kind
from fairsuite.differential.solvers.adapter import EXTERNAL, Adapter, Conditions
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status
from fairsuite.model.run import Stopped
from fairsuite.workers.calls import Channel, WorkerDiedError
from fairsuite.workers.worker import Worker

# A solver's first call may import and compile for long, which is no hang.
_WARM_UP_PLACES = ("importlib._bootstrap", "numba.core.")
_MOST_WARM_UP_SECONDS = 300.0
_WATCH_SECONDS = 0.1


class Harness:
    def __init__(self) -> None:
        self._workers: dict[str, Worker] = {}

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
        elif answer.status == Kind.HANG:
            # The machine may have been busy. Or our solver was in native code, which `solve` can kill.
            answer = self._ask(solver, instance, replace(conditions, strict=True))
        return replace(answer, solver=solver.name, options=solver.options, seconds=time.monotonic() - start)

    def _ask(self, solver: Adapter, instance: Instance, conditions: Conditions) -> Answer:
        if solver.process not in self._workers:
            self._workers[solver.process] = Worker()
        worker, seconds = self._workers[solver.process], conditions.seconds
        if solver.process != EXTERNAL:
            # Our solvers know the limit, and promise to keep it within a second plus 10%.
            seconds = seconds * conditions.our_share * 1.1 + 1
        deadline = latest = math.inf

        def start_the_clock(_: object = None) -> None:
            nonlocal deadline, latest
            latest = min(latest, time.monotonic() + seconds + _MOST_WARM_UP_SECONDS)
            deadline = min(latest, time.monotonic() + seconds)

        try:
            if not worker.is_running:
                worker.call(_watch_for_warm_ups)
            start_the_clock()
            answer: Answer = worker.call(
                _answer,
                solver,
                instance,
                conditions,
                on_message=start_the_clock,
                is_over=lambda: time.monotonic() > deadline,
            )
        except WorkerDiedError as error:
            return Answer(Kind.CRASH, note=f"its process {error.ending}", site=f"its process {error.ending}")
        except Stopped:
            return Answer(Kind.HANG, note=f"no answer within {seconds:.3g} s")
        return answer


def _answer(channel: Channel, solver: Adapter, instance: Instance, conditions: Conditions) -> Answer:
    _watch_for_warm_ups(channel)
    return solver.answer(instance, conditions)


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
