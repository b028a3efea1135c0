"""How an audit spends its time: in passes over its questions, each of which goes on from the last."""

from abc import ABC, abstractmethod
from dataclasses import replace

from fairsuite.auditing.analysis.findings import Findings
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result
from fairsuite.optima.solution import Solution, as_result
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

    def _yours(self, instance: Instance, bound: float) -> Result | None:
        """The given solution as a result of the plain question. No search was stopped, so it shows no gap."""
        if self._given is None:
            return None
        result = as_result(instance, bound, self._given, self._subsolver.name)
        return result if result.final else replace(result, lower_bound=None)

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
