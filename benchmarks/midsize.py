"""Library calls on 50 to 130 vertices, beside HiGHS in the same process: who is wrong, and who is quicker.

    python benchmarks/midsize.py --cases 300 [--seed N] [--need 2]

A case is lost if HiGHS settles it and fairsuite does not, or takes more than twice as long plus 20 ms. Each
side's time includes its imports in the first case, and leaves out reading the file.
"""

import argparse
import json
import random
import statistics
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import peers
from definitions import witnessed_value
from suites.midsize import random_instance

import fairsuite as fs


def refutes(value, status, lower_bound):
    """Whether a valid solution of this value contradicts another solver's claim."""
    return value is not None and (status == "infeasible" or (lower_bound or 0) > value)


def duel(instance, path, limit):
    """Both sides' seconds, and what is amiss."""
    path.write_text(json.dumps(instance), encoding="utf-8")
    loaded = fs.read_instance(path)
    start = time.monotonic()
    result = fs.solve(loaded, time_limit=limit)
    middle = time.monotonic()
    peer = peers.highs(peers.Model(instance, limit))
    ours = middle - start
    theirs = time.monotonic() - middle
    value, peer_value = (witnessed_value(instance, s) for s in (result.solution, peer["solution"]))
    verdicts = {
        "wrong": refutes(peer_value, result.status, result.lower_bound)
        or (result.solution is not None and value is None),
        "HiGHS is wrong": refutes(value, peer["status"], peer["lower_bound"]),
        "lost": theirs < limit and (not result.final or ours > 2 * theirs + 0.02),
        "open": not result.final,
    }
    return ours, theirs, [verdict for verdict, holds in verdicts.items() if holds]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--cases", type=int, default=300)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--limit", type=float, default=5)
    parser.add_argument("--keep", type=Path, help="write the lost and the disputed cases into this folder")
    parser.add_argument(
        "--need", type=float, default=0, help="fail below this median ratio, or if over 2%% are lost"
    )
    args = parser.parse_args()
    if args.cases < 1:
        parser.error("--cases must be at least 1")
    times = []
    tally = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for case in range(args.cases):
            name, instance = random_instance(random.Random(f"{args.seed} {case}"))
            ours, theirs, verdicts = duel(instance, Path(scratch, "case.json"), args.limit)
            times.append((ours, theirs))
            tally.update(verdicts)
            if verdicts:
                print(f"{case} {', '.join(verdicts)}: {name}: {ours:.3f} s, HiGHS {theirs:.3f} s", flush=True)
            if verdicts and args.keep:
                args.keep.mkdir(parents=True, exist_ok=True)
                (args.keep / f"{args.seed}-{case}.json").write_text(json.dumps(instance), encoding="utf-8")
    ratio = statistics.median(theirs / ours for ours, theirs in times)
    ours, theirs = (1000 * statistics.median(side) for side in zip(*times, strict=True))
    print(
        f"{tally['wrong']} wrong, {tally['open']} open, {tally['lost']} lost of {args.cases};",
        f"median {ours:.1f} ms, HiGHS {theirs:.1f} ms; median speed {ratio:.2f} times HiGHS",
    )
    return int(
        tally["wrong"] > 0 or (args.need > 0 and (ratio < args.need or tally["lost"] > args.cases / 50))
    )


if __name__ == "__main__":
    sys.exit(main())
