"""The techniques, which are listed in `engine/parameters`. Each is a module here with three functions:

- `supports(core, parameters)`: whether the technique can work on the core at all;
- `suits(core, parameters)`: whether it is worth a share of the time, given the core's size or density;
- `steps(search, copy)`: a generator that reports to the search, and yields its work every few milliseconds.
  `copy` tells apart several runs of the technique on one search.
"""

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
