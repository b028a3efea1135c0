"""The suite `hard`: the questions of `rules` and `wide` on ordinary networks where they stay open."""

import random

from definitions import make_instance

from suites import rules, wide
from suites.data import gml, pairs, table

NETWORKS_OF = {
    "vc": ("addhealth", "reed"),
    "fvs": ("addhealth", "citeseer"),
    "oct": ("addhealth", "citeseer"),
    "ds": ("addhealth",),
}
PLAIN_DOMINATION = ("exact_017", "exact_018", "exact_052")


def attributed():
    """As `rules.attributed`."""
    _, *pupils = table("social/addhealth/addhealth_attributes.txt")
    race, gender, grade = ({row[0]: [row[column]] for row in pupils} for column in (2, 1, 3))
    college = "social/reed/Reed98.gml"
    friendships, dorm = gml(college, "dorm")
    citations, topic = gml("social/citeseer/citeseer.gml", "community")
    return {
        "addhealth": (pairs("social/addhealth/addhealth_edgelist.txt"), [race, gender, grade], ("vc", "fvs")),
        "reed": (friendships, [dorm, gml(college, "gender")[1], gml(college, "year")[1]], ("vc",)),
        "citeseer": (citations, [topic], ("fvs",)),
    }


def instances(seed):
    sources = attributed()
    for name, instance in rules.instances(seed, sources):
        if name.partition("-")[0] in ("cross", "caps"):
            yield name, instance
    by_first_attribute = {}
    for name, (edges, (first, *_), _) in sources.items():
        by_first_attribute[name] = [[*map(str, edge)] for edge in edges], {str(v): first[v] for v in first}
    yield from wide.posed(by_first_attribute, NETWORKS_OF, {}, random.Random(seed))
    for name in PLAIN_DOMINATION:
        edges = pairs(f"pace-ds/{name}.gr")
        colors = dict.fromkeys((v for edge in edges for v in edge), ("all",))
        yield f"plain-{name}-ds", make_instance("ds", colors, edges, {"kind": "bounds"})
