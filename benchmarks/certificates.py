"""Solve, certify and verify each instance of some folders, as whole processes, and sum up.

python benchmarks/certificates.py FOLDER... [--limit 60] [--only PATTERN] [--proof drat]

A solved instance gets `certify`, and an open one `certify --bound`, each with the limit. Where viprchk,
drat-trim or cake_lpr is on PATH, it checks each proof in its format too. The output is Markdown.
"""

import argparse
import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

OUTSIDE = {
    "vipr": [(["viprchk", "proof.vipr"], "Successfully verified infeasibility")],
    "drat": [
        (["drat-trim", "formula.cnf", "proof.drat"], "s VERIFIED"),
        (["cake_lpr", "formula.cnf", "proof.lrat"], "s VERIFIED UNSAT"),
    ],
}
COLUMNS = (
    "Instance",
    "`solve`, s",
    "Claim",
    "kB",
    "`certify`, s",
    "`verify`, s",
    "Proving, s",
    "Checking, s",
    "Outside",
)
QUICK_TO_SOLVE, QUICK_TO_CERTIFY, CLOSE = 2, 15, Fraction(99, 100)


@dataclass
class Outcome:
    name: str
    solved: dict
    solving: float
    made: dict
    making: float
    checking: float = 0.0
    outside: str = ""

    @property
    def is_solved(self):
        return is_final(self.solved)

    @property
    def stats(self):
        return self.made["stats"]

    @property
    def bound_share(self):
        """The certified bound over the solver's."""
        ours, theirs = (Fraction(str(result["lower_bound"] or 0)) for result in (self.made, self.solved))
        return ours / theirs if theirs else 1

    def cells(self):
        stats, value = self.stats, self.made.get("cost", self.made["size"])
        if "claim" not in stats:
            return [self.name, f"{self.solving:.2f}", "none", *[""] * 6]
        claim = f"{stats['claim']} {'' if value is None else value}"
        if stats["claim"] == "bounded":
            claim = f"{self.made['lower_bound']} to {value} (`solve`: {self.solved['lower_bound']})"
        seconds = self.making, self.checking, stats["proving_cpu_seconds"], stats["checking_cpu_seconds"]
        size = f"{stats['bytes'] / 1000:,.0f}"
        return [self.name, f"{self.solving:.2f}", claim, size, *(f"{s:.2f}" for s in seconds), self.outside]


def is_final(result):
    return "stopped" not in result["stats"]


def fairsuite(*arguments):
    start = time.monotonic()
    command = [sys.executable, "-m", "fairsuite", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 3):
        sys.exit(f"{' '.join(command)} exited {done.returncode}: {done.stdout}{done.stderr}")
    return done.stdout, time.monotonic() - start


def outside_opinion(proof, folder, finding):
    checkers = [(command, success) for command, success in OUTSIDE.get(proof, ()) if shutil.which(command[0])]
    for command, success in checkers:
        output = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False).stdout
        if success not in output:
            sys.exit(f"{command[0]} rejects the proof:\n{output}")
    return "" if not checkers else "in part" if "outside tools do not cover" in finding else "all"


def measure(path, folder, options):
    common = ["--json", "--solver", options.solver]
    output, solving = fairsuite("solve", path, "--time-limit", options.solve_limit, *common)
    solved = json.loads(output)
    flags = [
        "--time-limit",
        options.limit,
        "--proof",
        options.proof,
        *([] if is_final(solved) else ["--bound"]),
    ]
    output, making = fairsuite("certify", path, "--out", folder, *flags, *common)
    outcome = Outcome(path.stem, solved, solving, json.loads(output), making)
    if folder.exists():
        finding, outcome.checking = fairsuite("verify", path, folder)
        outcome.outside = outside_opinion(outcome.stats["proof"], folder, finding)
    return outcome


def report(title, outcomes, holds):
    missed = [outcome.name for outcome in outcomes if not holds(outcome)]
    but = f"; not {', '.join(missed)}" if missed else ""
    print(f"- {title}: {len(outcomes) - len(missed)} of {len(outcomes)}{but}")


def summarize(outcomes, limit):
    solved = [o for o in outcomes if o.is_solved]
    proofs = [o for o in outcomes if o.stats.get("proof")]
    report(
        f"Solved in {QUICK_TO_SOLVE} s, and certified within {QUICK_TO_CERTIFY} s",
        [o for o in solved if o.solving <= QUICK_TO_SOLVE],
        lambda o: is_final(o.made) and o.making <= QUICK_TO_CERTIFY,
    )
    report(f"Solved, and certified within {limit:g} s", solved, lambda o: is_final(o.made))
    report(
        "Checked in no more time than proved",
        proofs,
        lambda o: o.stats["checking_cpu_seconds"] <= o.stats["proving_cpu_seconds"],
    )
    report(
        "Open, with a checked bound within 1% of the solver's",
        [o for o in outcomes if not o.is_solved],
        lambda o: "claim" in o.stats and o.bound_share >= CLOSE,
    )
    report("Proofs that an outside checker accepted", proofs, lambda o: o.outside)
    report("Proofs that it covers entirely", proofs, lambda o: o.outside == "all")
    if times := [o.making for o in solved if is_final(o.made)]:
        print(
            f"- `certify` took {statistics.median(times):.2f} s in the median, and {max(times):.1f} s at most"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="+", help="each holds instance files, *.json")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each certificate")
    parser.add_argument(
        "--solve-limit", type=float, default=30, help="seconds after which an instance is open"
    )
    parser.add_argument("--proof", default="auto")
    parser.add_argument("--solver", default="auto")
    parser.add_argument("--only", action="append", metavar="PATTERN", help="such as '*polbooks*'; repeatable")
    options = parser.parse_args()
    paths = {
        path
        for folder in options.folders
        for name in options.only or ["*"]
        for path in folder.glob(f"{name}.json")
    }
    print(f"| {' | '.join(COLUMNS)} |\n|---|--:|---|{'--:|' * 5}---|")
    outcomes = []
    for path in sorted(paths):
        with tempfile.TemporaryDirectory() as scratch:
            outcomes.append(measure(path, Path(scratch) / "certificate", options))
        print(f"| {' | '.join(outcomes[-1].cells())} |", flush=True)
    print()
    summarize(outcomes, options.limit)


if __name__ == "__main__":
    main()
