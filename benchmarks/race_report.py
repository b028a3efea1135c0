"""Tables and a cactus plot from a race: `python benchmarks/race_report.py race.json [--plot race.png]`.

The score is the geometric mean of seconds + 1, less 1; an unsolved instance counts as twice the limit. The
best peer is the fastest one on each instance. A name's family is its part before the first dash.
"""

import argparse
import json
import statistics
from pathlib import Path

PEERS = {"cpsat": "CP-SAT", "highs": "HiGHS", "scip": "SCIP"}
# Okabe and Ito's palette.
COLORS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#000000", "#D55E00", "#56B4E9"]


def with_best_peer(row):
    named = {PEERS.get(who, who): outcome for who, outcome in row.items()}
    peers = [row[who] for who in PEERS if who in row]
    return named | ({"best peer": min(peers, key=lambda o: (not o["solved"], o["seconds"]))} if peers else {})


def score(outcomes, limit):
    return statistics.geometric_mean(1 + (o["seconds"] if o["solved"] else 2 * limit) for o in outcomes) - 1


def score_table(outcomes, limit):
    rows = {name: with_best_peer(row) for name, row in outcomes.items()}
    families = {}
    for name, row in rows.items():
        families.setdefault(name.split("-")[0], []).append(row)
    families["all"] = list(rows.values())
    heads = [f"{family} ({len(members)})" for family, members in families.items()]
    lines = ["| Solved, score | " + " | ".join(heads) + " |", "|---|" + "--:|" * len(heads)]
    for who in families["all"][0]:
        columns = [[row[who] for row in members] for members in families.values()]
        cells = [f"{sum(o['solved'] for o in column)}, {score(column, limit):.2f} s" for column in columns]
        lines.append(f"| {who} | " + " | ".join(cells) + " |")
    return "\n".join(lines)


def weak_spots(outcomes):
    """A line for each instance that we do not solve, or solve more slowly than a peer."""
    for name, row in outcomes.items():
        ours, peer = row["fairsuite"], with_best_peer(row).get("best peer")
        if not ours["solved"]:
            yield f"{name}: unsolved, between {ours['lower_bound']} and {ours['size']}"
        elif peer and peer["solved"] and peer["seconds"] < ours["seconds"]:
            yield f"{name}: {ours['seconds']} s against {peer['seconds']} s"


def plot(outcomes, limit, path):
    from matplotlib.figure import Figure

    rows = [with_best_peer(row) for row in outcomes.values()]
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for position, who in enumerate(sorted(rows[0], key=lambda who: who != "fairsuite")):
        seconds = sorted(row[who]["seconds"] for row in rows if row[who]["solved"])
        style = {"color": COLORS[position % len(COLORS)], "marker": "os^Dx"[position % 5], "markersize": 3}
        axes.plot(range(1, len(seconds) + 1), seconds, label=who, linewidth=1, **style)
    axes.set(xlabel=f"instances solved, of {len(rows)}", ylabel="seconds for each", yscale="log")
    axes.set(xlim=(0, len(rows)), ylim=(None, limit))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=110)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("outcomes", type=Path)
    parser.add_argument("--limit", type=float, default=30)
    parser.add_argument("--plot", type=Path, help="needs the extra fairsuite[plots]")
    args = parser.parse_args()
    outcomes = json.loads(args.outcomes.read_text())
    print(score_table(outcomes, args.limit), *weak_spots(outcomes), sep="\n")
    if args.plot:
        plot(outcomes, args.limit, args.plot)


if __name__ == "__main__":
    main()
