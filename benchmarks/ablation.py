"""What each technique, reduction and row family of the engine is worth: the suites with each one off in turn.

    python benchmarks/ablation.py [--suites shares wide] [--every 3] [--limit 1] [--only NAME ...]

Runs have one thread and are limited and timed in CPU seconds, so they can share a machine. A switch is tried
only on the instances whose run with everything on used it; on the others it would change nothing. The table
is printed in Markdown, as in ablation.md.
"""

import argparse
import math
import sys
import time
import warnings
from collections import defaultdict
from itertools import islice
from random import Random
from statistics import fmean
from typing import NamedTuple
from unittest import mock

from race import SUITES
from suites.midsize import random_instance

import fairsuite as fs
from fairsuite.engine import auto, portfolio
from fairsuite.engine.parameters import REDUCTIONS, ROW_FAMILIES, TECHNIQUES
from fairsuite.engine.presolve.reduction import Reduction
from fairsuite.formats.stored.instance_json import instance_from_json

# Added to each time before ratios are taken: about what a process needs to start.
SHIFT = 0.1
MIDSIZE_CASES = 300


class Outcome(NamedTuple):
    """An open instance counts twice the limit in `seconds`. `gap` is 1 without a witness."""

    is_solved: bool
    seconds: float
    gap: float


class CpuLimit:
    def __init__(self, seconds):
        self.end = time.process_time() + seconds

    def is_set(self):
        return time.process_time() > self.end


def instances(suite, seed):
    if suite == "midsize":
        return (random_instance(Random(f"{seed} {case}")) for case in range(MIDSIZE_CASES))
    return SUITES[suite].instances(seed)


def outcome(instance, limit, **switches):
    start = time.process_time()
    result = fs.solve(instance, threads=1, stop=CpuLimit(limit), **switches)
    if result.final:
        return Outcome(True, time.process_time() - start, 0.0)
    value = next((value for value in (result.missed, result.cost, result.size) if value is not None), None)
    return Outcome(False, 2 * limit, float(1 - result.lower_bound / value) if value else 1.0)


def names_used(instance, limit):
    """The switches that a run with everything on makes use of, in any of its searches."""
    used = set()
    enabled_by = auto.enabled_by
    advance = portfolio.Portfolio._advance
    initialize = Reduction.__init__

    class Watched(frozenset):
        def __contains__(self, name):
            used.update({name} & {*ROW_FAMILIES})
            return super().__contains__(name)

        def __or__(self, other):
            return Watched(super().__or__(other))

    def watched_advance(self, task):
        if work := advance(self, task):
            used.add(task.name)
        return work

    def watched_initialize(self, *fields, **named):
        initialize(self, *fields, **named)
        used.update(counter.removesuffix("_uses") for counter in self.counters)

    with (
        mock.patch.object(auto, "enabled_by", lambda options: Watched(enabled_by(options))),
        mock.patch.object(portfolio.Portfolio, "_advance", watched_advance),
        mock.patch.object(Reduction, "__init__", watched_initialize),
    ):
        if "restarts" in fs.solve(instance, threads=1, stop=CpuLimit(limit)).stats:
            used.add("restarts")
    return used


def row(name, pairs):
    ratios = [(off.seconds + SHIFT) / (on.seconds + SHIFT) for on, off in pairs]
    gaps = [100 * (off.gap - on.gap) for on, off in pairs if not (on.is_solved and off.is_solved)]
    cells = (
        len(pairs),
        f"{math.exp(fmean(map(math.log, ratios))):.2f}",
        sum(ratio >= 2 for ratio in ratios),
        sum(ratio <= 0.5 for ratio in ratios),
        f"{sum(off.is_solved - on.is_solved for on, off in pairs):+}",
        f"{fmean(gaps):+.2f}" if gaps else "",
    )
    return f"| `{name}` | {' | '.join(map(str, cells))} |"


def main():
    names = [*TECHNIQUES, *REDUCTIONS, *ROW_FAMILIES]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--suites", nargs="+", choices=[*SUITES, "midsize"], default=[*SUITES, "midsize"])
    parser.add_argument("--only", nargs="+", choices=names, default=names, metavar="NAME")
    parser.add_argument(
        "--every", type=int, default=1, metavar="N", help="take every Nth instance of a suite"
    )
    parser.add_argument("--limit", type=float, default=10, help="CPU seconds for each run")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    warnings.simplefilter("ignore", fs.InputWarning)
    pairs = defaultdict(list)
    baselines = []
    for suite in args.suites:
        for title, document in islice(instances(suite, args.seed), 0, None, args.every):
            instance = instance_from_json(document)
            used = names_used(instance, args.limit)
            baselines.append(on := outcome(instance, args.limit))
            for name in used.intersection(args.only):
                pairs[name].append((on, off := outcome(instance, args.limit, **{name: False})))
                print(suite, title, name, *on, *off, sep="\t", file=sys.stderr, flush=True)
    print(f"With everything on, {sum(on.is_solved for on in baselines)} of {len(baselines)} are solved.\n")
    print("| Off | Used on | Time | Twice as slow | Twice as fast | Solved | Gap |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name in args.only:
        print(row(name, pairs[name]) if pairs[name] else f"| `{name}` | 0 | | | | | |")


if __name__ == "__main__":
    main()
