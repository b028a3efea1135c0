"""Cases a second when all solvers check one another. Start-up is included; needs a quiet machine.

python benchmarks/fuzz_speed.py [--cases N] [--max-vertices N] [--jobs N]
"""

import argparse
import sys

from fuzz_clock import CpuClock

import fairsuite as fs
from fairsuite.differential import Scope


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=10_000)
    parser.add_argument("--max-vertices", type=int, action="append")
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    for most in arguments.max_vertices or [10, 100]:
        clock = CpuClock()
        scope = Scope(max_vertices=most)
        summary = fs.fuzz(cases=arguments.cases, jobs=arguments.jobs, scope=scope, on_progress=clock)
        if not summary:
            sys.exit(summary.summary())
        answers = sum(row["answered"] for row in summary.coverage.values()) / summary.cases
        print(
            f"up to {most} vertices: {summary.cases / summary.seconds:.0f} cases a second, "
            f"{1000 * clock.seconds / summary.cases:.1f} ms of CPU and {answers:.1f} answers a case",
            flush=True,
        )


if __name__ == "__main__":
    main()
