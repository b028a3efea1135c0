"""How an audit spends its time: in passes over its questions, each of which goes on from the last."""

from abc import ABC, abstractmethod

from fairsuite.auditing.analysis.findings import Findings
from fairsuite.model.instance import Instance
from fairsuite.optima.solution import Solution
from fairsuite.optima.subsolver import Subsolver

# For each vertex and edge. The last pass cannot be cut short.
_LAST_PASS_SECONDS = 2e-6


class Passes(ABC):
    """`instance` is the caller's, and `given` the solution to audit if there is one."""

    def __init__(self, instance: Instance, subsolver: Subsolver, given: Solution | None) -> None:
        self._instance = instance
        self._subsolver = subsolver
        self._given = given
        self._shares_time = True

    @abstractmethod
    def _findings(self) -> Findings:
        """One pass. With no time left, it says what is known."""

    def _last_pass(self) -> Findings:
        return self._findings()

    def _stage(self, part: float, solves: int = 1) -> None:
        """In the first pass, what follows gets this part of the time left, for about so many solves."""
        self._subsolver.allot(*((part, solves) if self._shares_time else (1, 1)))

    def run(self) -> Findings:
        """First each stage leaves time for the later ones. Then the first open one gets all that is left."""
        subsolver = self._subsolver
        passes: list[Findings] = []

        def search() -> None:
            passes.append(self._findings())
            self._shares_time = False
            subsolver.allot(1)
            if not passes[-1].final and subsolver.has_time():
                passes.append(self._findings())

        subsolver.reserve(_LAST_PASS_SECONDS * self._instance.graph.size)
        if subsolver.has_time():
            subsolver.until_stopped(search)
        if passes and passes[-1].final:
            return passes[-1]
        subsolver.stopped = subsolver.stopped or "time limit"
        return subsolver.finish(self._last_pass)
