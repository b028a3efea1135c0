"""Small instances with everything that a user can ask for, and their solutions by exhaustive search."""

import math
from fractions import Fraction
from itertools import combinations

import fairsuite as fs
from fairsuite.model.graph import Graph
from fairsuite.model.run import Stopped
from fairsuite.model.sets import Sets
from fairsuite.oracles import brute
from tests.support import missed, objective, random_instance

PROBLEMS = fs.Problem.present_in("fairsuite.optima.problems")
QUESTIONS = [*PROBLEMS, "choose"]


def any_instance(rng, problem, largest=7):
    features = {"costs": rng.random() < 0.6, "pins": rng.random() < 0.6, "shares": rng.random() < 0.5}
    instance = random_instance(rng, largest, problem, exempt=True, **features)
    return instance.replace(graph=instance.graph.anonymous())


def any_team(rng, largest=7):
    """A fixed number. Some are dominating set along arcs, with the sets in an order of their own."""
    problem = rng.choice(["vc", "ds", "ds", "hs"])
    instance = random_instance(rng, largest, problem, pins=True, shares=True, choose=True)
    if rng.random() < 0.4:
        instance = instance.replace(rule=fs.Bounds())
    graph = instance.graph
    if problem != "ds" or not graph.n or rng.random() < 0.6:
        return instance
    order = rng.sample(range(graph.n), graph.n)
    sets = Sets.build(order, ([v, *(u for u in graph.neighbors[v] if rng.random() < 0.6)] for v in order))
    arcs = Graph.build(graph.names, [], [], map(graph.color_names, range(graph.n)), sets)
    return instance.replace(graph=arcs, problem="hs")


def any_question(rng, problem, largest=7):
    return any_team(rng, largest) if problem == "choose" else any_instance(rng, problem, largest)


def missed_by(instance, names):
    graph = instance.graph
    if graph.reached_by is None:
        return missed(instance, [*map(graph.index.get, names)])
    return [
        v
        for v, sources in enumerate(graph.reached_by)
        if not {*map(graph.names.__getitem__, sources)} & {*names}
    ]


def value_of(instance, names):
    return objective(instance, names)


def valid_sets(instance):
    names = instance.graph.names
    subsets = (chosen for size in range(len(names) + 1) for chosen in combinations(names, size))
    valid = [chosen for chosen in subsets if fs.verify(instance, chosen)]
    if instance.choice is None or instance.choice.reach != "fairest":
        return valid
    shares = [least_share(instance, chosen) for chosen in valid]
    return [chosen for chosen, share in zip(valid, shares, strict=True) if share == max(shares)]


def least_share(instance, names):
    groups = zip(instance.graph.counts(missed_by(instance, names)), instance.graph.population, strict=True)
    return min((1 - Fraction(count, members) for count, members in groups), default=1)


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
        if rng.random() < 0.5 and (solutions := instance.graph.n <= 8 and valid_sets(instance)):
            run.offer([instance.graph.index[name] for name in rng.choice(solutions)])
        raise Stopped

    patch.setattr(brute, "solve", unreliable)
