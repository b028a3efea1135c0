"""How soon a campaign finds each planted fault, and how small it gets the case. Prints a Markdown table.

python benchmarks/planted_faults.py [--seed N]... [--jobs N] [NAME ...]

Each figure is the worst over the seeds. A fault in something that the default campaign does not generate gets
a campaign that asks for it; see `scope_for`.
"""

import argparse
import sys

from fuzz_clock import CpuClock

import fairsuite as fs
from fairsuite.differential import Scope
from fairsuite.differential.planted.catalog import PLANTED, PREFIX
from fairsuite.differential.planted.extensions import EXTENSION_MUTANTS, LIMIT_MUTANTS
from fairsuite.differential.planted.roundings import ROUNDING_MUTANTS

MOST_CPU_SECONDS = 24
MOST_VERTICES = 12


def scope_for(name: str) -> Scope:
    if name in ROUNDING_MUTANTS:
        return Scope(shares=True)
    if name in EXTENSION_MUTANTS:
        is_choice = name.startswith("choose")
        return Scope(problems=[*fs.Problem], costs=True, pins=True, exempt=True, choose=is_choice)
    return Scope(limits=name in LIMIT_MUTANTS)


def hunt(name: str, seed: int, jobs: int | None, time_limit: float) -> tuple[str, int, float, float, int]:
    """What it was found as, the case, the seconds and the CPU seconds until it was shrunk, and its size."""
    scope = scope_for(name)
    clock = CpuClock()
    summary = fs.fuzz(
        PREFIX + name,
        scope=scope,
        seed=seed,
        time_limit=time_limit,
        max_findings=1,
        shrink=name not in LIMIT_MUTANTS,  # an overrun needs a large case
        jobs=jobs,
        on_progress=clock,
    )
    first = min(summary.findings, key=lambda finding: finding.index, default=None)
    if first is None:
        return "not found", summary.cases, summary.seconds, clock.seconds, 0
    return first.kind, first.index, summary.seconds, clock.seconds, first.instance.graph.n


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[name.removeprefix(PREFIX) for name in PLANTED])
    parser.add_argument("--seed", type=int, action="append")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--time-limit", type=float, default=30)
    arguments = parser.parse_args()
    print("| Fault | Found as | Case | Seconds | CPU seconds | Vertices |\n|---|---|--:|--:|--:|--:|")
    missed = []
    for name in arguments.names:
        hunts = [
            hunt(name, seed, arguments.jobs, arguments.time_limit) for seed in arguments.seed or [0, 1, 2]
        ]
        kinds = sorted({each[0] for each in hunts})
        index, seconds, cpu, n = (max(each[column] for each in hunts) for column in (1, 2, 3, 4))
        print(f"| `{name}` | {', '.join(kinds)} | {index} | {seconds:.1f} | {cpu:.1f} | {n} |", flush=True)
        # An overrun takes seconds to show, and is not shrunk.
        is_poor = name not in LIMIT_MUTANTS and (cpu > MOST_CPU_SECONDS or n > MOST_VERTICES)
        if "not found" in kinds or is_poor:
            missed.append(name)
    limits = f"{MOST_CPU_SECONDS} CPU seconds and {MOST_VERTICES} vertices"
    sys.exit(f"not found within {limits}: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
