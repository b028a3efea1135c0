"""Certify and verify each instance of a folder, as whole processes, and print the table of the docs.

python benchmarks/certificates.py FOLDER [--limit 60] [--proof auto] [--only PATTERN]

Where viprchk or drat-trim is on PATH, it checks each proof too.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

OUTSIDE = {
    "vipr": (["viprchk", "proof.vipr"], "Successfully verified infeasibility"),
    "drat": (["drat-trim", "formula.cnf", "proof.drat"], "s VERIFIED"),
}


def cpu_clock():
    times = os.times()
    return times.children_user + times.children_system


def fairsuite(clock, *arguments):
    start = clock()
    command = [sys.executable, "-m", "fairsuite", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 3):
        sys.exit(f"{' '.join(command)} exited {done.returncode}: {done.stdout}{done.stderr}")
    return done.stdout, clock() - start


def outside_opinion(proof, folder):
    if proof is None or not shutil.which(OUTSIDE[proof][0][0]):
        return "not run"
    command, success = OUTSIDE[proof]
    output = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False).stdout
    if success not in output:
        sys.exit(f"{command[0]} rejects the proof:\n{output}")
    return "accepts"


def measure(path, folder, options):
    """The cells of one row, and whether checking was no slower than making. None if time ran out."""
    clock = cpu_clock if options.cpu else time.monotonic
    flags = ["--time-limit", options.limit, "--proof", options.proof, "--solver", options.solver]
    output, making = fairsuite(clock, "certify", path, "--out", folder, "--json", *flags)
    result = json.loads(output)
    if not folder.exists():
        print(f"{path.stem}: stopped with a best solution of {result['size']}", file=sys.stderr)
        return None
    _, checking = fairsuite(clock, "verify", path, folder)
    stats = result["stats"]
    cells = [
        path.stem,
        result["status"] + ("" if result["size"] is None else f" {result['size']}"),
        f"{stats['bytes'] / 1000:,.0f}",
        *(
            f"{s:.2f}"
            for s in (making, checking, stats["proving_cpu_seconds"], stats["checking_cpu_seconds"])
        ),
        outside_opinion(stats["proof"], folder),
    ]
    return cells, checking <= making


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, help="holds instance files, *.json")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each certificate")
    parser.add_argument("--proof", default="auto")
    parser.add_argument("--solver", default="auto")
    parser.add_argument("--only", action="append", metavar="PATTERN", help="such as '*polbooks*'; repeatable")
    parser.add_argument("--cpu", action="store_true", help="report CPU seconds, for a busy machine")
    options = parser.parse_args()
    paths = sorted({path for name in options.only or ["*"] for path in options.folder.glob(f"{name}.json")})
    print(
        "| Instance | Claim | kB | `certify`, s | `verify`, s | Proving, s | Checking, s | Outside checker |"
    )
    print("|---|---|--:|--:|--:|--:|--:|---|")
    missed, quick = [], 0
    for path in paths:
        with tempfile.TemporaryDirectory() as scratch:
            row = measure(path, Path(scratch) / "certificate", options)
        if row is None:
            missed.append(path.stem)
        else:
            print(f"| {' | '.join(row[0])} |", flush=True)
            quick += row[1]
    print(f"\n{len(paths) - len(missed)} of {len(paths)} were certified within {options.limit:g} s each.")
    print(f"`verify` took no longer than `certify` on {quick} of them.")
    print(f"Out of reach: {', '.join(missed) or 'none'}.")


if __name__ == "__main__":
    main()
