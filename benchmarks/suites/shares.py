"""The suite `shares`: the networks of `rules` under rounded shares, percentages, and fairness to the rest."""

from definitions import make_instance, population

from suites.generators import greedy, within
from suites.rules import networks

EXACT_SHARES = {"kind": "proportional", "alpha": "1", "beta": "1", "rounded": True}


def percentages(colors, solution):
    """A floor for the large group that a plain solution takes least, and a cap on the one it takes most."""
    members = population(colors)
    taken = population({v: colors[v] for v in solution})
    share = {c: 100 * k / len(colors) for c, k in members.items() if 1 / 8 <= k / len(colors) <= 3 / 4}
    ranked = sorted(share, key=lambda c: taken[c] / members[c])
    rule = {"kind": "bounds", "at_least": {}, "at_most": {}}
    if ranked:
        rule["at_least"][ranked[0]] = f"{share[ranked[0]] + 2:.0f}%"
    if len(ranked) > 1:
        rule["at_most"][ranked[-1]] = f"{share[ranked[-1]] - 1:.0f}%"
    return rule


def questions(problem, graph, colors, rng):
    """The family, colors and rule of a question about the chosen, and but for `ds` of one about the rest."""
    tolerance = rng.choice([10, 15, 20])
    solution = graph if problem == "ds" else greedy(problem, graph, rng)
    side = None if problem == "ds" else rng.choice(["rest", "both"])
    if rng.choice(["rounded", "percent"]) == "rounded":
        yield "rounded", {v: own[:1] for v, own in colors.items()}, EXACT_SHARES
    else:
        yield "percent", colors, percentages(colors, solution)
    if side:
        yield "rest", colors, within(tolerance, of=side, rounded=True)


def instances(seed):
    for name, graph, colors, problems, rng in networks(seed):
        for problem in problems if "fvs" in problems else ("vc", "ds"):
            for family, groups, rule in questions(problem, graph, colors, rng):
                yield f"{family}-{name}-{problem}", make_instance(problem, groups, graph.edges, rule)
