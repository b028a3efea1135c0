"""Whole processes of `fairsuite audit`, page included, and of `fairsuite lottery`, on public networks.

    python benchmarks/audit_speed.py [NAME ...]

Each group is kept within 10% of its share. A name selects the rows that contain it.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from suites.data import locate

# The graph, the table of groups if there is one, and the options that read them.
NETWORKS = {
    "polbooks": ("polbooks/polbooks.gml", None, "--color-by value"),
    "hospital": (
        "hospital/detailed_list_of_contacts_Hospital.dat",
        None,
        "--edge-columns 2,3 --end-colors 4,5",
    ),
    "nba": ("nba/nba_relationship.txt", "nba/nba.csv", "--color-by country"),
    "lastfm": ("lastfm-asia/edges.csv", "lastfm-asia/target.csv", "--color-by target"),
}
ROWS = [
    "audit polbooks vc",
    "audit polbooks fvs",
    "audit nba vc",
    "audit lastfm vc",
    "lottery polbooks vc",
    "lottery polbooks fvs",
    "lottery hospital vc",
]


def measure(row, folder):
    command, network, problem = row.split()
    graph, table, options = NETWORKS[network]
    line = [
        command,
        locate(f"social/{graph}"),
        *options.split(),
        "--problem",
        problem,
        "--within",
        "10%",
        "--json",
    ]
    line += ["--colors", locate(f"social/{table}")] if table else []
    line += ["--out", Path(folder, "audit.html")] if command == "audit" else []
    start = time.monotonic()
    before = sum(os.times()[2:4])
    done = subprocess.run(
        [sys.executable, "-m", "fairsuite", *line], capture_output=True, text=True, check=False
    )
    seconds = time.monotonic() - start
    cpu = sum(os.times()[2:4]) - before
    if not done.stdout:
        sys.exit(done.stderr)
    found = json.loads(done.stdout)
    proved = "yes" if found["final"] else "no"
    print(f"| {row} | {seconds:.2f} | {cpu:.2f} | {found['stats']['solves']} | {proved} |")


if __name__ == "__main__":
    print("| Command | Seconds | CPU seconds | Solves | All proved |\n|---|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for row in ROWS:
            if not sys.argv[1:] or any(name in row for name in sys.argv[1:]):
                measure(row, scratch)
