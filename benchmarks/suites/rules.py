"""The suite `rules`: real graphs with several attributes at once, under each of the four rules."""

import random
from collections import Counter

import networkx as nx
from definitions import make_instance

from suites.data import columns, gml, labels, locate, pairs, social, table
from suites.generators import greedy, skewed_colors, within


def thirds(column):
    order = sorted(column, key=lambda v: float(column[v][0]))
    return {v: [str(3 * i // len(order))] for i, v in enumerate(order)}


def attributed():
    """name -> (edges, a column of groups for each attribute, the problems to pose)."""
    known = social()
    friends, pupils = known["highschool"]
    school = nx.read_gexf(locate("social/primaryschool/sp_data_school_day_1_g.gexf"))
    ids, *matrix = table("social/drugnet/DRUGNET.csv")
    ties = [(row[0], v) for row in matrix for v, tie in zip(ids[1:], row[1:], strict=True) if tie != "0"]
    mature, days = columns("social/twitch/PTBR_target.csv", "new_id", "mature", "days")
    country, age = columns("social/nba/nba.csv", "user_id", "country", "AGE")
    departments = labels("social/email-eu-core/email-Eu-core-department-labels.txt")
    caltech = [gml("social/caltech/Caltech36.gml", name)[1] for name in ("dorm", "gender", "year")]
    both = ("vc", "fvs")
    cover = ("vc",)
    return {
        "highschool": (friends, [{v: [c[i]] for v, c in pupils.items()} for i in (0, 1)], both),
        "drugnet": (ties, columns("social/drugnet/DRUGATTR.csv", "", "Ethnicity", "Gender"), both),
        "polbooks": (known["polbooks"][0], [known["polbooks"][1]], both),
        "football": (known["football"][0], [known["football"][1]], both),
        "road377": (pairs("pace-td/ex005.gr"), [], both),
        "school": (
            school.edges,
            [{v: [x] for v, x in school.nodes(data=a)} for a in ("classname", "gender")],
            cover,
        ),
        "caltech": (known["caltech"][0], caltech, cover),
        "email": (pairs("social/email-eu-core/email-Eu-core.txt"), [departments], cover),
        "twitch": (pairs("social/twitch/PTBR_edges.csv"), [mature, thirds(days)], cover),
        "nba": (known["nba"][0], [country, thirds(age)], cover),
        "cora": (known["cora"][0], [known["cora"][1]], cover),
        "lastfm": (known["lastfm"][0], [known["lastfm"][1]], cover),
    }


def colored(edges, attributes, rng):
    """The graph and its overlapping colors. Rare values become `other`; made-up attributes fill up to 2."""
    graph = nx.Graph()
    graph.add_nodes_from(str(v) for column in attributes for v in column)
    graph.add_edges_from((str(u), str(v)) for u, v in edges if u != v)
    attributes = attributes + [skewed_colors(graph, 3, rng) for _ in range(2 - len(attributes))]
    colors = {v: [] for v in graph}
    for letter, column in zip("abc", attributes, strict=False):
        members = Counter(value for value, *_ in column.values())
        for v, (value, *_) in column.items():
            colors[str(v)].append(f"{letter}={value if members[value] >= 12 else 'other'}")
    return graph, colors


def rules(problem, graph, colors, rng):
    """family -> (colors, rule). `relaxed` is the paper's own question, with budgets in proportion."""
    solution = greedy(problem, graph, rng)
    first = {v: c[:1] for v, c in colors.items()}
    population = Counter(c for cs in colors.values() for c in cs)
    taken = Counter(c for v in solution for c in colors[v])
    large = [c for c in population if population[c] * 10 >= len(graph)]
    hardest_hit = sorted(large, key=lambda c: -taken[c] / population[c])[:2]
    slack = rng.choice([4, 7, 10])
    scale = rng.uniform(0.97, 1.0)
    total = len(solution) * rng.uniform(1.0, 1.06)
    in_proportion = {c: round(total * k / len(graph)) for c, k in population.items() if c.startswith("a=")}
    caps = {c: int(taken[c] * rng.uniform(0.88, 0.96)) for c in hardest_hit}
    exact = Counter(c for v in rng.sample(solution, round(len(solution) * scale)) for c in colors[v])
    return {
        "cross": (colors, within(slack)),
        "caps": (colors, {"kind": "bounds", "at_most": caps}),
        "exact": (colors, {"kind": "exact", "budget": {c: exact[c] for c in population}}),
        "relaxed": (first, {"kind": "relaxed", "budget": in_proportion, "alpha": "0.9", "beta": "1.1"}),
    }


def networks(seed, sources=None):
    """Each network's name, graph, colors and problems, with a random generator of its own."""
    for name, (edges, attributes, problems) in (sources or attributed()).items():
        rng = random.Random(f"{seed} {name}")
        yield name, *colored(edges, attributes, rng), problems, rng


def instances(seed, sources=None):
    for name, graph, colors, problems, rng in networks(seed, sources):
        for problem in problems:
            for family, (groups, rule) in rules(problem, graph, colors, rng).items():
                yield f"{family}-{name}-{problem}", make_instance(problem, groups, graph.edges, rule)
