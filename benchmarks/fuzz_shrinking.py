"""How many calls of a contest's solver it takes to shrink a fault. Prints a Markdown table.

python benchmarks/fuzz_shrinking.py [--cases N] [--seconds-a-call S]

The solver is examples/pace_cover_solver.py with each of its faults. It runs in this process, and each call is
counted and booked as if it had taken that many seconds. Shrinking starts from the first cases of 20 to 48
vertices on which the fault shows.
"""

import argparse
import math
import runpy
import statistics
from collections.abc import Iterator
from itertools import count, islice
from pathlib import Path

from fairsuite.differential import Answer, Scope
from fairsuite.differential.campaign.failures import Failure
from fairsuite.differential.campaign.plan import Plan
from fairsuite.differential.solvers.adapter import EXTERNAL, Adapter, Conditions
from fairsuite.differential.solvers.command import Command
from fairsuite.differential.solvers.harness import Harness
from fairsuite.model.instance import Instance

EXAMPLE = runpy.run_path(str(Path(__file__).parents[1] / "examples" / "pace_cover_solver.py"))
SCOPE = Scope(problems=["vc"], min_vertices=20, max_vertices=48)


class SlowSolver(Harness):
    """It answers for the command under test and counts its calls. Without its fault, it is the reference."""

    def __init__(self, fault: str, seconds: float) -> None:
        super().__init__()
        self.calls = 0
        self._seconds = seconds
        self._fault = fault

    def ask(self, solver: Adapter, instance: Instance, conditions: Conditions) -> Answer:
        if solver.lacks(instance):
            return super().ask(solver, instance, conditions)
        graph = instance.graph
        is_under_test = solver.process == EXTERNAL
        self.calls += is_under_test
        EXAMPLE["cover"].__globals__["FAULT"] = self._fault if is_under_test else None
        cover = EXAMPLE["cover"]({v: set(others) for v, others in enumerate(graph.neighbors)}, graph.n + 2)
        names = tuple(graph.names[v] for v in cover)
        return Answer("optimal", names, solver=solver.name, seconds=self._seconds)


def failures(plan: Plan, solver: SlowSolver) -> Iterator[Failure]:
    for index in count():
        trial = plan.run(index, solver)
        case, comparison = trial.examined[0]
        if comparison.faults:
            yield Failure.of(index, trial, case, comparison, comparison.faults[0])


def shrunk(failure: Failure, plan: Plan, solver: SlowSolver) -> tuple[int, int]:
    """The vertices that are left, and the calls."""
    solver.calls = 0
    return failure.shrunk_further(plan, solver, math.inf).case.instance.graph.n, solver.calls


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=6)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds-a-call", type=float, default=0.3)
    arguments = parser.parse_args()
    plan = Plan.of(arguments.seed, SCOPE, [Command(("solver",), "pace")])
    print("| Fault | Vertices at first | Vertices left | Median calls | Most calls |\n|---|---|---|--:|--:|")
    for fault in EXAMPLE["FAULTS"]:
        solver = SlowSolver(fault, arguments.seconds_a_call)
        found = [*islice(failures(plan, solver), arguments.cases)]
        left, calls = zip(*(shrunk(failure, plan, solver) for failure in found), strict=True)
        first = [failure.case.instance.graph.n for failure in found]
        sizes = " | ".join(", ".join(map(str, each)) for each in (first, left))
        print(f"| `{fault}` | {sizes} | {statistics.median(calls):.0f} | {max(calls)} |", flush=True)


if __name__ == "__main__":
    main()
