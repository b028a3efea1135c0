"""Race `auto` against general solvers, or against itself with techniques off: whole processes, one at a time.

    python benchmarks/race.py [FOLDER] [--peers cpsat highs scip] [--without tables ...] [--save race.json]

FOLDER holds instance files; without it, instances are generated. Every witness is checked, and every bound is
held against every witness. `race_report.py` turns saved outcomes into tables and a plot.
"""

import argparse
import json
import math
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from race_instances import write_instances
from race_report import score_table

import fairsuite as fs
from fairsuite.formats.io.atomic import write_text
from fairsuite.formats.stored.result_json import result_from_json


def commands(path, args):
    ours = [sys.executable, "-m", "fairsuite", "solve", path, "--json", "--time-limit", str(args.limit)]
    yield "fairsuite", ours
    for technique in args.without:
        yield f"no {technique}", [*ours, "--option", f"{technique}=false"]
    for peer in args.peers:
        yield peer, [sys.executable, Path(__file__).with_name("peers.py"), peer, path, str(args.limit)]


def outcome_of(command, instance, limit):
    start = time.monotonic()
    try:
        done = subprocess.run(command, capture_output=True, timeout=1.25 * limit + 3, check=False)
        result = result_from_json(json.loads(done.stdout))
    except subprocess.TimeoutExpired:
        result = fs.Result(status=fs.Status.UNKNOWN)
    except ValueError:
        sys.exit(f"{command} gave no result:\n{done.stderr.decode()}")
    seconds = time.monotonic() - start
    is_valid = result.solution is None or fs.verify(instance, result.solution)
    return {
        "status": str(result.status) if is_valid else "invalid",
        "solved": bool(is_valid and result.final and seconds <= limit),
        "size": result.size if is_valid else None,
        "lower_bound": result.lower_bound,
        "seconds": round(seconds, 2),
    }


def wrong_ones(row):
    least = min(
        (outcome["size"] for outcome in row.values() if outcome["size"] is not None), default=math.inf
    )
    for who, outcome in row.items():
        claim = math.inf if outcome["status"] == "infeasible" else outcome["lower_bound"] or 0
        if outcome["status"] == "invalid" or claim > least:
            yield who


def race(folder, args):
    outcomes = {}
    for path in sorted(folder.glob("*.json")):
        if re.search(args.only, path.stem):
            instance = fs.read_instance(path, on_note=lambda note: None)
            row = {who: outcome_of(command, instance, args.limit) for who, command in commands(path, args)}
            cells = (f"{who} [{o['lower_bound']}, {o['size']}] {o['seconds']} s" for who, o in row.items())
            print(f"{path.stem:26}", *cells, sep="  ", flush=True)
            outcomes[path.stem] = row
    return outcomes


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--peers", nargs="*", default=[], choices=["cpsat", "highs", "scip"])
    parser.add_argument("--without", nargs="*", default=[], metavar="TECHNIQUE")
    parser.add_argument("--only", default="", help="a regular expression for the instances' names")
    parser.add_argument("--limit", type=float, default=30)
    parser.add_argument("--seed", type=int, default=0, help="for the generated instances")
    parser.add_argument("--save", type=Path)
    args = parser.parse_args()
    subprocess.run(
        [sys.executable, "-m", "fairsuite.engine.precompile"], stdout=subprocess.DEVNULL, check=True
    )
    with tempfile.TemporaryDirectory() as scratch:
        if args.folder is None:
            write_instances(Path(scratch), args.seed)
        outcomes = race(args.folder or Path(scratch), args)
    if not outcomes:
        sys.exit("no instance files matched")
    if args.save:
        write_text(args.save, json.dumps(outcomes, indent=1))
    print(score_table(outcomes, args.limit))
    if wrong := [f"{who} on {name}" for name, row in outcomes.items() for who in wrong_ones(row)]:
        sys.exit(f"WRONG: {', '.join(wrong)}")


if __name__ == "__main__":
    main()
