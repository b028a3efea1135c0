"""The suite `sets`: hitting set under rounded shares, on contest files, set covers, clubs and networks."""

import csv
import random
from collections import Counter
from itertools import chain

import networkx as nx
from definitions import make_instance

from suites.data import locate, read_or_library, read_pace, social
from suites.generators import colors_by_weight, within

CONTEST = (
    *("bremen_subgraph_300", "exact_003", "exact_004", "exact_005", "exact_041"),
    *("1", "private_exact_001", "private_exact_047"),
)
SET_COVERS = ("scp41", "scp51", "scpa1", "scpb1")
TWO_STEPS = ("highschool", "polblogs", "cora", "twitter", "lastfm")


def rounded(rng):
    return within(rng.choice([5, 10, 20]), rounded=True)


def clubs():
    """Each pupil's gender, grade and race, and the members of each club that has any."""
    with locate("social/clubs/magact96_inschool.txt").open(newline="", encoding="utf-8") as file:
        # As R writes tables, the header has no name for the first column.
        header = ["row", *next(csv.reader(file, delimiter="\t"))]
        pupils = list(csv.DictReader(file, header, delimiter="\t"))
    colors = {pupil["row"]: [f"{key}={pupil[key]}" for key in header[2:5]] for pupil in pupils}
    members = {club: [pupil["row"] for pupil in pupils if pupil[club] == "1"] for club in header[5:]}
    return colors, {club: own for club, own in members.items() if own}


def instances(seed):
    rng = random.Random(seed)
    for name in CONTEST:
        vertices, sets = read_pace(f"pace-hs/{name}.hgr")
        frequency = Counter(chain.from_iterable(map(set, sets)))
        colors = colors_by_weight({v: frequency[v] for v in vertices}, 3, rng)
        yield f"contest-{name}-hs", make_instance("hs", colors, dict(enumerate(sets)), rounded(rng))
    for name in SET_COVERS:
        costs, sets = read_or_library(f"orlib/{name}.txt")
        colors = colors_by_weight(costs, 3, rng)
        yield f"weighted-{name}-hs", make_instance("hs", colors, dict(enumerate(sets)), rounded(rng), costs)

    colors, members = clubs()
    yield "people-clubs-hs", make_instance("hs", colors, members, rounded(rng))
    fees = {v: rng.randint(10, 60) for v in colors}
    yield "people-paidclubs-hs", make_instance("hs", colors, members, rounded(rng), fees)
    rule = rounded(rng)
    yield (
        "people-council-hs",
        make_instance("hs", colors, members, rule, choose={"size": rng.randint(10, 14)}),
    )

    real = social()
    for name in TWO_STEPS:
        edges, colors = real[name]
        graph = nx.Graph([*map(str, edge)] for edge in edges)
        graph.add_nodes_from(map(str, colors))
        near = dict(nx.all_pairs_shortest_path_length(graph, cutoff=2))
        yield f"people-{name}-hs", make_instance("hs", colors, near, rounded(rng))
