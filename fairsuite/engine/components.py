"""A plain core component by component: the optima of the components add up."""

import threading
from array import array
from collections.abc import Iterator

from fairsuite.engine import subgraphs
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.model.arrays import Flags, Ints


def component_searches(search: Search) -> list[Search]:
    """Searches for groups of components, the largest last, which report to `search`; none for just one."""
    core = search.core
    groups = sorted(_groups(*subgraphs.components(core), search.parameters), key=len)
    if len(groups) < 2:
        return []
    combined = search.greedy[:]
    floors = [0] * len(groups)
    lock = threading.Lock()

    def search_of(place: int, members: Ints) -> Search:
        def on_solution(chosen: Flags, _: object, technique: str) -> None:
            with lock:
                subgraphs.copy_to(combined, members, chosen)
                search.offer(combined, None, technique)

        def on_bound(bound: int, technique: str, _: object) -> None:
            floors[place] = bound
            search.prove(core.offset + sum(floors), technique)

        part = Search(subgraphs.induced(core, members), search.context, on_bound=on_bound)
        part.offer(Flags(map(combined.__getitem__, members)), None, "greedy")
        part.on_solution = on_solution
        return part

    parts = [search_of(place, members) for place, members in enumerate(groups)]
    search.offer(combined, None, "greedy")
    return parts


def _groups(order: Ints, ends: list[int], parameters: Parameters) -> Iterator[Ints]:
    """Each large component by itself, the tiny ones together, and the others in a few batches."""
    tiny = array("i")
    batch = array("i")
    for begin, end in zip([0, *ends], ends, strict=False):
        members = order[begin:end]
        if len(members) <= parameters.tiny_component:
            tiny += members
        elif len(members) * parameters.most_parts >= len(order):
            yield members if len(ends) == 1 else array("i", sorted(members))
        else:
            batch += members
            if len(batch) * parameters.most_parts >= len(order):
                yield array("i", sorted(batch))
                batch = array("i")
    yield from (array("i", sorted(rest)) for rest in (tiny, batch) if rest)
