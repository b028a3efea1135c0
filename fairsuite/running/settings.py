"""The user's settings for a run, checked: the time limit, seed, threads, gap, stop event and start."""

import os
from collections.abc import Callable, Hashable, Iterable, Iterator
from fractions import Fraction

from fairsuite.checking.witness import verify
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Ratio, count, exact_ratio, seconds, whole_number
from fairsuite.model.result import Result, solution_in
from fairsuite.model.run import Run, StopEvent
from fairsuite.model.selection import selected

# Checking a witness takes about this long per vertex and edge, and 20 times so per color. That must fit into
# the time limit.
_CHECK_SECONDS = 5e-7
# An odd cycle transversal is checked by a search, and its two sides are found by another.
_OCT_PASSES = 3


def new_run(
    instance: Instance,
    time_limit: float | None,
    seed: int,
    threads: int | None,
    on_change: Callable[[Run], None] | None = None,
    *,
    stop: StopEvent | None = None,
    gap: Ratio | None = None,
) -> Run:
    """A run with the user's settings, which are checked here."""
    if stop is not None and not callable(getattr(stop, "is_set", None)):
        raise InputError(f"stop must be an event such as threading.Event(), not {brief(stop)}")
    settings = _search_seconds(instance, time_limit), _seed(seed), _threads(threads), on_change
    if instance.choice is not None:
        from fairsuite.running.choosing import ChoiceRun

        return ChoiceRun(instance, *settings, stop=stop, gap=_gap(gap))
    return Run(*settings, weights=instance.weights, stop=stop, gap=_gap(gap))


def start_vertices(instance: Instance, start: Iterable[Hashable] | Result) -> list[int]:
    """The vertex numbers of a solution to start from, which must be fair."""
    names = list(start) if isinstance(start, Iterator) else solution_in(start)
    if not (verdict := verify(instance, names)):
        raise InputError(f"start must be a fair solution, but {verdict}")
    return [instance.graph.index[name] for name in selected(names, instance.graph.index)]


def available_cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _gap(gap: Ratio | None) -> Fraction | None:
    ratio = None if gap is None else exact_ratio(gap, "gap")
    if ratio is not None and not 0 <= ratio < 1:
        raise InputError(f"gap must be at least 0 and below 1, such as 0.01 for 1%, but is {gap}")
    return ratio


def _search_seconds(instance: Instance, time_limit: object) -> float | None:
    if time_limit is None:
        return None
    limit = seconds(time_limit, "the time limit")
    passes = _OCT_PASSES if instance.problem == "oct" else 1
    return limit - _CHECK_SECONDS * (passes * instance.graph.size + 20 * len(instance.graph.colors))


def _seed(seed: object) -> int:
    """Any integer, brought into the range that every back end takes."""
    return whole_number(seed, "the seed") % (2**31 - 1)


def _threads(threads: int | None) -> int:
    if threads is None:
        return available_cores()
    if count(threads, "threads") == 0:
        raise InputError("threads must be at least 1")
    return int(threads)
