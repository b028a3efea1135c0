"""How `auto` scales: a power-law graph with three edges a vertex and four groups, within 10% of proportional.

    python benchmarks/large_graphs.py [--vertices 100000 1000000] [--limit 55]
    python benchmarks/large_graphs.py --problems ds --choose 1000

Each run is a process of its own, timed from before it reads the instance file. Memory is the peak of its
resident size and that of its children together, sampled.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

import fairsuite as fs


def write_power_law(path, n, problem, choose=None, seed=0):
    """Chung and Lu's model with exponent 2.5, and groups that lean toward high or low degrees."""
    rng = np.random.default_rng(seed)
    weights = np.arange(1, n + 1) ** (-1 / 1.5)
    name_of = rng.permutation(n).astype(str)
    ends = rng.choice(n, size=(3 * n, 2), p=weights / weights.sum())
    groups = np.argsort(np.argsort(weights * rng.lognormal(0, 2, n))) * 4 // n
    document = {
        "format": f"fairsuite-instance/{3 if choose else 2}",
        "problem": problem,
        "vertices": {name_of[v]: [f"g{groups[v]}"] for v in rng.permutation(n)},
        "edges": name_of[ends[ends[:, 0] != ends[:, 1]]].tolist(),
        "fairness": {"kind": "proportional", "alpha": "0.9", "beta": "1.1"},
    }
    if choose:
        document["choose"] = {"size": choose}
    path.write_text(json.dumps(document))


def solve_and_report(path, limit):
    start = time.monotonic()
    first_witness = []

    def hear(lower_bound, size):
        if size is not None:
            first_witness.append(time.monotonic() - start)

    instance = fs.read_instance(path, on_note=lambda note: None)
    result = fs.solve(instance, time_limit=max(0, limit - (time.monotonic() - start)), on_progress=hear)
    first = f"{first_witness[0]:.1f}" if first_witness else "none"
    value = result.size if result.missed is None else result.missed
    print(f"{result.lower_bound} | {value} | {first} | {time.monotonic() - start:.1f}", end="")


def resident_bytes(process):
    try:
        return sum(each.memory_info().rss for each in (process, *process.children(recursive=True)))
    except psutil.Error:
        return 0


def measure(path, limit):
    command = [sys.executable, __file__, "--solve", path, "--limit", str(limit)]
    with psutil.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        peak = 0
        while process.poll() is None:
            peak = max(peak, resident_bytes(process))
            time.sleep(0.05)
        return f"{process.stdout.read()} | {peak / 1e6:.0f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--vertices", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--problems", nargs="+", default=["vc", "fvs", "oct", "ds"])
    parser.add_argument("--choose", type=int, help="a fixed number; the witness is then what it misses")
    parser.add_argument("--limit", type=float, default=55)
    parser.add_argument("--solve", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.solve:
        solve_and_report(args.solve, args.limit)
        return
    print("| problem | vertices | bound | witness | first witness, s | total, s | peak MB |")
    print("|---|" + "---:|" * 6)
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "graph.json"
        for problem in args.problems:
            for n in args.vertices:
                write_power_law(path, n, problem, args.choose)
                print(f"| {problem} | {n:,} | {measure(path, args.limit)} |", flush=True)


if __name__ == "__main__":
    main()
