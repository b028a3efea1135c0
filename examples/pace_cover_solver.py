"""A branch-and-reduce solver for plain Vertex Cover, in the formats of PACE 2019.

fairsuite fuzz --protocol pace --problem vc --external 'python examples/pace_cover_solver.py'

`--fault NAME` plants one of the slips in FAULTS.
"""

import sys

FAULTS = {
    "fold-triangle": "folds a vertex of degree 2 though its neighbors are adjacent",
    "near-domination": "takes a neighbor that dominates a vertex of degree 4 or more but for one vertex",
    "two-twins": "takes the neighbors of two twins of degree 3, even with no edge among them",
    "cubic-greedy": "does not branch where every degree is 3",
    "eager-bound": "prunes by a matching bound that is one too high from six edges on",
}
FAULT = sys.argv[sys.argv.index("--fault") + 1] if "--fault" in sys.argv else None


def without(near, gone):
    return {v: others - gone for v, others in near.items() if v not in gone}


def forced(near):
    """Vertices that some smallest cover has."""
    for others in near.values():
        for u in others:
            if len(others - near[u] - {u}) <= (FAULT == "near-domination" and len(others) > 3):
                return {u}
        is_joined = any(near[u] & others for u in others) or FAULT == "two-twins"
        if len(others) == 3 and is_joined and sum(near[u] == others for u in near) > 1:
            return others
    return None


def matching_size(near):
    used = set()
    for v, others in near.items():
        if v not in used and (free := others - used):
            used |= {v, min(free)}
    return len(used) // 2 + (FAULT == "eager-bound" and len(used) >= 12)


def cover(near, limit):
    """A smallest cover if it has fewer than `limit` vertices, or else None."""
    near = {v: others for v, others in near.items() if others}
    if matching_size(near) >= limit:
        return None
    if not near:
        return set()
    low, high = (pick(near, key=lambda v: len(near[v])) for pick in (min, max))
    taken = forced(near)
    if len(near[low]) == 2 and (taken is None or FAULT == "fold-triangle"):
        return fold(near, low, limit)
    branches = [taken] if taken else [{high}, near[high]]
    if FAULT == "cubic-greedy" and len(near[low]) == len(near[high]) == 3:
        del branches[1:]
    best = None
    for branch in branches:
        if (rest := cover(without(near, branch), limit - len(branch))) is not None:
            best = rest | branch
            limit = len(best)
    return best


def fold(near, v, limit):
    """v and its two neighbors become one vertex, which keeps the name v."""
    outer = set().union(*(near[u] for u in near[v])) - near[v] - {v}
    folded = {u: others | {v} if u in outer else others for u, others in without(near, near[v]).items()}
    rest = cover(folded | {v: outer}, limit - 1)
    return None if rest is None else (rest - {v} | near[v] if v in rest else rest | {v})


if __name__ == "__main__":
    header, *edges = (line.split() for line in sys.stdin if line.strip() and line[0] != "c")
    graph = {v: set() for v in range(1, int(header[2]) + 1)}
    for u, v in edges:
        graph[int(u)].add(int(v))
        graph[int(v)].add(int(u))
    solution = cover(graph, len(graph) + 2)
    print(f"s vc {len(graph)} {len(solution)}", *sorted(solution), sep="\n")
