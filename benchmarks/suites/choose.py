"""The suite `choose`: a fixed number on the networks of `rules`, to reach people or to cut ties."""

from definitions import make_instance, population

from suites.generators import within
from suites.rules import networks


def greedy_steps(graph):
    """Whom each greedy leader is the first to reach, as long as that is more than one person."""
    fresh = {v: {v, *graph[v]} for v in graph}
    while len(reached := set(max(fresh.values(), key=len))) > 1:
        yield reached
        for v in reached:
            for u in (v, *graph[v]):
                fresh[u].discard(v)


def demanding_reach(colors, reached, rng):
    """A reach a little above that of the group which greedy leaders serve worst."""
    served = population({v: colors[v] for v in reached})
    worst = min(served[c] / members for c, members in population(colors).items())
    overall = len(reached) / len(colors)
    return f"{100 * (worst + (overall - worst) * rng.uniform(0.1, 0.35)):.0f}%"


def instances(seed):
    for name, graph, colors, _, rng in networks(seed):
        fair = within(rng.choice([10, 20, 30]), rounded=True)
        steps = list(greedy_steps(graph))
        leaders = max(4, round(len(steps) * rng.uniform(0.25, 0.5)))
        reach = demanding_reach(colors, set().union(*steps[:leaders]), rng)
        removed = round(len(graph) * rng.uniform(0.08, 0.25))
        for family, problem, rule, choose in (
            ("leaders", "ds", fair, {"size": leaders}),
            ("reach", "ds", {"kind": "bounds"}, {"size": leaders, "reach": reach}),
            ("ties", "vc", fair, {"size": removed}),
        ):
            yield (
                f"{family}-{name}-{problem}",
                make_instance(problem, colors, graph.edges, rule, choose=choose),
            )
