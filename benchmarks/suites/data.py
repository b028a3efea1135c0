"""Reading the public files, from the folder that FAIRSUITE_DATA names. benchmarks/README.md lists them."""

import csv
import os
import re
import sys
from itertools import islice
from pathlib import Path

import networkx as nx


def locate(path):
    if not (folder := os.environ.get("FAIRSUITE_DATA")):
        sys.exit("set FAIRSUITE_DATA to the folder of the public files; see benchmarks/README.md")
    if not (found := Path(folder, path)).exists():
        sys.exit(f"{found} is missing; see benchmarks/README.md")
    return found


def table(path):
    lines = locate(path).read_text(encoding="utf-8-sig").splitlines()
    return [re.split(r"[,\s]+", line.strip()) for line in lines if line.strip()]


def pairs(path):
    return [row[:2] for row in table(path) if row[0].isdigit()]


def read_pace(path):
    """The vertices of a file with a `p` line, and its edges or sets."""
    (_, _, n, _), *rows = (row for row in table(path) if row[0] != "c")
    return [str(v) for v in range(1, int(n) + 1)], rows


def read_or_library(path):
    """The cost of each column of a set cover, and the columns that cover each row."""
    numbers = iter(locate(path).read_text(encoding="utf-8").split())
    rows, columns = map(int, islice(numbers, 2))
    costs = {str(v): int(cost) for v, cost in enumerate(islice(numbers, columns), 1)}
    return costs, [list(islice(numbers, int(next(numbers)))) for _ in range(rows)]


def labels(path, key=0, value=1):
    return {row[key]: [row[value]] for row in table(path) if row[key].isdigit()}


def columns(path, key, *names):
    with locate(path).open(newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    return [{row[key]: [row[name]] for row in rows} for name in names]


def gml(path, attribute):
    text = re.sub(r"graph\s*\[", "graph [ multigraph 1", locate(path).read_text(encoding="utf-8"), count=1)
    graph = nx.parse_gml(text, label="id")
    return list(graph.edges()), {v: str(value).split(",") for v, value in graph.nodes(data=attribute)}


def social():
    """Real graphs with their real attributes: name -> (edges, colors)."""
    school = "social/highschool2013/"
    contacts = table("social/hospital/detailed_list_of_contacts_Hospital.dat")
    [players] = columns("social/nba/nba.csv", "user_id", "country")
    circles = {}
    for name, *members in table("social/ego-facebook/686.circles"):
        for member in members:
            circles.setdefault(member, []).append(name)
    friends = pairs(school + "Friendship-network_data_2013.csv")
    befriended = {v for edge in friends for v in edge}
    pupils = {r[0]: [r[1][:2], r[2]] for r in table(school + "metadata_2013.txt") if r[0] in befriended}
    return {
        "polbooks": gml("social/polbooks/polbooks.gml", "value"),
        "football": gml("social/football/football.gml", "value"),
        "polblogs": gml("social/polblogs/polblogs.gml", "value"),
        "caltech": gml("social/caltech/Caltech36.gml", "gender"),
        "highschool": (friends, pupils),
        "hospital": ([r[1:3] for r in contacts], {r[i]: [r[i + 2]] for r in contacts for i in (1, 2)}),
        "nba": (pairs("social/nba/nba_relationship.txt"), players),
        "circles": (pairs("social/ego-facebook/686.edges"), circles),
        "cora": (pairs("social/cora/cora_edgelist.txt"), labels("social/cora/cora_labels.txt")),
        "twitter": (
            pairs("social/twitter-crosswalk/sample_4000.links"),
            labels("social/twitter-crosswalk/sample_4000.attr"),
        ),
        "lastfm": (pairs("social/lastfm-asia/edges.csv"), labels("social/lastfm-asia/target.csv")),
        "deezer": (pairs("social/deezer-europe/edges.csv"), labels("social/deezer-europe/target.csv")),
    }
