"""Zachary's karate club: who must go so that no cycle of friendships is left, and what does fairness cost?"""

import networkx as nx

import fairsuite as fs

club = nx.karate_club_graph()
rules = {"plain": fs.Bounds(), "fair": fs.Proportional()}
factions = sorted({faction for _, faction in club.nodes(data="club")})

print(f"Zachary's karate club has {len(club)} members in two factions of equal size.")
print("The fewest members whose removal leaves no cycle, plain and in proportion to the factions:\n")
print(f"{'':6}{'status':>8}{'size':>6}", *(f"{faction:>8}" for faction in factions), " members")
for name, rule in rules.items():
    result = fs.solve(fs.Instance.from_networkx(club, "fvs", rule, color_by="club"))
    counts = (f"{result.counts[faction]:8}" for faction in factions)
    print(f"{name:6}{result.status:>8}{result.size:6}", *counts, "", *result.solution)
