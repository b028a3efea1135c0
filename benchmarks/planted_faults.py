"""How soon a campaign finds each planted fault, and how small it gets the case. Prints a Markdown table.

python benchmarks/planted_faults.py [--seed N] [NAME ...]
"""

import argparse
import os
import sys

import fairsuite as fs
from fairsuite.differential.planted.catalog import PLANTED, PREFIX
from fairsuite.differential.planted.mutants import RARE

MOST_SECONDS = 60
MOST_VERTICES = 8


def cpu_seconds() -> float:
    return sum(os.times()[:4])


def main() -> None:
    names = [name.removeprefix(PREFIX) for name in PLANTED]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[name for name in names if name not in RARE])
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print("| Fault | Found as | Case | CPU seconds | Vertices |\n|---|---|--:|--:|--:|")
    missed = []
    for name in arguments.names:
        start = cpu_seconds()
        summary = fs.fuzz(PREFIX + name, seed=arguments.seed, time_limit=MOST_SECONDS, max_findings=1, jobs=1)
        seconds = cpu_seconds() - start
        first = min(summary.findings, key=lambda finding: finding.index, default=None)
        if first is None:
            print(f"| `{name}` | not found | {summary.cases} | {seconds:.1f} | |", flush=True)
        else:
            n = first.instance.graph.n
            print(f"| `{name}` | {first.kind} | {first.index} | {seconds:.1f} | {n} |", flush=True)
        if first is None or first.instance.graph.n > MOST_VERTICES:
            missed.append(name)
    sys.exit(f"missed, or larger than {MOST_VERTICES} vertices: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
