"""A technique is a generator that yields the work of each of its steps. These are ways to shape one."""

import time
from collections.abc import Callable, Iterator

from fairsuite.engine.parameters import Parameters

Steps = Iterator[int]


def slowed(steps: Steps, factor: Callable[[], float], parameters: Parameters) -> Steps:
    """A technique's steps, with its work counted `factor()` times: poor prospects give it fewer turns."""
    for work in steps:
        yield int(work * min(max(factor(), 1.0), parameters.most_slowing))


def staleness(work: int, success: int, n: int, parameters: Parameters) -> float:
    """How many times a heuristic's work counts, given its work at its last success and the core's size."""
    patience = parameters.patience * success + parameters.patient_work * (n + 1)
    return min(1 + work / patience, parameters.most_slowing)


def limited(steps: Steps, most_work: float, parameters: Parameters) -> Steps:
    """A technique's steps, until they have taken more than this work."""
    for work in steps:
        yield work
        most_work -= work + parameters.step_work
        if most_work < 0:
            return


def idle(parameters: Parameters) -> Steps:
    """One step of a technique that waits for another thread."""
    time.sleep(parameters.idle_seconds)
    yield parameters.idle_work
