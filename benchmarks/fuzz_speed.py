"""Cases a second with all solvers, on one worker and on two. Start-up is included; needs a quiet machine.

python benchmarks/fuzz_speed.py [--cases N] [--max-vertices N]
"""

import argparse
import os
import sys

import fairsuite as fs
from fairsuite.differential import Scope


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=6000)
    parser.add_argument("--max-vertices", type=int, default=10)
    arguments = parser.parse_args()
    rates = []
    # Two workers go first, so that a cold cache counts against the speed-up and not for it.
    for jobs in (2, 1):
        start = sum(os.times()[:4])
        summary = fs.fuzz(cases=arguments.cases, jobs=jobs, scope=Scope(max_vertices=arguments.max_vertices))
        if not summary:
            sys.exit(summary.summary())
        cpu = (sum(os.times()[:4]) - start) / summary.cases
        rates.append(summary.cases / summary.seconds)
        print(f"jobs={jobs}: {rates[-1]:.0f} cases a second, {1000 * cpu:.1f} ms of CPU a case", flush=True)
    print(f"two workers are {rates[0] / rates[1]:.2f} times as fast as one")


if __name__ == "__main__":
    main()
