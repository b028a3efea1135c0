"""Kernel against original: an oracle solves what `kernelize` leaves, and its answer is lifted back."""

from fairsuite.fpt.vc.kernel import kernelize
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.run import Run
from fairsuite.oracles import brute, sat

PROBLEMS = (Problem.VC,)

_MOST_FOR_BRUTE = 10


def solve(instance: Instance, run: Run) -> None:
    kernel = kernelize(instance)
    inner = Run(run.seconds_left)
    graph = kernel.instance.graph
    oracle = brute if graph.n <= _MOST_FOR_BRUTE else sat
    oracle.solve(kernel.instance, inner)
    run.prove(inner.lower_bound + len(kernel.forced))
    if inner.witness is not None:
        run.offer([instance.graph.index[name] for name in kernel.lift(graph.names[v] for v in inner.witness)])
