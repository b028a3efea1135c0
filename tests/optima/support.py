"""Small instances with everything that a user can ask for, and their solutions by exhaustive search."""

import math
from itertools import combinations

import fairsuite as fs
from fairsuite.model.run import Stopped
from fairsuite.oracles import brute
from tests.support import random_instance

PROBLEMS = fs.Problem.present_in("fairsuite.optima.problems")


def any_instance(rng, problem, largest=7):
    return random_instance(
        rng, largest, problem, costs=rng.random() < 0.6, pins=rng.random() < 0.6, exempt=True
    )


def value_of(instance, names):
    return (
        len(names) if instance.costs is None else instance.costs.total(map(instance.graph.index.get, names))
    )


def valid_sets(instance):
    names = instance.graph.names
    subsets = (chosen for size in range(len(names) + 1) for chosen in combinations(names, size))
    return [chosen for chosen in subsets if fs.verify(instance, chosen)]


def best_of(instance, solutions):
    least = min((value_of(instance, solution) for solution in solutions), default=math.inf)
    return [solution for solution in solutions if value_of(instance, solution) == least]


def all_optima(instance):
    solutions = valid_sets(instance)
    return best_of(instance, solutions) if instance.minimizes else solutions


def make_brute_give_up(patch, rng, chance):
    """As if time ran out in some solves, before or after a solution was found."""
    whole = brute.solve

    def unreliable(instance, run):
        if rng.random() >= chance:
            return whole(instance, run)
        if rng.random() < 0.5 and (solutions := valid_sets(instance)):
            run.offer([instance.graph.index[name] for name in rng.choice(solutions)])
        raise Stopped

    patch.setattr(brute, "solve", unreliable)
