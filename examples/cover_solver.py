"""A solver of your own, for `fairsuite fuzz --external`: Vertex Cover with an exact budget, by brute force.

fairsuite fuzz --external 'python examples/cover_solver.py {}' --problem vc --rule exact --max-vertices 10

With `--minimal` it tries only inclusion-minimal covers. That is enough for the plain problem, and wrong here.
"""

import json
import sys
from itertools import combinations
from pathlib import Path


def solve(instance, minimal):
    colors = instance["vertices"]
    edges = instance["edges"]
    budget = instance["fairness"]["budget"]

    def covers(chosen):
        return all(u in chosen or v in chosen for u, v in edges)

    for size in range(len(colors) + 1):
        for chosen in map(set, combinations(colors, size)):
            is_fair = all(sum(c in colors[v] for v in chosen) == k for c, k in budget.items())
            if is_fair and covers(chosen) and not (minimal and any(covers(chosen - {v}) for v in chosen)):
                return {"status": "feasible", "solution": sorted(chosen)}
    return {"status": "infeasible", "solution": None}


if __name__ == "__main__":
    print(json.dumps(solve(json.loads(Path(sys.argv[-1]).read_text()), "--minimal" in sys.argv)))
