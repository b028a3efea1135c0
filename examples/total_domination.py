"""Total domination: choose the fewest people, fairly, so that all have a chosen neighbor, the chosen too."""

import networkx as nx

import fairsuite as fs


def lonely_neighborhoods(graph):
    def find(chosen):
        return [graph[v] for v in graph if chosen.isdisjoint(graph[v])]

    return find


if __name__ == "__main__":
    graph = nx.karate_club_graph()
    clubs = dict(graph.nodes("club"))
    people = fs.Instance.from_sets([], fs.Proportional(rounded=True), colors=clubs)
    print(fs.solve_implicit(people, lonely_neighborhoods(graph), time_limit=60).summary())

    # With only one set for each vertex, they can as well be listed.
    listed = fs.Instance.from_sets({v: list(graph[v]) for v in graph}, people.rule, colors=clubs)
    print(fs.solve(listed).summary())
